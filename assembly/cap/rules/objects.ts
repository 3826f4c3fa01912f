// JCVM 7.5: arrays, `new`, and the tests of an object's type.
import { failWith } from "../../core/fault";
import { popSlot, replaceType, wrongType } from "../../core/frame";
import { ARRAY, CapType, OBJECT, PAYLOAD_SHIFT } from "../../format/cap-hints";
import { ArrayType, CapOp } from "../../format/cap-opcodes";
import { Fault } from "../../format/faults";
import { byteOperand, poolIndex } from "../decode";
import { pop, push, requireIntSupport } from "../frame";
import { poolClass } from "../pool";
import { isAbstract, isReference } from "../types";

/** Instructions on arrays and fields come in fours: a, b, s and i. */
export function familyType(family: i32): i32 {
  return family === 0 ? OBJECT : CapType.Boolean + family;
}

/** The b forms serve boolean too. */
export function isOfFamily(type: i32, family: i32): bool {
  if (family === 0) return isReference(type);
  return (type === CapType.Boolean ? CapType.Byte : type) === familyType(family);
}

/** What aastore stores is tested against the array's class at run time. */
export function checkArrayAccess(family: i32, isStore: bool): void {
  const element = familyType(family);
  if (isStore) pop(element);
  pop(CapType.Short);
  const array = popSlot();
  const isNull = array === CapType.Null;
  if (!isNull && ((array & ARRAY) === 0 || !isOfFamily(array ^ ARRAY, family))) wrongType(element | ARRAY, array);
  if (!isStore) push(family !== 0 ? element : isNull ? array : array ^ ARRAY);
}

function typeFor(atype: i32): i32 {
  if (atype === ArrayType.None) return poolClass(poolIndex());
  if (atype === ArrayType.Reference) return poolClass(poolIndex()) | ARRAY;
  if (atype === ArrayType.Int) requireIntSupport();
  return (atype - ArrayType.Boolean + CapType.Boolean) | ARRAY;
}

/** An object from an earlier pass over this instruction is forgotten, so one constructor call cannot serve both. */
function checkNew(pc: i32): void {
  const type = poolClass(poolIndex());
  if (isAbstract(type)) failWith(Fault.AbstractUse, 0, type, 0);
  const created = CapType.Uninitialized | (pc << PAYLOAD_SHIFT);
  replaceType(created, CapType.Top);
  push(created);
}

export function checkObjectOp(op: CapOp, pc: i32): void {
  if (op === CapOp.New) {
    checkNew(pc);
  } else if (op <= CapOp.Anewarray) {
    pop(CapType.Short);
    push(typeFor(op === CapOp.Newarray ? byteOperand() : ArrayType.Reference));
  } else if (op === CapOp.Arraylength) {
    const array = popSlot();
    if (array !== CapType.Null && (array & ARRAY) === 0) wrongType(CapType.AnyArray, array);
    push(CapType.Short);
  } else {
    pop(OBJECT);
    const type = typeFor(byteOperand());
    push(op === CapOp.Checkcast ? type : CapType.Short);
  }
}
