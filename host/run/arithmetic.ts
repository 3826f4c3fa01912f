// The long, float and double instructions, and conversions. Their operands' tags have been checked.
// A case label is a literal, which the compiler holds to its name: V8 makes a jump table only of literals.
import type { Op } from "../../assembly/format/opcodes.js";
import type { SlotStack } from "./stack.js";
import { Raise, Slot } from "./values.js";

const LONG_MAX = 2n ** 63n - 1n;

/** JVMS 2.8.3: towards zero, to the nearest end of the range, and NaN to 0. */
export function toInt(value: number): number {
  return Math.max(Math.min(value, 0x7fffffff), -0x80000000) | 0;
}

export function toLong(value: number): bigint {
  if (Math.abs(value) < 2 ** 63) return BigInt(Math.trunc(value));
  return Number.isNaN(value) ? 0n : value > 0 ? LONG_MAX : -LONG_MAX - 1n;
}

/** Going through a double would round twice, so the bits that a double drops are first folded into one. */
export function longToFloat(value: bigint): number {
  const isExact = value > -(2n ** 53n) && value < 2n ** 53n;
  return Math.fround(Number(isExact || (value & 0x7ffn) === 0n ? value : (value & ~0x7ffn) | 0x800n));
}

export function divisionByZero(): Raise {
  return new Raise("ArithmeticException", "/ by zero");
}

function compare(a: number, b: number, unordered: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : unordered;
}

/** The slot at `at` and that two above it hold the operands, and the first takes the result. */
function longOperation(op: Op, longs: BigInt64Array, at: number): void {
  const a = longs[at] as bigint;
  const b = longs[at + 2] as bigint;
  switch (op) {
    case 97 satisfies Op.Ladd:
      longs[at] = BigInt.asIntN(64, a + b);
      return;
    case 101 satisfies Op.Lsub:
      longs[at] = BigInt.asIntN(64, a - b);
      return;
    case 105 satisfies Op.Lmul:
      longs[at] = BigInt.asIntN(64, a * b);
      return;
    case 127 satisfies Op.Land:
      longs[at] = BigInt.asIntN(64, a & b);
      return;
    case 129 satisfies Op.Lor:
      longs[at] = BigInt.asIntN(64, a | b);
      return;
    default:
      longs[at] = BigInt.asIntN(64, a ^ b);
  }
}

function longShift(op: Op, longs: BigInt64Array, at: number, count: number): void {
  const value = longs[at] as bigint;
  const distance = BigInt(count & 63);
  if (op === (121 satisfies Op.Lshl)) longs[at] = BigInt.asIntN(64, value << distance);
  else if (op === (123 satisfies Op.Lshr)) longs[at] = value >> distance;
  else longs[at] = BigInt.asUintN(64, value) >> distance;
}

/** `fadd` to `drem`. A float operation done on doubles and then rounded gives the same bits. */
function floatingOperation(op: Op, a: number, b: number): number {
  switch (op | 1) {
    case 99 satisfies Op.Dadd:
      return a + b;
    case 103 satisfies Op.Dsub:
      return a - b;
    case 107 satisfies Op.Dmul:
      return a * b;
    case 111 satisfies Op.Ddiv:
      return a / b;
    default:
      return a % b;
  }
}

