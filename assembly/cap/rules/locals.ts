// JCVM 7.5: loads, stores and increments. Each comes as a, s and i with an index, then as four short forms of each.
import { failWith } from "../../core/fault";
import { popSlot, wrongType } from "../../core/frame";
import { CapType, KIND_MASK } from "../../format/cap-hints";
import { CapOp } from "../../format/cap-opcodes";
import { Fault } from "../../format/faults";
import { byteOperand } from "../decode";
import { isAnyReference, pop, push, readLocal, requireIntSupport, setLocal } from "../frame";

const INDEXED_FORMS = 3;

function typeOf(form: i32): i32 {
  const family = form < INDEXED_FORMS ? form : (form - INDEXED_FORMS) >> 2;
  return family === 0 ? CapType.AnyReference : CapType.Short + family - 1;
}

function indexOf(form: i32): i32 {
  return form < INDEXED_FORMS ? byteOperand() : (form - INDEXED_FORMS) & 3;
}

/** Returns the local's own type. */
function requireLocalType(index: i32, expected: i32): i32 {
  const found = readLocal(index);
  if (expected === CapType.AnyReference ? !isAnyReference(found) : found !== expected) {
    failWith(Fault.WrongLocal, expected, found, index);
  }
  if (expected === CapType.Int && readLocal(index + 1) !== CapType.IntHigh) {
    failWith(Fault.WrongLocal, CapType.IntHigh, readLocal(index + 1), index + 1);
  }
  return found;
}

export function checkLoad(op: CapOp): void {
  push(requireLocalType(indexOf(op - CapOp.Aload), typeOf(op - CapOp.Aload)));
}

export function checkStore(op: CapOp): void {
  const expected = typeOf(op - CapOp.Astore);
  const found = expected === CapType.AnyReference ? popSlot() : pop(expected);
  if (expected === CapType.AnyReference && !isAnyReference(found) && (found & KIND_MASK) !== CapType.ReturnAddress) {
    wrongType(expected, found);
  }
  setLocal(indexOf(op - CapOp.Astore), found);
}

export function checkIncrement(isInt: bool): void {
  if (isInt) requireIntSupport();
  requireLocalType(byteOperand(), isInt ? CapType.Int : CapType.Short);
}
