// The one live frame, as far as it does not depend on what the types are.
import { Fault } from "../format/faults";
import { fail, failWith } from "./fault";
import { getSlot, localSlot, setSlot, stackSlot } from "./slots";

/** In every checker, the type of a slot that holds nothing usable. */
const TOP = 0;

export class Frame {
  /** Locals from here on are Top, whatever their slots hold. */
  static locals: i32 = 0;
  static depth: i32 = 0;
  /** JVMS 4.10.1.4: flagThisUninit. */
  static thisUninitialized: bool = false;
  /** Whether the locals or the flag changed since the handlers were last checked. */
  static changed: bool = false;
  /** The depth before this instruction, to say which operand is wrong. */
  static depthBefore: i32 = 0;
}

export function getLocal(index: i32): i32 {
  return index < Frame.locals ? getSlot(localSlot(index)) : TOP;
}

export function setLocalSlot(index: i32, type: i32): void {
  if (getLocal(index) === type) return;
  while (Frame.locals <= index) setSlot(localSlot(Frame.locals++), TOP);
  setSlot(localSlot(index), type);
  Frame.changed = true;
}

export function stackAt(index: i32): i32 {
  return getSlot(stackSlot(index));
}

export function requireDepth(depth: i32): void {
  if (Frame.depth < depth) fail(Fault.StackUnderflow);
}

export function popSlot(): i32 {
  requireDepth(1);
  return stackAt(--Frame.depth);
}

/** Blames the slot last popped. */
export function wrongType(expected: i32, found: i32): void {
  failWith(Fault.WrongType, expected, found, Frame.depthBefore - Frame.depth - 1);
}

/** Changes every slot of one type to another. */
export function replaceType(from: i32, to: i32): void {
  for (let index = 0; index < Frame.locals; index++) {
    if (getLocal(index) === from) setLocalSlot(index, to);
  }
  for (let index = 0; index < Frame.depth; index++) {
    if (stackAt(index) === from) setSlot(stackSlot(index), to);
  }
}
