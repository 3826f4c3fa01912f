// JCVM 7.5: the four invoke instructions, and the initialisation of objects.
import { fail, failWith } from "../../core/fault";
import { Frame, popSlot, replaceType, wrongType } from "../../core/frame";
import { byteAt, u16At } from "../../core/read";
import { PoolTag } from "../../format/cap";
import { CapType, KIND_MASK, MemberFlag, PAYLOAD_SHIFT } from "../../format/cap-hints";
import { CapOp } from "../../format/cap-opcodes";
import { Fault } from "../../format/faults";
import { byteOperand, Instruction, poolIndex } from "../decode";
import { pop, push } from "../frame";
import { parameterCount, signatureType } from "../hints";
import { findInterfaceMethod, Member, memberIs } from "../members";
import { Method } from "../method";
import { poolClass, resolve, tagOf } from "../pool";
import { isInterface, superOf } from "../types";
import { checkProtected } from "./protected";

export function argumentSlots(signature: i32, hasThis: bool): i32 {
  let slots = hasThis ? 1 : 0;
  for (let index = 0; index < parameterCount(signature); index++) {
    slots += signatureType(signature, index) === CapType.Int ? 2 : 1;
  }
  return slots;
}

function initialize(): void {
  const receiver = popSlot();
  let type = Method.owner;
  if (receiver === CapType.UninitializedThis) {
    if (Member.owner !== type && Member.owner !== superOf(type))
      failWith(Fault.WrongConstructor, type, Member.owner, 0);
    Frame.thisUninitialized = false;
    Frame.changed = true;
  } else {
    if ((receiver & KIND_MASK) !== CapType.Uninitialized) wrongType(CapType.Uninitialized, receiver);
    // Only the `new` at this pc makes this type.
    type = poolClass(u16At(Method.code + (receiver >> PAYLOAD_SHIFT) + 1));
    if (Member.owner !== type) failWith(Fault.WrongConstructor, type, Member.owner, 0);
    checkProtected(type);
  }
  replaceType(receiver, type);
}

/** The card finds the object by the instruction's own count of argument words. */
function resolveInterfaceCall(): void {
  const type = poolClass(poolIndex());
  if (!isInterface(type) || !findInterfaceMethod(type, byteAt(Instruction.operands + 3))) fail(Fault.BadOperand);
  if (argumentSlots(Member.type, true) !== byteOperand()) fail(Fault.BadOperand);
}

/** Leaves the method in `Member`, and returns the class that its receiver must have. */
function resolveCall(op: CapOp): i32 {
  const index = poolIndex();
  if (op === CapOp.Invokeinterface) resolveInterfaceCall();
  else resolve(index);
  if (op === CapOp.Invokeinterface || op === CapOp.Invokevirtual) return poolClass(index);
  if (memberIs(MemberFlag.Static) !== (op === CapOp.Invokestatic)) fail(Fault.WrongInvoke);
  if (memberIs(MemberFlag.Abstract)) fail(Fault.AbstractUse);
  if (tagOf(index) !== PoolTag.SuperMethod) return Member.owner;
  // JCVM 6.8.2: the entry names the class that makes the call.
  if (poolClass(index) !== Method.owner) failWith(Fault.BadInvokespecial, Method.owner, poolClass(index), 0);
  return Method.owner;
}

export function checkInvoke(op: CapOp): void {
  const receiver = resolveCall(op);
  const signature = Member.type;
  const count = parameterCount(signature);
  for (let index = count - 1; index >= 0; index--) pop(signatureType(signature, index));
  if (memberIs(MemberFlag.Constructor)) initialize();
  else checkProtected(op === CapOp.Invokestatic ? Method.owner : pop(receiver));
  const result = signatureType(signature, count);
  if (result !== CapType.Void) push(result);
}
