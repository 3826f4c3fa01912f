// Frames that a reduced certificate leaves out. The first edge to such a target saves its frame in scratch, after
// the live one, and every later edge must fit that copy. Nothing is ever joined.
//
//   | u16 pc | u16 last pc that needs it | u16 locals << 1, this is uninitialised | u16 depth | a word for each slot |

import { fail, spend } from "../core/fault";
import { reserveScratch } from "../core/pages";
import { SLOT_SIZE, Slots } from "../core/slots";
import { copyWords } from "../core/words";
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { CARRIED_HEADER_SIZE, MAX_CARRIED_BYTES } from "../format/hints";

export enum CarriedField {
  Pc = 0,
  Until = 2,
  Header = 4,
  Depth = 6,
}

export class Carried {
  static end: i32 = 0;
  /** The highest that `end` has been in this method. */
  static highest: i32 = 0;
}

export function firstCarried(): i32 {
  return Arena.Scratch + Slots.size;
}

/** Spends fuel, as every walk over the carried frames steps by this. */
function sizeOf(frame: i32): i32 {
  spend(1);
  const slots = (<i32>load<u16>(frame, CarriedField.Header) >> 1) + <i32>load<u16>(frame, CarriedField.Depth);
  return CARRIED_HEADER_SIZE + slots * SLOT_SIZE;
}

export function dropAllCarried(): void {
  Carried.end = firstCarried();
  Carried.highest = 0;
}

/** Drops the frames that are not needed at `pc` or later. An edge that still wants one is refused. */
export function dropCarriedBefore(pc: i32): void {
  for (let frame = firstCarried(); frame < Carried.end; ) {
    const size = sizeOf(frame);
    if (<i32>load<u16>(frame, CarriedField.Until) >= pc) {
      frame += size;
    } else {
      Carried.end -= size;
      copyWords(frame, frame + size, Carried.end - frame);
    }
  }
}

/** The arena address of the frame for `pc`, or 0. */
export function findCarried(pc: i32): i32 {
  for (let frame = firstCarried(); frame < Carried.end; frame += sizeOf(frame)) {
    if (<i32>load<u16>(frame, CarriedField.Pc) === pc) return frame;
  }
  return 0;
}

/** Makes room for a frame that is kept at least until the sweep reaches `pc`. The caller fills its slots. */
export function addCarried(pc: i32, keepFor: i32, header: i32, depth: i32): i32 {
  const frame = Carried.end;
  Carried.end += CARRIED_HEADER_SIZE + ((header >> 1) + depth) * SLOT_SIZE;
  if (Carried.end - firstCarried() > MAX_CARRIED_BYTES) fail(Fault.BadHint);
  reserveScratch(Carried.end - Arena.Scratch);
  Carried.highest = max(Carried.highest, Carried.end);
  store<u16>(frame, pc, CarriedField.Pc);
  store<u16>(frame, min(pc + keepFor, 0xffff), CarriedField.Until);
  store<u16>(frame, header, CarriedField.Header);
  store<u16>(frame, depth, CarriedField.Depth);
  return frame;
}
