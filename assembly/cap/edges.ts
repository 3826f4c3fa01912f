// An edge is a way from the live frame to a target: a branch, a handler, a `ret`, or falling into it. The frame
// must fit one of those that the target is checked with.
import { failAt, failWith } from "../core/fault";
import { Frame, getLocal, stackAt } from "../core/frame";
import { Hints, nextNumber, u16At } from "../core/read";
import { localSlot, setSlot, stackSlot } from "../core/slots";
import { onEdge } from "../core/tracer-imports";
import { isBetween } from "../core/words";
import { ARRAY, CapType, PAYLOAD_SHIFT } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Hint, isValue, typeAt } from "./hints";
import { Method } from "./method";
import { findStretch, nextVariant, seekFrame } from "./stretches";
import { isAssignable } from "./types";

/** The stated frame that is being read. Its types follow at `Hints.at`. */
class Stated {
  static locals: i32 = 0;
  static depth: i32 = 0;
  static thisUninitialized: bool = false;
}

function openStated(variant: i32): bool {
  if (!seekFrame(variant)) return false;
  const header = nextNumber();
  Stated.locals = header >> 1;
  Stated.thisUninitialized = (header & 1) !== 0;
  Stated.depth = nextNumber();
  if (Stated.locals > Method.maxLocals) failAt(Fault.BadFrame, -1);
  if (Stated.depth > Method.maxStack) failWith(Fault.StackOverflow, Method.maxStack, 0, 0);
  return true;
}

/** A stated type is only a claim, which every edge must meet. But null fits any array, so that must be a real one. */
function nextType(): i32 {
  const type = typeAt(Hints.at);
  Hints.at += Hint.typeSize;
  if ((type & ARRAY) !== 0 && !isValue(type)) failAt(Fault.BadFrame, -1);
  if (!isBetween(type, CapType.Uninitialized, CapType.ReturnAddress)) return type;
  Hints.at += 2;
  return type | (u16At(Hints.at - 2) << PAYLOAD_SHIFT);
}

/** Makes a stated frame the live one. Returns false if there is none, and so no edge can arrive. */
export function enterFrame(variant: i32): bool {
  Frame.changed = true;
  if (!openStated(variant)) return false;
  Frame.locals = Stated.locals;
  Frame.depth = Stated.depth;
  Frame.thisUninitialized = Stated.thisUninitialized;
  for (let index = 0; index < Stated.locals; index++) setSlot(localSlot(index), nextType());
  for (let index = 0; index < Stated.depth; index++) setSlot(stackSlot(index), nextType());
  return true;
}

function misfit(isLast: bool, fault: Fault, expected: i32, found: i32, detail: i32): bool {
  if (isLast) failWith(fault, expected, found, detail);
  return false;
}

/** Not to fit the last of a target's frames is a fault. */
function fits(variant: i32, isLast: bool, target: i32, thrown: i32): bool {
  if (!openStated(variant)) return misfit(isLast, Fault.MissingFrame, 0, 0, target);
  const depth = thrown ? 1 : Frame.depth;
  if (depth !== Stated.depth) return misfit(isLast, Fault.FrameDepth, Stated.depth, depth, target);
  for (let slot = 0; slot < Stated.locals + depth; slot++) {
    const expected = nextType();
    const height = slot - Stated.locals;
    const found = height < 0 ? getLocal(slot) : thrown ? thrown : stackAt(height);
    if (!isAssignable(found, expected)) {
      const place = height < 0 ? slot : Method.maxLocals + height;
      return misfit(isLast, Fault.FrameMismatch, expected, found, (place << 16) | target);
    }
  }
  return !Frame.thisUninitialized || Stated.thisUninitialized || misfit(isLast, Fault.UninitializedThis, 0, 0, target);
}

/** On the way to a handler, `thrown` is the exception, which is then all that the stack holds. Otherwise Top. */
export function followEdge(target: i32, thrown: i32): void {
  if (TRACER) {
    onEdge(target, thrown);
    return;
  }
  let variant = findStretch(target);
  while (true) {
    const next = nextVariant(variant);
    if (fits(variant, next === 0, target, thrown)) return;
    variant = next;
  }
}
