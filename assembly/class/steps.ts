// The order of a session. First every class is loaded, which checks its record. Only if all records are true are
// the units checked, each relying on the records of the others. Only if all are accepted is there a receipt.

import { fail } from "../core/fault";
import { regionLength } from "../core/pages";
import { i32At } from "../core/read";
import { enterStep, leaveStep, openSession, sectionLength, sectionStart, writeReceipt } from "../core/session";
import { isBetween } from "../core/words";
import { Option, Step } from "../format/abi";
import { Fault } from "../format/faults";
import { BlockField, Trait } from "../format/hints";
import { CERTIFICATE, CLASS_CODE_VERSION, CODE, CODE_MAGIC, CodeHeader, Region } from "../format/regions";
import { checkUnit } from "./check-unit";
import { loadClass, selectUnit } from "./load";
import { Pool } from "./pool";
import { Table, traitsOf } from "./records";
import { openTables } from "./tables";

class Progress {
  /** False before `begin` has passed, after the last step, and once the framing of a region has failed. */
  static isOpen: bool = false;
  static units: i32 = 0;
  static classes: i32 = 0;
  static firstBlock: i32 = 0;
  static blocksEnd: i32 = 0;

  // Steps begun count before the work, and steps passed after it, so a trap of any kind leaves them apart.
  static begun: i32 = 0;
  static passed: i32 = 0;
  static listed: i32 = 0;
  static block: i32 = 0;
  static code: i32 = 0;
}

/** Starts a session over the regions whose roots and lengths stand in the arena. `fuel` is for each step. */
export function begin(ram: i32, options: i32, fuel: i32): void {
  Progress.isOpen = false;
  openSession(ram, options, fuel);
  Progress.units = i32At(CODE + CodeHeader.UnitCount);
  Progress.classes = i32At(CODE + CodeHeader.ClassCount);
  if (
    i32At(CODE + CodeHeader.Magic) !== CODE_MAGIC ||
    i32At(CODE + CodeHeader.Version) !== CLASS_CODE_VERSION ||
    !isBetween(Progress.classes, 1, regionLength(Region.Code)) ||
    !isBetween(Progress.units, options & Option.ClassPath ? 1 : Progress.classes, Progress.classes)
  ) {
    fail(Fault.BadCodeRegion);
  }
  const classes = openTables();
  Progress.firstBlock = sectionStart(classes, CERTIFICATE);
  Progress.blocksEnd = Progress.firstBlock + sectionLength(classes);
  Pool.record = 0;
  Progress.begun = 0;
  Progress.passed = 0;
  Progress.listed = 0;
  Progress.block = Progress.firstBlock;
  Progress.code = CODE + CodeHeader.Size;
  Progress.isOpen = true;
  leaveStep();
}

/** Steps over the next block and returns its record. */
function nextRecord(): i32 {
  const block = Progress.block;
  if (block >= Progress.blocksEnd) fail(Fault.BadCertificate);
  const size = i32At(block + BlockField.Size);
  if (!isBetween(size, 1, Progress.blocksEnd - block)) fail(Fault.BadCertificate);
  Progress.block += size;
  return block + BlockField.Record;
}

/** Steps over the next class of the code region and returns its address. The classes must fill the region. */
function nextClass(isLast: bool): i32 {
  const start = Progress.code + 4;
  const room = CODE + regionLength(Region.Code) - start;
  if (room < 0) fail(Fault.BadCodeRegion);
  const length = i32At(Progress.code);
  if (!isBetween(length, isLast ? room : 0, room)) fail(Fault.BadCodeRegion);
  Progress.code = start + length;
  return start;
}

function loadStep(isLast: bool): void {
  const start = nextClass(isLast);
  const record = nextRecord();
  if (i32At(record - BlockField.Record + BlockField.ClassAddress) !== start) fail(Fault.BadHint);
  Progress.isOpen = true;
  if ((traitsOf(record) & Trait.Unlisted) === 0) {
    Progress.listed++;
    selectUnit(record);
    loadClass();
  }
  if (!isLast) return;
  // Each listed class found itself in the index. With no entry to spare, the index holds nothing else.
  if (Progress.listed !== Table.certificateCount) fail(Fault.BadHint);
  Progress.block = Progress.firstBlock;
}

function checkStep(): void {
  const record = nextRecord();
  Progress.isOpen = true;
  selectUnit(record);
  // An unlisted class is not in the index, so loading it fails: for the real reason, if there is one.
  if (traitsOf(record) & Trait.Unlisted) loadClass();
  checkUnit();
}

export function step(): Step {
  if (!Progress.isOpen) return Step.Refused;
  const number = Progress.begun++;
  const unit = number - Progress.classes;
  const needed = unit < 0 ? 0 : unit < Progress.units ? Progress.classes : number;
  Progress.isOpen = false;
  if (Progress.passed < needed) return Step.Refused;

  enterStep(unit < 0 ? number : unit < Progress.units ? unit : -1);
  if (unit < 0) loadStep(unit === -1);
  else if (unit < Progress.units) checkStep();
  else writeReceipt();
  leaveStep();
  Progress.passed++;
  return unit < 0 ? Step.Loaded : unit < Progress.units ? Step.UnitAccepted : Step.Receipt;
}
