// JVMS 4.10.1.9: getstatic, putstatic, getfield and putfield.

import { popSlot, wrongType } from "../../core/frame";
import { Op } from "../../format/opcodes";
import { Type } from "../../format/types";
import { Instruction } from "../decode";
import { fieldType } from "../descriptors";
import { pop, push } from "../frame";
import { findMember, wantMember } from "../members";
import { requireOperand } from "../operands";
import { Named, readNamed } from "../pool";
import { classType, dimensionsOf, isAssignable, sameType } from "../types";
import { Unit } from "../unit";
import { checkProtected } from "./protected";

/** A constructor may set the fields that its own class declares before it calls `super(...)`. */
function isOwnField(owner: i32): bool {
  wantMember(Named.name, Named.descriptor);
  return sameType(owner, Unit.type) && findMember(Unit.record, 0) !== 0;
}

export function checkFieldAccess(op: Op): void {
  readNamed(Instruction.operand);
  const type = fieldType(Named.descriptor);
  const isPut = op === Op.Putstatic || op === Op.Putfield;
  if (isPut) pop(type);
  if (op >= Op.Getfield) {
    const owner = classType(Named.owner);
    requireOperand(dimensionsOf(owner) === 0);
    let receiver = popSlot();
    if (isPut && receiver === Type.UninitializedThis && isOwnField(owner)) receiver = Unit.type;
    if (!isAssignable(receiver, owner)) wrongType(owner, receiver);
    checkProtected(owner, receiver);
  }
  if (!isPut) push(type);
}