/** Returns the new top, or -1 if the instruction is not one of these or must throw. */
export function calculate(op: Op, stack: SlotStack, top: number): number {
  const { ints, floats, longs, doubles } = stack;
  switch (op) {
    case 98 satisfies Op.Fadd:
    case 102 satisfies Op.Fsub:
    case 106 satisfies Op.Fmul:
    case 110 satisfies Op.Fdiv:
    case 114 satisfies Op.Frem:
      floats[top - 1] = floatingOperation(op, floats[top - 1] as number, floats[top] as number);
      return top - 1;
    case 99 satisfies Op.Dadd:
    case 103 satisfies Op.Dsub:
    case 107 satisfies Op.Dmul:
    case 111 satisfies Op.Ddiv:
    case 115 satisfies Op.Drem:
      doubles[top - 3] = floatingOperation(op, doubles[top - 3] as number, doubles[top - 1] as number);
      return top - 2;
    case 97 satisfies Op.Ladd:
    case 101 satisfies Op.Lsub:
    case 105 satisfies Op.Lmul:
    case 127 satisfies Op.Land:
    case 129 satisfies Op.Lor:
    case 131 satisfies Op.Lxor:
      longOperation(op, longs, top - 3);
      return top - 2;
    case 109 satisfies Op.Ldiv:
      if (longs[top - 1] === 0n) return -1;
      (longs[top - 3] as bigint) /= longs[top - 1] as bigint;
      return top - 2;
    case 113 satisfies Op.Lrem:
      if (longs[top - 1] === 0n) return -1;
      (longs[top - 3] as bigint) %= longs[top - 1] as bigint;
      return top - 2;
    case 121 satisfies Op.Lshl:
    case 123 satisfies Op.Lshr:
    case 125 satisfies Op.Lushr:
      longShift(op, longs, top - 2, ints[top] as number);
      return top - 1;
    case 117 satisfies Op.Lneg:
      longs[top - 1] = -(longs[top - 1] as bigint);
      return top;
    case 118 satisfies Op.Fneg:
      floats[top] = -(floats[top] as number);
      return top;
    case 119 satisfies Op.Dneg:
      doubles[top - 1] = -(doubles[top - 1] as number);
      return top;
    case 133 satisfies Op.I2l:
      longs[top] = BigInt(ints[top] as number);
      return stack.tag(top, Slot.Long);
    case 134 satisfies Op.I2f:
      return stack.write(top, Slot.Float, ints[top] as number);
    case 135 satisfies Op.I2d:
      doubles[top] = ints[top] as number;
      return stack.tag(top, Slot.Double);
    case 136 satisfies Op.L2i:
      return stack.write(top - 1, Slot.Int, Number(BigInt.asIntN(32, longs[top - 1] as bigint)));
    case 137 satisfies Op.L2f:
      return stack.write(top - 1, Slot.Float, longToFloat(longs[top - 1] as bigint));
    case 138 satisfies Op.L2d:
      return stack.write(top - 1, Slot.Double, Number(longs[top - 1]));
    case 139 satisfies Op.F2i:
      return stack.write(top, Slot.Int, toInt(floats[top] as number));
    case 140 satisfies Op.F2l:
      return stack.write(top, Slot.Long, toLong(floats[top] as number));
    case 141 satisfies Op.F2d:
      return stack.write(top, Slot.Double, floats[top] as number);
    case 142 satisfies Op.D2i:
      return stack.write(top - 1, Slot.Int, toInt(doubles[top - 1] as number));
    case 143 satisfies Op.D2l:
      return stack.write(top - 1, Slot.Long, toLong(doubles[top - 1] as number));
    case 144 satisfies Op.D2f:
      return stack.write(top - 1, Slot.Float, doubles[top - 1] as number);
    case 148 satisfies Op.Lcmp: {
      const a = longs[top - 3] as bigint;
      const b = longs[top - 1] as bigint;
      return stack.write(top - 3, Slot.Int, a < b ? -1 : a > b ? 1 : 0);
    }
    case 149 satisfies Op.Fcmpl:
    case 150 satisfies Op.Fcmpg:
      return stack.write(top - 1, Slot.Int, compare(floats[top - 1] as number, floats[top] as number, op & 1 ? -1 : 1));
    case 151 satisfies Op.Dcmpl:
    case 152 satisfies Op.Dcmpg:
      ints[top - 3] = compare(doubles[top - 3] as number, doubles[top - 1] as number, op & 1 ? -1 : 1);
      return stack.tag(top - 3, Slot.Int);
    case 88 satisfies Op.Pop2:
    case 90 satisfies Op.Dup_x1:
    case 91 satisfies Op.Dup_x2:
    case 92 satisfies Op.Dup2:
    case 93 satisfies Op.Dup2_x1:
    case 94 satisfies Op.Dup2_x2:
    case 95 satisfies Op.Swap:
      return stack.shuffle(op, top);
    default:
      return -1;
  }
}
