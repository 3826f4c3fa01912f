// What every checker does around its own job: take the regions, recover after a trap, and write the receipt.
import { Arena, MIN_RAM, RECEIPT_MAGIC, REGIONS_SIZE, ReceiptField, ROOMY_RAM } from "../format/abi";
import { Fault } from "../format/faults";
import {
  CERTIFICATE,
  CERTIFICATE_MAGIC,
  CODE,
  CONTAINER_VERSION,
  CodeHeader,
  Container,
  DIGEST_SIZE,
  MAX_REGION_LENGTH,
  REGION_SHIFT,
  Region,
  Section,
  SectionEntry,
} from "../format/regions";
import { openStorage } from "./direct";
import { sha256 } from "./embedder";
import { Fuel, fail, failWith, Where } from "./fault";
import { placeOf, placeRegions } from "./in-place";
import { Memory, regionLength, releaseScratch, reserveScratch, resetCaches } from "./pages";
import { copyCode, i32At, u16At } from "./read";
import { absorbBlock, BLOCK_SIZE, finishHash, startHash } from "./sha256";
import { clearWords, copyWords, isBetween, swapBytes } from "./words";

class Session {
  static fuel: i32 = 0;
  /** Still true at the start of a step if the one before ended in a trap. */
  static busy: bool = false;
  /** How much of the code region has gone into its digest. */
  static digested: i32 = 0;
}

/** Starts a step with fresh fuel. A trap may have left unverified pages or nodes behind, so it costs the caches. */
export function enterStep(unit: i32): void {
  Where.unit = unit;
  Where.member = 0;
  Where.pc = -1;
  Fuel.left = Session.fuel;
  if (Memory.ram < MIN_RAM) failWith(Fault.OutOfRam, MIN_RAM, Memory.ram, 0);
  if (Session.busy) resetCaches();
  else releaseScratch();
  Session.busy = true;
}

export function leaveStep(): void {
  Session.busy = false;
}

export function openSession(ram: i32, options: i32, fuel: i32): void {
  // In place, the regions follow the arena, so a larger one would let a frame overwrite them.
  Memory.ram = IN_PLACE ? min(ram, ROOMY_RAM) : ram;
  Memory.options = options;
  Session.fuel = fuel;
  Session.busy = true;
  Session.digested = 0;
  enterStep(-1);
  store<i32>(Arena.Receipt + ReceiptField.Magic, 0);
  if (!isBetween(regionLength(Region.Code), CodeHeader.Size, MAX_REGION_LENGTH)) fail(Fault.BadCodeRegion);
  if (DIRECT) openStorage(options);
  if (IN_PLACE) placeRegions();
  else startHash(Arena.CodeDigest);
}

/** Checks a container's header and returns the address of the table entry for one of its sections. */
export function findSection(container: i32, magic: i32, id: i32, fault: Fault): i32 {
  const length = regionLength(container >> REGION_SHIFT);
  if (
    isBetween(length, Container.Sections, MAX_REGION_LENGTH) &&
    i32At(container + Container.Magic) === magic &&
    u16At(container + Container.Version) === CONTAINER_VERSION &&
    i32At(container + Container.Length) === length
  ) {
    let entry = container + Container.Sections;
    for (let left = u16At(container + Container.SectionCount); left > 0; left--) {
      if (i32At(entry + SectionEntry.Id) === id) {
        const offset = i32At(entry + SectionEntry.Offset);
        if (isBetween(offset, 0, length) && isBetween(i32At(entry + SectionEntry.Length), 0, length - offset)) {
          return entry;
        }
      }
      entry += SectionEntry.Size;
    }
  }
  fail(fault);
  return 0;
}

export function certificateSection(id: Section): i32 {
  return findSection(CERTIFICATE, CERTIFICATE_MAGIC, id, Fault.BadCertificate);
}

export function sectionStart(entry: i32, region: i32): i32 {
  return region + i32At(entry + SectionEntry.Offset);
}

export function sectionLength(entry: i32): i32 {
  return i32At(entry + SectionEntry.Length);
}

/** Hashes the code region up to `end`. A checker calls this as it reads, while those pages are still cached. */
export function digestCodeUpTo(end: i32): void {
  if (IN_PLACE) return;
  for (; Session.digested + BLOCK_SIZE <= end; Session.digested += BLOCK_SIZE) {
    copyCode(Arena.Block, Session.digested, BLOCK_SIZE);
    absorbBlock(Arena.CodeDigest);
  }
}

export function writeReceipt(): void {
  const length = regionLength(Region.Code);
  if (IN_PLACE) {
    sha256(placeOf(CODE, length), length, Arena.CodeDigest);
  } else {
    digestCodeUpTo(length);
    if (Session.digested < length) copyCode(Arena.Block, Session.digested, BLOCK_SIZE);
    finishHash(Arena.CodeDigest, length);
  }
  layOutReceipt();
}

/** Writes a receipt, with no policy, for the digest at `Arena.CodeDigest`. */
export function layOutReceipt(): void {
  reserveScratch(ReceiptField.Size + REGIONS_SIZE);
  copyWords(Arena.CheckedRegions, Arena.Roots, REGIONS_SIZE);
  copyCode(Arena.Receipt, 0, CodeHeader.Size);
  store<i32>(Arena.Receipt + ReceiptField.Magic, swapBytes(RECEIPT_MAGIC));
  copyWords(Arena.Receipt + ReceiptField.CodeDigest, Arena.CodeDigest, DIGEST_SIZE);
  copyWords(Arena.Receipt + ReceiptField.PlatformRoot, Arena.Roots + Region.Platform * DIGEST_SIZE, DIGEST_SIZE);
  clearWords(Arena.Receipt + ReceiptField.PolicyDigest, DIGEST_SIZE);
}
