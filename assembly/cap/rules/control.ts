// JCVM 7.5: branches, switches, returns and athrow; and jsr and ret, for which a return address is a type that
// names the pc to come back to.
import { fail, failAt, failWith } from "../../core/fault";
import { Frame, replaceType } from "../../core/frame";
import { CapType, KIND_MASK, PAYLOAD_SHIFT, THROWABLE } from "../../format/cap-hints";
import { CapOp } from "../../format/cap-opcodes";
import { Fault } from "../../format/faults";
import { byteOperand, Instruction, keySize, targetOf } from "../decode";
import { followEdge } from "../edges";
import { pop, popAnyReference, pushSlot, readLocal, widened } from "../frame";
import { parameterCount, signatureType } from "../hints";
import { Method } from "../method";
import { isReference } from "../types";

function checkReturn(op: CapOp): void {
  const result = signatureType(Method.signature, parameterCount(Method.signature));
  let returned = CapType.Short + op - CapOp.Sreturn;
  if (op === CapOp.Return) returned = CapType.Void;
  if (op === CapOp.Areturn) returned = CapType.AnyReference;
  if (returned !== (isReference(result) ? CapType.AnyReference : widened(result))) {
    failWith(Fault.WrongReturn, result, returned, 0);
  }
  if (op !== CapOp.Return) pop(result);
  if (Frame.thisUninitialized) failAt(Fault.UninitializedThis, -1);
}

/** An address is good for one return. Forgetting it also lets the frames of the callers meet again. */
function checkRet(): void {
  const address = readLocal(byteOperand());
  if ((address & KIND_MASK) !== CapType.ReturnAddress) {
    failWith(Fault.WrongLocal, CapType.ReturnAddress, address, byteOperand());
  }
  if (address >> PAYLOAD_SHIFT === Method.length) fail(Fault.FallsOffEnd);
  replaceType(address, CapType.Top);
  followEdge(address >> PAYLOAD_SHIFT, CapType.Top);
}

function popCondition(op: CapOp): void {
  for (let left = op >= CapOp.If_acmpeq ? 2 : 1; left > 0; left--) {
    if (op >= CapOp.Ifnull && op <= CapOp.If_acmpne) popAnyReference();
    else pop(CapType.Short);
  }
}

/** A wide branch comes as its short form. Returns whether the next instruction follows. */
export function checkControl(op: CapOp, pc: i32): bool {
  if (op < CapOp.Goto) popCondition(op);
  else if (op === CapOp.Jsr) pushSlot(CapType.ReturnAddress | (Instruction.next << PAYLOAD_SHIFT));
  else if (op === CapOp.Ret) checkRet();
  else if (op === CapOp.Athrow) pop(THROWABLE);
  else if (op >= CapOp.Areturn) checkReturn(op);
  else if (op !== CapOp.Goto) pop(keySize() === 4 ? CapType.Int : CapType.Short);
  for (let number = 0; number < Instruction.targets; number++) followEdge(targetOf(pc, number), CapType.Top);
  return op < CapOp.Goto;
}
