// Decodes one instruction, JVMS chapter 6. Variants become their plain form: iload_2 and wide iload are both iload,
// ldc is ldc_w, goto_w is goto.

import { fail, failWith, Where } from "../core/fault";
import { byteAt, i32At, u16At } from "../core/read";
import { isBelow } from "../core/words";
import { Fault } from "../format/faults";
import { Op } from "../format/opcodes";
import { Type } from "../format/types";
import { Method } from "./method";

/** Opcodes come in runs of int, long, float, double and reference. */
const FAMILY = Type.Int | (Type.Long << 4) | (Type.Float << 8) | (Type.Double << 12);

/** What follows an opcode. The low three bits are its size, where that is fixed. */
export enum Format {
  Plain = 0,
  Byte = 1,
  Short = 2,
  Multianewarray = 3,
  Call = 4,
  Local = 8 + 1,
  Iinc = 8 + 2,
  /** The local is part of the opcode. */
  ImplicitLocal = 8,
  Branch = 16 + 2,
  FarBranch = 16 + 4,
  Switch = 24,
  Wide = 32,
}
const SIZE_MASK = 7;

export class Instruction {
  static op: Op = 0;
  static format: Format = 0;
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

export function usesLocal(format: Format): bool {
  return (format & ~SIZE_MASK) === Format.ImplicitLocal;
}

function extend(size: i32): void {
  Instruction.next += size;
  if (Instruction.next > Method.length) fail(Fault.BadCodeLength);
}

function formatOf(op: Op): Format {
  if (op < Op.Ifeq) {
    if (op < Op.Bipush) return Format.Plain;
    if (op < Op.Iload) return op === Op.Bipush || op === Op.Ldc ? Format.Byte : Format.Short;
    if (op < Op.Iaload) return op < Op.Iload_0 ? Format.Local : Format.ImplicitLocal;
    if (op < Op.Istore) return Format.Plain;
    if (op < Op.Iastore) return op < Op.Istore_0 ? Format.Local : Format.ImplicitLocal;
    return op === Op.Iinc ? Format.Iinc : Format.Plain;
  }
  if (op <= Op.Ret) return op === Op.Ret ? Format.Local : Format.Branch;
  if (op <= Op.Return) return op < Op.Ireturn ? Format.Switch : Format.Plain;
  if (op <= Op.Invokedynamic) return op < Op.Invokeinterface ? Format.Short : Format.Call;
  if (op <= Op.Anewarray) return op === Op.Newarray ? Format.Byte : Format.Short;
  if (op <= Op.Monitorexit) return op === Op.Checkcast || op === Op.Instanceof ? Format.Short : Format.Plain;
  if (op <= Op.Multianewarray) return op === Op.Wide ? Format.Wide : Format.Multianewarray;
  if (op > Op.Jsr_w) failWith(Fault.BadOpcode, 0, op, 0);
  return op < Op.Goto_w ? Format.Branch : Format.FarBranch;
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
  let format = formatOf(op);
  Instruction.next = pc + 1;
  Instruction.targets = 0;
  if (format === Format.ImplicitLocal) {
    const isLoad = op <= Op.Aload_3;
    const variant = op - (isLoad ? Op.Iload_0 : Op.Istore_0);
    Instruction.operand = variant & 3;
    op = (isLoad ? Op.Iload : Op.Istore) + (variant >> 2);
  } else if (format === Format.Wide) {
    extend(1);
    op = byteAt(address + 1);
    format = formatOf(op);
    if (format !== Format.Local && format !== Format.Iinc) failWith(Fault.BadOpcode, 0, op, 0);
    extend(2 * (format & SIZE_MASK));
    Instruction.operand = u16At(address + 2);
  } else if (format === Format.Switch) {
    decodeSwitch(op === Op.Tableswitch);
  } else if (format !== Format.Plain) {
    extend(format & SIZE_MASK);
    Instruction.operand = format === Format.Byte || usesLocal(format) ? byteAt(address + 1) : u16At(address + 1);
    if (format >= Format.Branch) {
      Instruction.operand = format === Format.Branch ? (Instruction.operand << 16) >> 16 : i32At(address + 1);
      Instruction.targets = 1;
    }
    if (op === Op.Ldc) op = Op.Ldc_w;
    if (format === Format.FarBranch) op += Op.Goto - Op.Goto_w;
  }
  Instruction.op = op;
  Instruction.format = format;
}

/** A branch target of the instruction at `pc`; number 0 is a switch's default. */
export function targetOf(pc: i32, number: i32): i32 {
  if (Instruction.format !== Format.Switch) return pc + Instruction.operand;
  const stride = Instruction.op === Op.Tableswitch ? 4 : 8;
  return pc + i32At(Instruction.operand + (number ? SwitchInfo.FirstOffset + (number - 1) * stride : 0));
}

/** The type that an opcode is for, from its place in its run; Top for a reference. */
export function familyType(place: i32): i32 {
  return (FAMILY >> (place << 2)) & 15;
}
