// JCVM 7.5: pop, dup and swap in all their forms. They count words, and may never split an int.
import { Frame, popSlot, stackAt, wrongType } from "../../core/frame";
import { setSlot, stackSlot } from "../../core/slots";
import { CapType } from "../../format/cap-hints";
import { CapOp } from "../../format/cap-opcodes";
import { byteOperand } from "../decode";
import { pushSlot, requireIntSupport } from "../frame";

/** Pops whole values that take `words` together. Their slots stay in place. */
function popWhole(words: i32): void {
  for (; words > 0; words--) {
    const type = popSlot();
    if (type === CapType.Top || (type === CapType.IntHigh && words === 1)) wrongType(CapType.WholeValue, type);
  }
}

/** Moves the top word down, past `distance` others. */
function sinkTop(distance: i32): void {
  let at = Frame.depth - 1;
  const top = stackAt(at);
  for (; distance > 0; distance--, at--) setSlot(stackSlot(at), stackAt(at - 1));
  setSlot(stackSlot(at), top);
}

export function checkStackShuffle(op: CapOp): void {
  if (op <= CapOp.Pop2) {
    popWhole(op - CapOp.Pop + 1);
    return;
  }
  const moved = op <= CapOp.Dup2 ? op - CapOp.Dup + 1 : byteOperand() >> 4;
  const n = op <= CapOp.Dup2 ? 0 : byteOperand() & 15;
  const passed = op === CapOp.Swap_x ? n : max(n - moved, 0);
  // A card without int need not have the wider forms.
  if (max(moved, passed) > (op === CapOp.Swap_x ? 1 : 2)) requireIntSupport();
  popWhole(moved);
  popWhole(passed);
  Frame.depth += moved + passed;
  if (op !== CapOp.Swap_x) {
    for (let left = moved; left > 0; left--) pushSlot(stackAt(Frame.depth - moved));
  }
  // Rotating the top words, one at a time, brings the moved ones or their copies below the rest.
  const span = moved + n;
  for (let left = n > 0 ? moved : 0; left > 0; left--) sinkTop(span - 1);
}
