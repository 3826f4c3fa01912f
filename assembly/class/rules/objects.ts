// JVMS 4.10.1.9: new, checkcast, instanceof and the monitors.

import { replaceType } from "../../core/frame";
import { Op } from "../../format/opcodes";
import { PC_SHIFT, Type } from "../../format/types";
import { Instruction } from "../decode";
import { pop, popAnyReference, push } from "../frame";
import { Method } from "../method";
import { requireOperand } from "../operands";
import { classType, dimensionsOf, OBJECT } from "../types";

function checkNew(pc: i32): void {
  requireOperand(dimensionsOf(classType(Instruction.operand)) === 0);
  const type = Type.Uninitialized | (pc << PC_SHIFT);
  // An older object from this `new` must not be initialised along with the new one. With one frame for each pc none
  // can be here, since that frame also holds the first time round. With several there can.
  if (Method.hasSubroutines) replaceType(type, Type.Top);
  push(type);
}

export function checkObjectInstruction(op: Op, pc: i32): void {
  if (op === Op.New) {
    checkNew(pc);
  } else if (op <= Op.Instanceof) {
    pop(OBJECT);
    push(op === Op.Checkcast ? classType(Instruction.operand) : Type.Int);
  } else {
    popAnyReference();
  }
}
