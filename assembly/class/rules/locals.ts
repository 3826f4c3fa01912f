// JVMS 4.10.1.7: loads, stores and iinc.

import { failWith } from "../../core/fault";
import { getLocal, popSlot, wrongType } from "../../core/frame";
import { Fault } from "../../format/faults";
import { Op } from "../../format/opcodes";
import { HIGH_HALF, Type } from "../../format/types";
import { familyType, Instruction } from "../decode";
import { isReturnAddress } from "../edges";
import { isAnyReference, pop, push, setLocal } from "../frame";
import { isWide } from "../types";

function requireLocal(index: i32, type: i32): void {
  if (getLocal(index) !== type) failWith(Fault.WrongLocal, type, getLocal(index), index);
}

export function checkLocalAccess(op: Op): void {
  const index = Instruction.operand;
  if (op === Op.Iinc) {
    requireLocal(index, Type.Int);
  } else if (op === Op.Aload) {
    const type = getLocal(index);
    if (!isAnyReference(type)) failWith(Fault.WrongLocal, Type.AnyReference, type, index);
    push(type);
  } else if (op < Op.Aload) {
    const type = familyType(op - Op.Iload);
    requireLocal(index, type);
    if (isWide(type)) requireLocal(index + 1, type + HIGH_HALF);
    push(type);
  } else if (op === Op.Astore) {
    const type = popSlot();
    if (!isAnyReference(type) && !isReturnAddress(type)) wrongType(Type.AnyReference, type);
    setLocal(index, type);
  } else {
    setLocal(index, pop(familyType(op - Op.Istore)));
  }
}
