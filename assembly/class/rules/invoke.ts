// JVMS 4.10.1.9: the five invoke instructions, and with them object initialisation.

import { failWith } from "../../core/fault";
import { Frame, popSlot, replaceType, requireDepth, wrongType } from "../../core/frame";
import { u16At } from "../../core/read";
import { Tag, Word } from "../../format/classfile";
import { Fault } from "../../format/faults";
import { Op } from "../../format/opcodes";
import { PC_SHIFT, Type } from "../../format/types";
import { Instruction } from "../decode";
import { argumentSlots, nextParameter, openParameters, resultType, widthOf } from "../descriptors";
import { pop, push } from "../frame";
import { checkHandlers } from "../handlers";
import { isUninitialized } from "../labels";
import { Method } from "../method";
import { requireOperand } from "../operands";
import { classNameAt, kindAt, Named, readNamed, wordAt } from "../pool";
import { findInterface } from "../supertypes";
import { classType, isAssignable, sameType } from "../types";
import { ClassInfo, Unit } from "../unit";
import { checkProtected } from "./protected";

/** Pops the arguments, first to last as the descriptor has them, and returns the result type. */
function popArguments(slots: i32): i32 {
  requireDepth(slots);
  const base = Frame.depth - slots;
  let top = base;
  openParameters(Named.descriptor);
  for (let type = nextParameter(); type !== Type.Top; type = nextParameter()) {
    top += widthOf(type);
    Frame.depth = top;
    pop(type);
  }
  Frame.depth = base;
  return resultType();
}

function isThisOrDirectSuper(owner: i32): bool {
  if (sameType(owner, Unit.type)) return true;
  const parent = u16At(Unit.header + ClassInfo.Super);
  return parent !== 0 && sameType(owner, classType(parent));
}

function checkConstructorCall(owner: i32, pc: i32): void {
  const receiver = popSlot();
  let made = Unit.type;
  if (receiver === Type.UninitializedThis) {
    if (!isThisOrDirectSuper(owner)) failWith(Fault.WrongConstructor, made, owner, 0);
  } else {
    if (!isUninitialized(receiver)) wrongType(Type.AnyUninitialized, receiver);
    made = classType(u16At(Method.code + (receiver >> PC_SHIFT) + 1));
    if (!sameType(owner, made)) failWith(Fault.WrongConstructor, made, owner, 0);
    checkProtected(owner, made);
  }
  replaceType(receiver, made);
  // The call may throw before or after it has done its work, so a handler must fit the locals both ways. The flag
  // is still set, so no handler around `super(...)` can go on to return.
  checkHandlers(pc);
  if (receiver === Type.UninitializedThis) Frame.thisUninitialized = false;
}

/** JVMS 4.9.2. */
function checkSpecialOwner(owner: i32): void {
  if (isThisOrDirectSuper(owner) || findInterface(classNameAt(Named.owner)) !== 0) return;
  if (kindAt(Instruction.operand) === Tag.InterfaceMethodref || !isAssignable(Unit.type, owner)) {
    failWith(Fault.BadInvokespecial, Unit.type, owner, 0);
  }
}

export function checkInvoke(op: Op, pc: i32): void {
  readNamed(Instruction.operand);
  const word = wordAt(Named.name);
  const slots = argumentSlots(Named.descriptor);
  requireOperand(word !== Word.Clinit && (word !== Word.Init || op === Op.Invokespecial));
  if (op >= Op.Invokeinterface) {
    requireOperand(u16At(Method.code + pc + 3) === (op === Op.Invokeinterface ? (slots + 1) << 8 : 0));
  }
  const result = popArguments(slots);
  if (op !== Op.Invokestatic && op !== Op.Invokedynamic) {
    const owner = classType(Named.owner);
    if (word === Word.Init) {
      checkConstructorCall(owner, pc);
    } else if (op === Op.Invokespecial) {
      checkSpecialOwner(owner);
      pop(Unit.type);
    } else {
      const receiver = pop(owner);
      if (op === Op.Invokevirtual) checkProtected(owner, receiver);
    }
  }
  if (result !== Type.Void) push(result);
}
