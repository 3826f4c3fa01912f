// The labels of the method in the certificate: the places where it says something about the frame.
// format/hints.ts draws the encoding.

import { fail, failAt, Where } from "../core/fault";
import { byteAt, Hints, i32At, nextNumber, u16At } from "../core/read";
import { isBetween } from "../core/words";
import { Fault } from "../format/faults";
import { POOL_TYPE, RAW_TYPE, SKIP_ENTRY_SIZE, SKIP_SHIFT } from "../format/hints";
import { Op } from "../format/opcodes";
import { BASIC_MASK, PAYLOAD_MASK, PC_SHIFT, Type } from "../format/types";
import { requireStart } from "./boundaries";
import { Method } from "./method";
import { classType } from "./types";

const NEAR_LABELS = 4;

export class Labels {
  /** The unit's frames that have not been used yet, and their end. */
  static rest: i32 = 0;
  static restEnd: i32 = 0;

  static count: i32 = 0;
  static skipList: i32 = 0;
  static first: i32 = 0;
  static end: i32 = 0;
  /** The first that the sweep has not entered. */
  static coming: i32 = 0;
}

/** The label last read. `Hints.at` stands at its payload. */
export class Label {
  static pc: i32 = 0;
  static isCarried: bool = false;
  static end: i32 = 0;
}

export function readLabel(address: i32): void {
  Hints.at = address;
  Label.pc = nextNumber();
  const size = nextNumber();
  Label.isCarried = (size & 1) !== 0;
  Label.end = Hints.at + (size >> 1);
}

function skipCount(): i32 {
  return max(Labels.count - 1, 0) >> SKIP_SHIFT;
}

/** Finds the labels of the unit's method with this index. Methods are taken in order. */
export function openLabels(method: i32): void {
  Labels.count = 0;
  Hints.at = Labels.rest;
  if (Labels.rest < Labels.restEnd && nextNumber() === method) {
    Labels.count = nextNumber();
    if (Labels.count === 0) {
      // The producer had no frames to give and says why. All it can choose is the wording of the refusal.
      const reason = byteAt(Hints.at);
      fail(isBetween(reason, Fault.MalformedStackMap, Fault.RecursiveSubroutine) ? reason : Fault.BadHint);
    }
  }
  Labels.skipList = Hints.at;
  Labels.first = Hints.at + skipCount() * SKIP_ENTRY_SIZE;
}

function nextRawType(): i32 {
  Hints.at += 4;
  return i32At(Hints.at - 4);
}

/** A type from the certificate. Any word will do: it is only a claim, which every edge to the label must meet. */
export function nextType(): i32 {
  const code = nextNumber();
  if (code >= POOL_TYPE) return classType(code - POOL_TYPE);
  return code === RAW_TYPE ? nextRawType() : code;
}

export function isUninitialized(type: i32): bool {
  return (type & ~(PAYLOAD_MASK ^ BASIC_MASK)) === Type.Uninitialized;
}

/** JVMS 4.7.4: a stated frame fits the method's limits, and each uninitialized(pc) names a `new`. */
function checkStatedFrame(): void {
  const locals = nextNumber() >> 1;
  const depth = nextNumber();
  if (locals > Method.maxLocals || depth > Method.maxStack) failAt(Fault.BadFrame, -1);
  for (let left = locals + depth; left > 0; left--) {
    if (nextNumber() !== RAW_TYPE) continue;
    const type = nextRawType();
    if (!isUninitialized(type)) continue;
    const pc = type >> PC_SHIFT;
    requireStart(pc, Fault.BadFrame);
    if (byteAt(Method.code + pc) !== Op.New) failAt(Fault.BadFrame, pc);
  }
}

/**
 * Checks that the sweep, which reads labels in order, and the edges, which search, will see the same labels.
 * Needs a window of instruction starts.
 */
export function checkLabels(): void {
  let address = Labels.first;
  let previous = -1;
  for (let number = 0; number < Labels.count; number++) {
    readLabel(address);
    Where.pc = Label.pc;
    // Only subroutines may have several frames at one pc, and those cannot be carried.
    if (Method.hasSubroutines ? Label.pc < previous || Label.isCarried : Label.pc <= previous) fail(Fault.BadHint);
    if (Label.end > Labels.restEnd) fail(Fault.BadHint);
    if (number > 0 && (number & ((1 << SKIP_SHIFT) - 1)) === 0) {
      const entry = Labels.skipList + ((number >> SKIP_SHIFT) - 1) * SKIP_ENTRY_SIZE;
      if (u16At(entry) !== (Label.pc & 0xffff) || Labels.first + i32At(entry + 2) !== address) fail(Fault.BadHint);
    }
    requireStart(Label.pc, Fault.BadFrame);
    if (!Label.isCarried) checkStatedFrame();
    previous = Label.pc;
    address = Label.end;
  }
  Labels.end = address;
  if (Labels.count > 0) Labels.rest = address;
}

/** Reads on from `address` to the first label at or after `pc`. False if that is not among the next `count`. */
function readUpTo(pc: i32, address: i32, count: i32): bool {
  for (; count > 0; count--) {
    Label.pc = i32.MAX_VALUE;
    if (address < Labels.end) readLabel(address);
    if (Label.pc >= pc) return true;
    address = Label.end;
  }
  return false;
}

/** Where the last label stands that the skip list names and that lies before `pc`; or the first label. */
function skipTowards(pc: i32): i32 {
  let address = Labels.first;
  let low = 0;
  for (let high = skipCount(); low < high; ) {
    const middle = (low + high) >> 1;
    const entry = Labels.skipList + middle * SKIP_ENTRY_SIZE;
    if (u16At(entry) < pc) {
      address = Labels.first + i32At(entry + 2);
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return address;
}

/** Reads the first label at `pc`, and says whether there is one. `isAhead`: `pc` is past every label entered. */
export function findLabel(pc: i32, isAhead: bool): bool {
  // Most edges go a short way forward.
  if (!isAhead || !readUpTo(pc, Labels.coming, NEAR_LABELS)) readUpTo(pc, skipTowards(pc), Labels.count + 1);
  return Label.pc === pc;
}
