// JVMS 4.10.1.9: branches, switches, returns and athrow; and jsr and ret, for which a return address is a type
// that names the pc to come back to.

import { fail, failAt, failWith } from "../../core/fault";
import { Frame, getLocal } from "../../core/frame";
import { isBetween } from "../../core/words";
import { Word } from "../../format/classfile";
import { Fault } from "../../format/faults";
import { Op } from "../../format/opcodes";
import { PC_SHIFT, Type } from "../../format/types";
import { Format, familyType, Instruction, targetOf } from "../decode";
import { followEdge, isReturnAddress } from "../edges";
import { pop, popAnyReference, pushSlot } from "../frame";
import { Method, methodName } from "../method";
import { isReference, THROWABLE } from "../types";

function checkReturn(op: Op): void {
  let returned = familyType(op - Op.Ireturn);
  if (op === Op.Return) returned = Type.Void;
  if (op === Op.Areturn) returned = Type.AnyReference;
  if (returned !== (isReference(Method.result) ? Type.AnyReference : Method.result)) {
    failWith(Fault.WrongReturn, Method.result, returned, 0);
  }
  if (op !== Op.Return) pop(Method.result);
  else if (Frame.thisUninitialized && methodName() === Word.Init) failAt(Fault.UninitializedThis, -1);
}

function checkRet(): void {
  const address = getLocal(Instruction.operand);
  if (!isReturnAddress(address)) failWith(Fault.WrongLocal, Type.ReturnAddress, address, Instruction.operand);
  if (address >> PC_SHIFT === Method.length) fail(Fault.FallsOffEnd);
  followEdge(address >> PC_SHIFT, Type.Top);
}

/** Returns whether the next instruction follows. */
export function checkControl(op: Op, pc: i32): bool {
  if (isBetween(op, Op.Ireturn, Op.Return)) checkReturn(op);
  else if (op === Op.Athrow) pop(THROWABLE);
  else if (op === Op.Ret) checkRet();
  else if (op === Op.Jsr) pushSlot(Type.ReturnAddress | (Instruction.next << PC_SHIFT));
  else if (op <= Op.If_icmple || Instruction.format === Format.Switch) pop(Type.Int);
  else if (op !== Op.Goto) popAnyReference();

  if (isBetween(op, Op.If_icmpeq, Op.If_icmple)) pop(Type.Int);
  if (isBetween(op, Op.If_acmpeq, Op.If_acmpne)) popAnyReference();
  for (let number = 0; number < Instruction.targets; number++) followEdge(targetOf(pc, number), Type.Top);
  return op < Op.Goto || op >= Op.Ifnull;
}
