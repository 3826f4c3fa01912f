// Arithmetic, JVMS chapter 6. An int result is its exact value only where that is proved to fit; otherwise it is a
// new atom, with whatever is true of it even if it wrapped.

import { Char } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { Claim, OFFSET_SHIFT } from "../../format/proofs";
import { assume, fresh, freshBetween, freshNonNegative, isAtLeast } from "../claims";
import { mayFail } from "../edges";
import { pop, push, pushUnused } from "../frame";
import { combine, isSmall, shifted, ZERO } from "../polynomial";

/** The last sum of two ints in this segment that may have wrapped, and its exact value. For `(low + high) >>> 1`. */
export class Wrapped {
  static result: i32 = 0;
  static exact: i32 = 0;
}

function isFrom(value: i32, low: i32): bool {
  return isAtLeast(value, ZERO, low, Claim.Arithmetic);
}

function isUpTo(value: i32, high: i32): bool {
  return isAtLeast(ZERO, value, -(<i64>high), Claim.Arithmetic);
}

/** What can only wrap downwards is at most its exact value, and the other way round. */
export function wrap(exact: i32): i32 {
  const isNeverLow = isFrom(exact, i32.MIN_VALUE);
  const isNeverHigh = isUpTo(exact, i32.MAX_VALUE);
  if (isNeverLow && isNeverHigh) return exact;
  const result = fresh();
  if (isNeverLow) assume(exact, result);
  if (isNeverHigh) assume(result, exact);
  return result;
}

export function lowestOf(letter: i32): i32 {
  return letter === Char.B ? -0x80 : letter === Char.S ? -0x8000 : 0;
}

/** 0 for a type that is not narrower than int. */
export function highestOf(letter: i32): i32 {
  if (letter === Char.Z) return 1;
  return letter === Char.B ? 0x7f : letter === Char.S ? 0x7fff : letter === Char.C ? 0xffff : 0;
}

function fits(value: i32, letter: i32): bool {
  return isFrom(value, lowestOf(letter)) && isUpTo(value, highestOf(letter));
}

export function freshOfType(letter: i32): i32 {
  return highestOf(letter) ? freshBetween(lowestOf(letter), highestOf(letter)) : fresh();
}

/** A value that is stored or returned as a narrow type. Whether a VM cuts it down or not, one that fits is kept. */
export function narrowed(value: i32, letter: i32): i32 {
  return highestOf(letter) === 0 || fits(value, letter) ? value : fresh();
}

/** The quotient by a positive number, rounded down; or, if `mayRoundUp`, either way. */
function quotient(dividend: i32, divisor: i64, mayRoundUp: bool): i32 {
  const result = fresh();
  assume(dividend, combine(ZERO, result, divisor, mayRoundUp ? 1 - divisor : 0));
  assume(combine(ZERO, result, divisor, divisor - 1), dividend);
  return result;
}

function divide(op: Op, a: i32, b: i32): i32 {
  const isPositive = isAtLeast(b, ZERO, 1, Claim.NonZero);
  if (!isPositive && !isAtLeast(ZERO, b, 1, Claim.NonZero)) mayFail(Claim.NonZero);
  // Java rounds towards zero, and the remainder has the dividend's sign.
  if (op === Op.Idiv) return isPositive && isSmall(b) ? quotient(a, b >> OFFSET_SHIFT, !isFrom(a, 0)) : fresh();
  const result = fresh();
  if (isFrom(a, 0)) {
    assume(result, ZERO);
    assume(a, result);
  }
  if (isPositive || isFrom(b, 0)) assume(b, shifted(result, 1));
  return result;
}

function shift(op: Op, a: i32, b: i32): i32 {
  if (!isSmall(b)) return fresh();
  const distance = (b >> OFFSET_SHIFT) & 31;
  const power = (<i64>1) << (<i64>distance);
  if (distance === 0) return a;
  if (op === Op.Ishl) return wrap(combine(ZERO, a, power, 0));
  if (op === Op.Ishr) return quotient(a, power, false);
  // A sum of two ints is below 2^32. If it is not negative, it is what its bits say without a sign.
  const unsigned = a === Wrapped.result ? Wrapped.exact : a;
  return isFrom(unsigned, 0) ? quotient(unsigned, power, false) : freshBetween(0, -1 >>> distance);
}

function bitwise(op: Op, a: i32, b: i32): i32 {
  const isPlainA = isFrom(a, 0);
  const isPlainB = isFrom(b, 0);
  if (op === Op.Iand ? !isPlainA && !isPlainB : !isPlainA || !isPlainB) return fresh();
  const result = freshNonNegative();
  if (op !== Op.Iand) assume(combine(a, b, 1, 0), result);
  if (op === Op.Iand && isPlainA) assume(a, result);
  if (op === Op.Iand && isPlainB) assume(b, result);
  return result;
}

function binary(op: Op, a: i32, b: i32): i32 {
  if (op === Op.Iadd) {
    const exact = combine(a, b, 1, 0);
    const result = wrap(exact);
    Wrapped.result = result;
    Wrapped.exact = exact;
    return result;
  }
  if (op === Op.Isub) return wrap(combine(a, b, -1, 0));
  if (op === Op.Imul) {
    if (isSmall(a)) return wrap(combine(ZERO, b, a >> OFFSET_SHIFT, 0));
    return isSmall(b) ? wrap(combine(ZERO, a, b >> OFFSET_SHIFT, 0)) : fresh();
  }
  if (op <= Op.Irem) return divide(op, a, b);
  return op <= Op.Iushr ? shift(op, a, b) : bitwise(op, a, b);
}

function pushUnknown(slots: i32): void {
  if (slots === 1) push(fresh());
  else pushUnused(slots);
}

/** Opcodes come in runs of int, long, float and double. */
function widthAt(place: i32): i32 {
  return 1 + (place & 1);
}

export function checkArithmetic(op: Op): void {
  if (op <= Op.Lxor) {
    const place = op <= Op.Dneg ? (op - Op.Iadd) & 3 : (op - Op.Ishl) & 1;
    const width = widthAt(place);
    const isNegation = op >= Op.Ineg && op <= Op.Dneg;
    const b = pop(op >= Op.Ishl && op <= Op.Lushr ? 1 : width);
    const a = pop(isNegation ? 0 : width);
    if (op === Op.Ldiv || op === Op.Lrem) mayFail(Claim.NonZero);
    if (place === 0) push(binary(isNegation ? Op.Isub : op, a, b));
    else pushUnused(width);
  } else if (op <= Op.D2f) {
    // Each of the four numeric types converts to the other three, in order.
    const from = (op - Op.I2l) / 3;
    const to = (op - Op.I2l) % 3;
    pop(widthAt(from));
    pushUnknown(widthAt(to < from ? to : to + 1));
  } else if (op <= Op.I2s) {
    const letter = op === Op.I2b ? Char.B : op === Op.I2c ? Char.C : Char.S;
    const value = pop(1);
    push(fits(value, letter) ? value : freshOfType(letter));
  } else {
    pop(op === Op.Fcmpl || op === Op.Fcmpg ? 2 : 4);
    push(fresh());
  }
}
