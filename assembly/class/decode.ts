// Decodes one instruction, JVMS chapter 6. Variants become their plain form: iload_2 and wide iload are both iload,
// ldc is ldc_w, goto_w is goto.

import { fail, failWith, Where } from "../core/fault";
import { byteAt, i32At, u16At } from "../core/read";
import { isBelow, isBetween } from "../core/words";
import { Fault } from "../format/faults";
import { Op } from "../format/opcodes";
import { Type } from "../format/types";
import { Method } from "./method";

/** Opcodes come in runs of int, long, float, double and reference. */
const FAMILY = Type.Int | (Type.Long << 4) | (Type.Float << 8) | (Type.Double << 12);

export class Instruction {
  static op: Op = 0;
  /** A local, a pool index, an array type or a branch offset; for a switch, the address of its default offset. */
  static operand: i32 = 0;
  static next: i32 = 0;
  /** How many branch targets it has. */
  static targets: i32 = 0;
}

/** JVMS 6.5: offsets in a switch, from its default offset. */
export enum SwitchInfo {
  Low = 4,
  PairCount = 4,
  High = 8,
  Pairs = 8,
  FirstOffset = 12,
}

export function isSwitch(op: Op): bool {
  return isBetween(op, Op.Tableswitch, Op.Lookupswitch);
}

export function isBranch(op: Op): bool {
  return isBetween(op, Op.Ifeq, Op.Jsr) || isBetween(op, Op.Ifnull, Op.Jsr_w);
}

export function usesLocal(op: Op): bool {
  return isBetween(op, Op.Iload, Op.Aload) || isBetween(op, Op.Istore, Op.Astore) || op === Op.Iinc || op === Op.Ret;
}

function extend(size: i32): void {
  Instruction.next += size;
  if (Instruction.next > Method.length) fail(Fault.BadCodeLength);
}

function operandSize(op: Op): i32 {
  if (op < Op.Bipush || isBetween(op, Op.Iaload, Op.Dcmpg)) {
    return op === Op.Iinc ? 2 : isBetween(op, Op.Istore, Op.Astore) ? 1 : 0;
  }
  if (op === Op.Bipush || op === Op.Ldc || op === Op.Newarray || usesLocal(op)) return 1;
  if (op === Op.Multianewarray) return 3;
  if (op >= Op.Goto_w || isBetween(op, Op.Invokeinterface, Op.Invokedynamic)) return 4;
  const isPlain =
    isBetween(op, Op.Ireturn, Op.Return) ||
    isBetween(op, Op.Arraylength, Op.Athrow) ||
    isBetween(op, Op.Monitorenter, Op.Monitorexit);
  return isPlain ? 0 : 2;
}

function decodeSwitch(isTable: bool): void {
  extend(-Instruction.next & 3);
  const table = Method.code + Instruction.next;
  extend(isTable ? SwitchInfo.FirstOffset : SwitchInfo.Pairs);
  let cases = i32At(table + SwitchInfo.PairCount);
  if (isTable) {
    const low = i32At(table + SwitchInfo.Low);
    const high = i32At(table + SwitchInfo.High);
    cases = low <= high && isBelow(high - low, Method.length) ? high - low + 1 : -1;
  }
  if (!isBelow(cases, Method.length + 1)) fail(Fault.BadOperand);
  extend(cases * (isTable ? 4 : 8));
  Instruction.operand = table;
  Instruction.targets = cases + 1;
}

export function decode(pc: i32): void {
  Where.pc = pc;
  const address = Method.code + pc;
  let op: Op = byteAt(address);
  Instruction.next = pc + 1;
  Instruction.targets = 0;
  if (isBetween(op, Op.Iload_0, Op.Aload_3) || isBetween(op, Op.Istore_0, Op.Astore_3)) {
    const isLoad = op <= Op.Aload_3;
    const variant = op - (isLoad ? Op.Iload_0 : Op.Istore_0);
    Instruction.operand = variant & 3;
    op = (isLoad ? Op.Iload : Op.Istore) + (variant >> 2);
  } else if (op === Op.Wide) {
    extend(3);
    op = byteAt(address + 1);
    if (!usesLocal(op)) failWith(Fault.BadOpcode, 0, op, 0);
    if (op === Op.Iinc) extend(2);
    Instruction.operand = u16At(address + 2);
  } else if (isSwitch(op)) {
    decodeSwitch(op === Op.Tableswitch);
  } else {
    if (op > Op.Jsr_w) failWith(Fault.BadOpcode, 0, op, 0);
    const size = operandSize(op);
    extend(size);
    if (size > 0) Instruction.operand = size === 1 || op === Op.Iinc ? byteAt(address + 1) : u16At(address + 1);
    if (isBranch(op)) {
      Instruction.operand = op >= Op.Goto_w ? i32At(address + 1) : (Instruction.operand << 16) >> 16;
      Instruction.targets = 1;
    }
    if (op === Op.Ldc) op = Op.Ldc_w;
    if (op >= Op.Goto_w) op += Op.Goto - Op.Goto_w;
  }
  Instruction.op = op;
}

/** A branch target of the instruction at `pc`; number 0 is a switch's default. */
export function targetOf(pc: i32, number: i32): i32 {
  if (!isSwitch(Instruction.op)) return pc + Instruction.operand;
  const stride = Instruction.op === Op.Tableswitch ? 4 : 8;
  return pc + i32At(Instruction.operand + (number ? SwitchInfo.FirstOffset + (number - 1) * stride : 0));
}

/** The type that an opcode is for, from its place in its run; Top for a reference. */
export function familyType(place: i32): i32 {
  return (FAMILY >> (place << 2)) & 15;
}
