// What each instruction does to the frame, the facts and the credit. The class checker has checked its types.

import { Instruction, usesLocal } from "../../class/decode";
import { Method } from "../../class/method";
import { entryAt, indexIn, kindAt } from "../../class/pool";
import { byteAt, i32At, u16At } from "../../core/read";
import { copyWords, isBetween } from "../../core/words";
import { Tag } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { Obstacle, Resource } from "../../format/proofs";
import { freshBetween } from "../claims";
import { chargeFixed } from "../credit";
import { dereference, mayRaise } from "../edges";
import { Goal, localAddress, pop, push, pushUnused, setLocal, stackAddress } from "../frame";
import { weightOf } from "../policy";
import { constant, shifted, ZERO } from "../polynomial";
import { cannotProve } from "../targets";
import { checkArithmetic, wrap } from "./arithmetic";
import { checkControl } from "./control";
import { checkFieldAccess } from "./fields";
import { checkArrayAccess, checkNew, checkNewArray } from "./heap";
import { checkInvoke } from "./invoke";

function loadConstant(index: i32): void {
  const tag = kindAt(index);
  if (tag > Tag.String) cannotProve(Obstacle.Instruction);
  if (tag === Tag.Class) mayRaise();
  if (tag === Tag.Integer) push(constant(i32At(entryAt(index))));
  else if (tag === Tag.String) push(freshBetween(0, u16At(entryAt(indexIn(index, 0)))));
  else pushUnused(isBetween(tag, Tag.Long, Tag.Double) ? 2 : 1);
}

function checkConstant(op: Op): void {
  if (op === Op.Aconst_null) push(constant(-1));
  else if (op <= Op.Iconst_5) push(constant(op - Op.Iconst_0));
  else if (op <= Op.Dconst_1) pushUnused(isBetween(op, Op.Fconst_0, Op.Fconst_2) ? 1 : 2);
  else if (op <= Op.Sipush) push(constant(op === Op.Bipush ? <i8>Instruction.operand : <i16>Instruction.operand));
  else loadConstant(Instruction.operand);
}

function checkLocalAccess(op: Op, isWide: bool): void {
  const index = Instruction.operand;
  if (op === Op.Iinc) {
    const end = Method.code + Instruction.next;
    const step: i32 = isWide ? <i16>u16At(end - 2) : <i8>byteAt(end - 1);
    setLocal(index, wrap(shifted(load<i32>(localAddress(index)), step)));
    return;
  }
  const isLoad = op <= Op.Aload;
  const isDouble = (op - (isLoad ? Op.Iload : Op.Istore)) & 1;
  if (isLoad && isDouble) pushUnused(2);
  else if (isLoad) push(load<i32>(localAddress(index)));
  else setLocal(index, pop(1 + isDouble));
  if (!isLoad && isDouble) setLocal(index + 1, ZERO);
}

/** A dup copies the top one or two slots to below none, one or two more. */
function checkStackShuffle(op: Op): void {
  if (op <= Op.Pop2) {
    pop(op - Op.Pop + 1);
  } else if (op === Op.Swap) {
    const upper = pop(1);
    const lower = pop(1);
    push(upper);
    push(lower);
  } else {
    const moved = op >= Op.Dup2 ? 2 : 1;
    const passed = (op - Op.Dup) % 3;
    const start = stackAddress(moved + passed);
    pushUnused(moved);
    for (let at = stackAddress(moved + 1); at >= start; at -= 4) store<i32>(at + (moved << 2), load<i32>(at));
    copyWords(start, stackAddress(moved), moved << 2);
  }
}

function checkObjectInstruction(op: Op): void {
  if (op > Op.Instanceof) cannotProve(Obstacle.Instruction);
  const reference = pop(1);
  if (op === Op.Arraylength) dereference(reference);
  else mayRaise();
  push(op === Op.Instanceof ? freshBetween(0, 1) : reference);
}

/** Applies the decoded instruction, and returns whether the next one follows it in the same segment. */
export function applyRule(pc: i32): bool {
  const op = Instruction.op;
  const opcode = byteAt(Method.code + pc);
  if (Goal.resource === Resource.Instructions) chargeFixed(Goal.resource, weightOf(opcode === Op.Wide ? op : opcode));
  if (op === Op.Jsr || op === Op.Ret || op === Op.Invokedynamic) cannotProve(Obstacle.Instruction);
  if (op === Op.Nop) return true;
  if (op <= Op.Ldc2_w) checkConstant(op);
  else if (usesLocal(Instruction.format)) checkLocalAccess(op, opcode === Op.Wide);
  else if (op <= Op.Sastore) checkArrayAccess(op);
  else if (op <= Op.Swap) checkStackShuffle(op);
  else if (op <= Op.Dcmpg) checkArithmetic(op);
  else if (op <= Op.Return || op === Op.Athrow || op >= Op.Ifnull) return checkControl(op, pc);
  else if (op <= Op.Putfield) checkFieldAccess(op);
  else if (op <= Op.Invokeinterface) return checkInvoke(op);
  else if (op === Op.New) checkNew();
  else if (op <= Op.Anewarray || op === Op.Multianewarray) checkNewArray(op, pc);
  else checkObjectInstruction(op);
  return true;
}
