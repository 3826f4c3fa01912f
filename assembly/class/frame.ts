// The one live frame, JVMS 4.10.1.3 and 4.10.1.4. A long or double takes two slots, and every use checks both,
// so overwriting one half needs no repair of the other.

import { fail, failWith } from "../core/fault";
import { getSlot, localSlot, setSlot, stackSlot } from "../core/slots";
import { Fault } from "../format/faults";
import { HIGH_HALF, Type } from "../format/types";
import { isUninitialized } from "./labels";
import { Method } from "./method";
import { isAssignable, isReference, isWide } from "./types";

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
  return index < Frame.locals ? getSlot(localSlot(index)) : Type.Top;
}

function setLocalSlot(index: i32, type: i32): void {
  if (getLocal(index) === type) return;
  while (Frame.locals <= index) setSlot(localSlot(Frame.locals++), Type.Top);
  setSlot(localSlot(index), type);
  Frame.changed = true;
}

/** The caller has checked `index` against max_locals. */
export function setLocal(index: i32, type: i32): void {
  setLocalSlot(index, type);
  if (isWide(type)) setLocalSlot(index + 1, type + HIGH_HALF);
}

export function stackAt(index: i32): i32 {
  return getSlot(stackSlot(index));
}

export function pushSlot(type: i32): void {
  if (Frame.depth >= Method.maxStack) failWith(Fault.StackOverflow, Method.maxStack, 0, 0);
  setSlot(stackSlot(Frame.depth++), type);
}

export function push(type: i32): void {
  pushSlot(type);
  if (isWide(type)) pushSlot(type + HIGH_HALF);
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

/** Pops a value that must fit `expected`, and returns its own type. */
export function pop(expected: i32): i32 {
  if (isWide(expected)) {
    const high = popSlot();
    if (high !== expected + HIGH_HALF) wrongType(expected, high);
  }
  const found = popSlot();
  if (!isAssignable(found, expected)) wrongType(expected, found);
  return found;
}

/** JVMS 4.10.1.2: `reference`, which takes in objects that are not yet initialised. */
export function isAnyReference(type: i32): bool {
  return isReference(type) || type === Type.UninitializedThis || isUninitialized(type);
}

export function popAnyReference(): i32 {
  const found = popSlot();
  if (!isAnyReference(found)) wrongType(Type.AnyReference, found);
  return found;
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
