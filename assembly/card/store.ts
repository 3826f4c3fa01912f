// The card's trusted storage. What PROVISION locks is never erased; the rest holds what was loaded last.
//
//   0            sector             Store.start               Store.start + Store.loaded
//   | the record | locked: platform | code | certificate | ...
//
//   the record: | the data of PROVISION | u32 start | u32 seal |
import { Option } from "../format/abi";
import { LAST_BLOCK_NUMBER, Provisioning, Status } from "../format/card";
import { Command, data, getWord, putWord } from "./apdu";
import { eraseSector, readStore, sectorSize, storeSize, writeStore } from "./board";

const START = Provisioning.SizeWithPolicy;
const SEAL = START + 4;
const RECORD_SIZE = SEAL + 4;
/** "PHPV". It is written last, so a card that loses power while it is provisioned stays blank. */
const SEALED = 0x50485056;
const OWN_OPTIONS = Option.ClassPath | Option.ResidentPlatform | Option.Policy;

export class Store {
  static isProvisioned: bool = false;
  static options: i32 = 0;
  static platformLength: i32 = 0;
  static start: i32 = 0;
  static loaded: i32 = 0;
  static nextBlock: i32 = 0;
}

export function roundUp(size: i32, unit: i32): i32 {
  return (size + unit - 1) & -unit;
}

export function provisioningSize(options: i32): i32 {
  return options & Option.Policy ? Provisioning.SizeWithPolicy : Provisioning.Size;
}

export function room(): i32 {
  return storeSize() - Store.start;
}

export function forgetLoaded(): void {
  Store.loaded = 0;
  Store.nextBlock = 0;
}

/** Reads the record, through the message buffer. */
export function openStore(): void {
  readStore(0, RECORD_SIZE, data());
  Store.isProvisioned = getWord(SEAL) === SEALED;
  Store.options = getWord(Provisioning.Options);
  Store.platformLength = getWord(Provisioning.PlatformLength);
  Store.start = Store.isProvisioned ? getWord(START) : sectorSize();
  forgetLoaded();
}

export function loadBlock(): Status {
  const length = Command.length;
  if (length === 0 || (length & 3) !== 0) return Status.WrongLength;
  if (Command.parameters === 0) forgetLoaded();
  if (Command.parameters !== Store.nextBlock) return Status.OutOfOrder;
  if (length > room() - Store.loaded) return Status.NoRoom;
  const offset = Store.start + Store.loaded;
  for (let sector = roundUp(offset, sectorSize()); sector < offset + length; sector += sectorSize()) {
    eraseSector(sector);
  }
  writeStore(offset, length, data());
  Store.loaded += length;
  Store.nextBlock = Store.nextBlock === LAST_BLOCK_NUMBER ? 1 : Store.nextBlock + 1;
  return Status.Done;
}

/** Fixes what the card trusts, and locks what has been loaded. It works once. */
export function provision(): Status {
  if (Store.isProvisioned) return Status.AlreadyProvisioned;
  if (Command.parameters !== 0) return Status.WrongParameters;
  const options = getWord(Provisioning.Options);
  if (Command.length !== provisioningSize(options)) return Status.WrongLength;
  const length = getWord(Provisioning.PlatformLength);
  const resident = options & Option.ResidentPlatform ? roundUp(length, 4) : 0;
  if ((options & ~OWN_OPTIONS) !== 0 || length <= 0 || resident !== Store.loaded) return Status.WrongData;
  putWord(START, roundUp(Store.start + Store.loaded, sectorSize()));
  putWord(SEAL, SEALED);
  eraseSector(0);
  writeStore(0, RECORD_SIZE, data());
  openStore();
  return Status.Done;
}
