// The typing rules of JVMS 4.10.1.9, by instruction family. The static constraints have been checked.

import { isBetween } from "../../core/words";
import { Op } from "../../format/opcodes";
import { Instruction, usesLocal } from "../decode";
import { checkArithmetic } from "./arithmetic";
import { checkArrayAccess, checkArrayLength, checkNewArray } from "./arrays";
import { checkConstant } from "./constants";
import { checkControl } from "./control";
import { checkFieldAccess } from "./fields";
import { checkInvoke } from "./invoke";
import { checkLocalAccess } from "./locals";
import { checkObjectInstruction } from "./objects";
import { checkStackShuffle } from "./stack";

/** Applies the decoded instruction to the live frame, and returns whether the next instruction follows it. */
export function applyRule(pc: i32): bool {
  const op = Instruction.op;
  if (op <= Op.Ldc2_w) checkConstant(op);
  else if (usesLocal(Instruction.format) && op !== Op.Ret) checkLocalAccess(op);
  else if (op <= Op.Sastore) checkArrayAccess(op);
  else if (op <= Op.Swap) checkStackShuffle(op);
  else if (op <= Op.Dcmpg) checkArithmetic(op);
  else if (op <= Op.Return || op === Op.Athrow || op >= Op.Ifnull) return checkControl(op, pc);
  else if (op <= Op.Putfield) checkFieldAccess(op);
  else if (op <= Op.Invokedynamic) checkInvoke(op, pc);
  else if (isBetween(op, Op.Newarray, Op.Anewarray) || op === Op.Multianewarray) checkNewArray(op, pc);
  else if (op === Op.Arraylength) checkArrayLength();
  else checkObjectInstruction(op, pc);
  return true;
}
