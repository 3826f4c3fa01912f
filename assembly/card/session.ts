// One run of the checker, from BEGIN to its last event, and the imports that it calls on the way.
import { copyWords, isBetween } from "../core/words";
import { Arena, FaultField, Option, Step } from "../format/abi";
import { BeginField, CardEvent, EVENT_REGION_SHIFT, FAULTED, Provisioning, Status } from "../format/card";
import { DIGEST_SIZE, MAX_REGION_LENGTH, PAGE_SIZE, Region } from "../format/regions";
import { Command, data, getWord } from "./apdu";
import { arenaSize, begin, readStore, sectorSize, step } from "./board";
import { roundUp, Store } from "./store";
import { emit, emitBytes, expectPieces, Stream, takePiece } from "./stream";

/** No type, count or digest that the checker writes is likely to be this word. */
const UNTOUCHED = 0x25aac33c;

class Session {
  /** Where the certificate is in the store, if it is resident. */
  static certificate: i32 = 0;
}

function isResident(region: i32): bool {
  return (Command.parameters & (Option.ResidentCode << region)) !== 0;
}

function announcedLength(region: i32): i32 {
  return getWord(BeginField.Lengths + 4 * region);
}

function storedLength(region: i32): i32 {
  return isResident(region) ? roundUp(announcedLength(region), 4) : 0;
}

/** Whether the BEGIN in the buffer can start a session. */
export function judgeBegin(): Status {
  if (!Store.isProvisioned) return Status.NotProvisioned;
  const allowed =
    Option.ResidentCode | Option.ResidentCertificate | Option.Swap | (Store.options & Option.ResidentPlatform);
  if (Command.parameters & ~allowed) return Status.WrongParameters;
  const roots = <i32>!isResident(Region.Code) + <i32>!isResident(Region.Certificate);
  if (Command.length !== BeginField.Roots + roots * DIGEST_SIZE) return Status.WrongLength;
  if (!isBetween(getWord(BeginField.Ram), 0, arenaSize())) return Status.NoRoom;
  const isSound =
    getWord(BeginField.Fuel) > 0 &&
    isBetween(announcedLength(Region.Code), 0, MAX_REGION_LENGTH) &&
    isBetween(announcedLength(Region.Certificate), 0, MAX_REGION_LENGTH) &&
    storedLength(Region.Code) + storedLength(Region.Certificate) === Store.loaded;
  return isSound ? Status.Done : Status.WrongData;
}

export function paintArena(): void {
  for (let at = 0; at < arenaSize(); at += 4) store<i32>(at, UNTOUCHED);
}

export function touchedBytes(): i32 {
  let bytes = 0;
  for (let at = 0; at < arenaSize(); at += 4) if (load<i32>(at) !== UNTOUCHED) bytes += 4;
  return bytes;
}

/** The terminal names the code and the certificate. The platform is the card's own. */
function announceRegions(): void {
  let root = data() + BeginField.Roots;
  for (let region: i32 = Region.Code; region <= Region.Certificate; region++) {
    store<i32>(Arena.Lengths + 4 * region, announcedLength(region));
    if (isResident(region)) continue;
    copyWords(Arena.Roots + region * DIGEST_SIZE, root, DIGEST_SIZE);
    root += DIGEST_SIZE;
  }
  store<i32>(Arena.Lengths + 4 * Region.Platform, Store.platformLength);
  readStore(Provisioning.PlatformRoot, DIGEST_SIZE, Arena.Roots + Region.Platform * DIGEST_SIZE);
  Session.certificate = Store.start + storedLength(Region.Code);
}

function emitFault(): void {
  emit(CardEvent.Fault);
  emitBytes(Arena.Fault, FaultField.Size);
}

/** Runs the checker to its end, or until it is interrupted. True if the arena then holds a receipt. */
export function runSession(): bool {
  paintArena();
  announceRegions();
  Stream.written = 0;
  const options = Command.parameters | (Store.options & Option.ClassPath);
  if (begin(getWord(BeginField.Ram), options, getWord(BeginField.Fuel)) === FAULTED) emitFault();
  let result = FAULTED;
  while (result !== Step.Refused && result !== Step.Receipt && !Stream.isInterrupted) {
    result = step();
    if (result === Step.Receipt && Store.options & Option.Policy) {
      // That receipt is for types alone, and does not leave the card. A checker that has no more to do refuses.
      readStore(Provisioning.PolicyDigest, DIGEST_SIZE, Arena.Policy);
      result = step();
    }
    if (result === FAULTED) emitFault();
    else emit(result);
  }
  return result === Step.Receipt && !Stream.isInterrupted;
}

function emitPageNumber(page: i32): void {
  for (let shift = 16; shift >= 0; shift -= 8) emit(page >> shift);
}

/** Where a resident region starts in the store. */
export function residentPlace(region: i32): i32 {
  return region === Region.Code ? Store.start : region === Region.Platform ? sectorSize() : Session.certificate;
}

export function readResident(region: i32, offset: i32, length: i32, destination: i32): void {
  readStore(residentPlace(region) + offset, length, destination);
}

export function requestPage(region: i32, page: i32, length: i32, siblings: i32, destination: i32): i32 {
  emit(CardEvent.ReadPage | (region << EVENT_REGION_SHIFT) | siblings);
  emitPageNumber(page);
  expectPieces(1 + siblings, length + siblings * DIGEST_SIZE);
  return takePiece(destination, length);
}

export function nextSibling(destination: i32): i32 {
  return takePiece(destination, DIGEST_SIZE);
}

export function resetSwap(depth: i32): void {
  emit(CardEvent.ResetSwap);
  emit(depth);
}

export function writeSwap(page: i32, siblings: i32, source: i32): void {
  emit(CardEvent.WriteSwap);
  emit(siblings);
  emitPageNumber(page);
  emitBytes(source, PAGE_SIZE);
  expectPieces(siblings, siblings * DIGEST_SIZE);
}
