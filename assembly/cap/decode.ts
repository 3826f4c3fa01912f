// The length and the branch targets of an instruction, JCVM 7.5.
import { fail, failAt, Where } from "../core/fault";
import { byteAt, i32At, u16At } from "../core/read";
import { isBelow, isBetween } from "../core/words";
import { CapOp } from "../format/cap-opcodes";
import { Fault } from "../format/faults";
import { Method } from "./method";

export class Instruction {
  static op: i32 = 0;
  /** The address of the first operand. */
  static operands: i32 = 0;
  static next: i32 = 0;
  static targets: i32 = 0;
  /** In a switch: the address of the offset of the first case, and the distance to that of the next. */
  static cases: i32 = 0;
  static stride: i32 = 0;
}

export function isOp(first: CapOp, last: CapOp): bool {
  return isBetween(Instruction.op, first, last);
}

/** For a switch, those before its cases. A later range may span opcodes that an earlier line has dealt with. */
function operandSize(op: CapOp): i32 {
  if (op < CapOp.Ifeq) {
    if (op === CapOp.Iipush) return 4;
    if (op === CapOp.Sspush || op === CapOp.Sipush || isOp(CapOp.Sinc, CapOp.Iinc)) return 2;
    return isOp(CapOp.Bspush, CapOp.Iload) || isOp(CapOp.Astore, CapOp.Istore) || isOp(CapOp.Dup_x, CapOp.Swap_x)
      ? 1
      : 0;
  }
  if (op >= CapOp.Getfield_a_w) return (op - CapOp.Getfield_a_w) & 4 ? 1 : 2;
  if (op >= CapOp.Ifeq_w || op === CapOp.Jsr) return 2;
  if (op >= CapOp.Checkcast) return 3;
  if (op <= CapOp.Ret || op === CapOp.Newarray || isOp(CapOp.Getfield_a, CapOp.Putfield_i)) return 1;
  if (op <= CapOp.Itableswitch) return 2 + 2 * keySize();
  if (op <= CapOp.Ilookupswitch || op === CapOp.Invokeinterface) return 4;
  return isOp(CapOp.Getstatic_a, CapOp.Anewarray) ? 2 : 0;
}

function extend(size: i32): void {
  Instruction.next += size;
  if (Instruction.next > Method.length) fail(Fault.BadCodeLength);
}

export function keySize(): i32 {
  return Instruction.op === CapOp.Itableswitch || Instruction.op === CapOp.Ilookupswitch ? 4 : 2;
}

function s16At(address: i32): i32 {
  return (u16At(address) << 16) >> 16;
}

export function keyAt(address: i32): i32 {
  return keySize() === 4 ? i32At(address) : s16At(address);
}

function decodeSwitch(): void {
  const afterDefault = Instruction.operands + 2;
  let count = u16At(afterDefault);
  Instruction.stride = 2;
  if (Instruction.op <= CapOp.Itableswitch) {
    const low = keyAt(afterDefault);
    const high = keyAt(afterDefault + keySize());
    if (low > high || !isBelow(high - low, Method.length)) fail(Fault.BadOperand);
    count = high - low + 1;
  } else {
    Instruction.stride += keySize();
  }
  Instruction.cases = Method.code + Instruction.next + Instruction.stride - 2;
  Instruction.targets = count + 1;
  extend(count * Instruction.stride);
}

export function decode(pc: i32): void {
  Where.pc = pc;
  const op = byteAt(Method.code + pc);
  if (op > CapOp.Putfield_i_this) failAt(Fault.BadOpcode, op);
  Instruction.op = op;
  Instruction.operands = Method.code + pc + 1;
  Instruction.next = pc + 1;
  extend(operandSize(op));
  Instruction.targets = isOp(CapOp.Ifeq, CapOp.Jsr) || isOp(CapOp.Ifeq_w, CapOp.Goto_w) ? 1 : 0;
  if (isOp(CapOp.Stableswitch, CapOp.Ilookupswitch)) decodeSwitch();
}

/** Target 0 of a switch is its default. */
export function targetOf(pc: i32, number: i32): i32 {
  if (Instruction.op <= CapOp.Goto) return pc + ((byteAt(Instruction.operands) << 24) >> 24);
  return pc + s16At(number === 0 ? Instruction.operands : Instruction.cases + (number - 1) * Instruction.stride);
}

export function byteOperand(): i32 {
  return byteAt(Instruction.operands);
}

/** The size of the pool index of an instruction that has one. */
export function indexSize(): i32 {
  return min(operandSize(Instruction.op), 2);
}

export function indexAddress(): i32 {
  const isSecond = Instruction.op === CapOp.Invokeinterface || isOp(CapOp.Checkcast, CapOp.Instanceof);
  return Instruction.operands + (isSecond ? 1 : 0);
}

export function poolIndex(): i32 {
  return indexSize() === 1 ? byteOperand() : u16At(indexAddress());
}
