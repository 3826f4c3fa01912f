// The one live frame, JCVM 3.5. An int takes two slots, and every use checks both, so overwriting one half needs no
// repair of the other.
import { fail, failWith } from "../core/fault";
import { Frame, getLocal, popSlot, setLocalSlot, wrongType } from "../core/frame";
import { setSlot, stackSlot } from "../core/slots";
import { HeaderFlag } from "../format/cap";
import { CapType, KIND_MASK } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Method } from "./method";
import { isAssignable, isReference } from "./types";

/** JCVM 3.10.1: what a value of this type is in a frame. */
export function widened(type: i32): i32 {
  return type === CapType.Boolean || type === CapType.Byte ? CapType.Short : type;
}

function requireLocal(index: i32): void {
  if (index >= Method.maxLocals) failWith(Fault.BadLocal, Method.maxLocals, 0, index);
}

export function readLocal(index: i32): i32 {
  requireLocal(index);
  return getLocal(index);
}

export function setLocal(index: i32, type: i32): void {
  requireLocal(type === CapType.Int ? index + 1 : index);
  setLocalSlot(index, widened(type));
  if (type === CapType.Int) setLocalSlot(index + 1, CapType.IntHigh);
}

export function pushSlot(type: i32): void {
  if (Frame.depth >= Method.maxStack) failWith(Fault.StackOverflow, Method.maxStack, 0, 0);
  setSlot(stackSlot(Frame.depth++), type);
}

/** JCVM 6.4: a card without `int` refuses a package by its flag, and would otherwise run these instructions. */
export function requireIntSupport(): void {
  if ((Cap.flags & HeaderFlag.Int) === 0) fail(Fault.UndeclaredInt);
}

export function push(type: i32): void {
  pushSlot(widened(type));
  if (type !== CapType.Int) return;
  requireIntSupport();
  pushSlot(CapType.IntHigh);
}

/** Pops a value that must fit `expected`, and returns its own type. */
export function pop(expected: i32): i32 {
  if (expected === CapType.Int) {
    const high = popSlot();
    if (high !== CapType.IntHigh) wrongType(expected, high);
  }
  const found = popSlot();
  if (!isAssignable(found, widened(expected))) wrongType(expected, found);
  return found;
}

/** A reference, or an object that is not yet initialised. */
export function isAnyReference(type: i32): bool {
  return isReference(type) || type === CapType.UninitializedThis || (type & KIND_MASK) === CapType.Uninitialized;
}

export function popAnyReference(): void {
  const found = popSlot();
  if (!isAnyReference(found)) wrongType(CapType.AnyReference, found);
}
