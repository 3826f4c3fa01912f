// Reads the numbers, blocks and polynomials that a certificate states, at the cursor `Hints.at`.

import { fail, failAt } from "../core/fault";
import { byteAt, Hints } from "../core/read";
import { isBelow } from "../core/words";
import { Fault } from "../format/faults";
import { MAX_ATOM, Obstacle } from "../format/proofs";
import { addTerm, atomValue, close, merge, multiply, Stack, times } from "./polynomial";

export function requireForm(isWellFormed: bool): void {
  if (!isWellFormed) fail(Fault.BadProof);
}

/** From 0 to 2^56 - 1. There is no way to write a negative multiplier. */
export function nextLong(): i64 {
  let number: i64 = 0;
  let byte = 0x80;
  for (let shift: i64 = 0; byte >= 0x80; shift += 7) {
    requireForm(shift < 56);
    byte = byteAt(Hints.at++);
    number |= (<i64>(byte & 0x7f)) << shift;
  }
  return number;
}

export function nextInt(): i32 {
  const number = nextLong();
  requireForm(number <= <i64>i32.MAX_VALUE);
  return <i32>number;
}

/** Moves the cursor to the content of a block, and returns its end. */
export function enterBlock(block: i32): i32 {
  Hints.at = block;
  const size = nextInt();
  requireForm(size < 1 << 24);
  return Hints.at + size;
}

/** Steps over the block at the cursor, and returns its address. */
export function skipBlock(): i32 {
  const block = Hints.at;
  Hints.at = enterBlock(block);
  return block;
}

/** Moves the cursor to one polynomial of a block, and returns whether the block has so many. */
export function seekPolynomial(block: i32, index: i32): bool {
  const end = enterBlock(block);
  for (; index > 0 && Hints.at < end; index--) {
    for (let terms = nextInt(); terms > 0; terms--) {
      nextLong();
      nextLong();
    }
  }
  return Hints.at < end;
}

/** A word of a table that stands for no value. */
export const UNBOUND = 0;

function boundValue(atom: i32, first: i32, count: i32, table: i32): i32 {
  requireForm(atom !== 0);
  if (atom < first) return atomValue(atom);
  requireForm(isBelow(atom - first, count));
  const value = load<i32>(table + ((atom - first) << 2));
  if (value === UNBOUND) failAt(Fault.Unprovable, Obstacle.Argument);
  return value;
}

/**
 * Adds `factor` times the polynomial at the cursor to an open sum, which it returns. Atoms below `first` stand for
 * themselves, and the next `count` for the values at `table`. No other is allowed.
 */
export function addStated(sum: i32, factor: i64, first: i32, count: i32, table: i32): i32 {
  for (let terms = nextInt(); terms > 0; terms--) {
    const product = Stack.top;
    const signed = nextLong();
    addTerm(product, 0, times(signed & 1 ? -(signed >> 1) : signed >> 1, factor));
    for (let atoms = nextLong(); atoms !== 0; atoms >>= 8)
      multiply(product, Stack.top, boundValue(<i32>atoms & MAX_ATOM, first, count, table));
    merge(sum, product);
  }
  return sum;
}

/** The polynomial at the cursor as a value, with its atoms as in addStated. */
export function statedValue(first: i32, count: i32, table: i32): i32 {
  return close(addStated(Stack.top, 1, first, count, table));
}
