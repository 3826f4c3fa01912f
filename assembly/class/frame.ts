// The one live frame, JVMS 4.10.1.3 and 4.10.1.4. A long or double takes two slots, and every use checks both,
// so overwriting one half needs no repair of the other.

import { failWith } from "../core/fault";
import { Frame, popSlot, setLocalSlot, wrongType } from "../core/frame";
import { setSlot, stackSlot } from "../core/slots";
import { Fault } from "../format/faults";
import { HIGH_HALF, Type } from "../format/types";
import { isUninitialized } from "./labels";
import { Method } from "./method";
import { isAssignable, isReference, isWide } from "./types";

/** The caller has checked `index` against max_locals. */
export function setLocal(index: i32, type: i32): void {
  setLocalSlot(index, type);
  if (isWide(type)) setLocalSlot(index + 1, type + HIGH_HALF);
}

export function pushSlot(type: i32): void {
  if (Frame.depth >= Method.maxStack) failWith(Fault.StackOverflow, Method.maxStack, 0, 0);
  setSlot(stackSlot(Frame.depth++), type);
}

export function push(type: i32): void {
  pushSlot(type);
  if (isWide(type)) pushSlot(type + HIGH_HALF);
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
