// JVMS 4.10.1.9: pop, dup and swap in all their forms. They move one or two slots past none, one or two more,
// and may never split a long or double.

import { Frame, popSlot, stackAt, wrongType } from "../../core/frame";
import { isBetween } from "../../core/words";
import { Op } from "../../format/opcodes";
import { HIGH_HALF, Type } from "../../format/types";
import { pushSlot } from "../frame";
import { isWide } from "../types";

function isHighHalf(type: i32): bool {
  return isBetween(type, Type.DoubleHigh, Type.LongHigh);
}

/** Pops whole values that take `slots` slots together. */
function popWhole(slots: i32): void {
  for (; slots > 0; slots--) {
    const type = popSlot();
    if (isHighHalf(type) && slots > 1) {
      slots--;
      if (popSlot() !== type - HIGH_HALF) wrongType(Type.WholeValue, type);
    } else if (type === Type.Top || isWide(type) || isHighHalf(type)) {
      wrongType(Type.WholeValue, type);
    }
  }
}

export function checkStackShuffle(op: Op): void {
  if (op <= Op.Pop2) {
    popWhole(op - Op.Pop + 1);
    return;
  }
  const moved = isBetween(op, Op.Dup2, Op.Dup2_x2) ? 2 : 1;
  const passed = op === Op.Swap ? 1 : op - (moved === 2 ? Op.Dup2 : Op.Dup);
  popWhole(moved);
  popWhole(passed);
  // The popped slots are still in place.
  const base = Frame.depth;
  const passedLow = stackAt(base);
  const passedHigh = stackAt(base + (passed >> 1));
  const movedLow = stackAt(base + passed);
  const movedHigh = stackAt(base + passed + moved - 1);
  pushGroup(moved, movedLow, movedHigh);
  pushGroup(passed, passedLow, passedHigh);
  if (op !== Op.Swap) pushGroup(moved, movedLow, movedHigh);
}

function pushGroup(slots: i32, low: i32, high: i32): void {
  if (slots > 0) pushSlot(low);
  if (slots > 1) pushSlot(high);
}
