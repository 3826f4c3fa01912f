// Picks the rule for an instruction, JCVM 7.5. Constants and arithmetic are short enough to stand here.
import { CapType } from "../../format/cap-hints";
import { CapOp } from "../../format/cap-opcodes";
import { Instruction, isOp } from "../decode";
import { pop, push } from "../frame";
import { checkControl } from "./control";
import { checkField } from "./fields";
import { checkInvoke } from "./invoke";
import { checkIncrement, checkLoad, checkStore } from "./locals";
import { checkArrayAccess, checkObjectOp } from "./objects";
import { checkStackShuffle } from "./stack";

function constantType(op: CapOp): i32 {
  if (op === CapOp.Aconst_null) return CapType.Null;
  return op <= CapOp.Sconst_5 || isOp(CapOp.Bspush, CapOp.Sspush) ? CapType.Short : CapType.Int;
}

/** From sadd to ixor, the forms for short and int alternate. */
function checkArithmetic(op: CapOp): void {
  const type = CapType.Short + ((op - CapOp.Sadd) & 1);
  pop(type);
  if (!isOp(CapOp.Sneg, CapOp.Ineg)) pop(type);
  push(type);
}

function checkConversion(op: CapOp): void {
  pop(op <= CapOp.S2i ? CapType.Short : CapType.Int);
  if (op === CapOp.Icmp) pop(CapType.Int);
  push(op === CapOp.S2i ? CapType.Int : CapType.Short);
}

/** Applies the decoded instruction to the live frame, and returns whether the next one follows it. */
export function applyRule(pc: i32): bool {
  const op = Instruction.op;
  if (op === CapOp.Nop) return true;
  if (op <= CapOp.Iipush) push(constantType(op));
  else if (op <= CapOp.Iload_3) checkLoad(op);
  else if (op <= CapOp.Iaload) checkArrayAccess(op - CapOp.Aaload, false);
  else if (op <= CapOp.Istore_3) checkStore(op);
  else if (op <= CapOp.Iastore) checkArrayAccess(op - CapOp.Aastore, true);
  else if (op <= CapOp.Swap_x) checkStackShuffle(op);
  else if (op <= CapOp.Ixor) checkArithmetic(op);
  else if (op <= CapOp.Iinc) checkIncrement(op === CapOp.Iinc);
  else if (op <= CapOp.Icmp) checkConversion(op);
  else if (op <= CapOp.Return || op === CapOp.Athrow) return checkControl(op, pc);
  else if (op <= CapOp.Putfield_i || op >= CapOp.Getfield_a_w) checkField(op);
  else if (op <= CapOp.Invokeinterface) checkInvoke(op);
  else if (op <= CapOp.Instanceof) checkObjectOp(op, pc);
  else if (op <= CapOp.Iinc_w) checkIncrement(op === CapOp.Iinc_w);
  else return checkControl(op - CapOp.Ifeq_w + CapOp.Ifeq, pc);
  return true;
}
