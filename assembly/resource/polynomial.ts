// Exact arithmetic on polynomials, in a stack that grows through scratch. A sum is "open" while it is the top of the
// stack, and is known by the address where it starts. A value is a closed polynomial; format/proofs.ts draws it.

import { fail, spend } from "../core/fault";
import { reserveScratch } from "../core/pages";
import { copyWords } from "../core/words";
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { MAX_ATOM, OFFSET_SHIFT, TERM_SIZE } from "../format/proofs";

export const ZERO = 1;
const LAST_ADDRESS = 0x7fff;
/** Every coefficient has at most this many bits, so the sum of two cannot overflow. */
const COEFFICIENT_BITS = 62;

export class Stack {
  static top: i32 = 0;
}

export function allocate(size: i32): i32 {
  if (<u32>size > <u32>(LAST_ADDRESS - Stack.top)) fail(Fault.ProofOverflow);
  Stack.top += size;
  reserveScratch(Stack.top - Arena.Scratch);
  return Stack.top - size;
}

function bitsOf(number: i64): i32 {
  return 64 - <i32>clz(abs(number));
}

export function times(a: i64, b: i64): i64 {
  if (bitsOf(a) + bitsOf(b) > COEFFICIENT_BITS) fail(Fault.ProofOverflow);
  return a * b;
}

export function plus(a: i64, b: i64): i64 {
  if (bitsOf(a + b) > COEFFICIENT_BITS) fail(Fault.ProofOverflow);
  return a + b;
}

// In halves, as scratch is aligned to four bytes only.
function coefficientOf(term: i32): i64 {
  return ((<i64>load<i32>(term, 8)) << 32) | <i64>load<u32>(term, 4);
}

function setCoefficient(term: i32, coefficient: i64): void {
  store<i32>(term, <i32>coefficient, 4);
  store<i32>(term, <i32>(coefficient >> 32), 8);
}

/** Keeps the atoms sorted, the highest in the low byte, so that equal monomials are equal words. */
function timesMonomial(monomial: i32, atoms: i32): i32 {
  for (; atoms !== 0; atoms >>>= 8) {
    if (monomial >>> 24) fail(Fault.ProofOverflow);
    const atom = atoms & MAX_ATOM;
    let shift = 0;
    while (((monomial >>> shift) & MAX_ATOM) > atom) shift += 8;
    const higher = monomial & ((1 << shift) - 1);
    monomial = higher | (atom << shift) | ((monomial ^ higher) << 8);
  }
  return monomial;
}

/** No monomial stands twice in a sum, and no coefficient is 0. */
export function addTerm(sum: i32, monomial: i32, coefficient: i64): void {
  if (coefficient === 0) return;
  spend(1 + ((Stack.top - sum) >> 3));
  let term = sum;
  while (term < Stack.top && load<i32>(term) !== monomial) term += TERM_SIZE;
  if (term === Stack.top) store<i32>(allocate(TERM_SIZE), monomial);
  else coefficient = plus(coefficient, coefficientOf(term));
  setCoefficient(term, coefficient);
  if (coefficient !== 0) return;
  Stack.top -= TERM_SIZE;
  copyWords(term, Stack.top, TERM_SIZE);
}

export function atomValue(atom: i32): i32 {
  if (<u32>atom > <u32>MAX_ATOM) fail(Fault.ProofOverflow);
  return (atom << 1) | ZERO;
}

function addProduct(sum: i32, value: i32, monomial: i32, coefficient: i64): void {
  if (value & 1) {
    const atom = (value >> 1) & MAX_ATOM;
    if (atom) addTerm(sum, timesMonomial(monomial, atom), coefficient);
    addTerm(sum, monomial, times(coefficient, value >> OFFSET_SHIFT));
    return;
  }
  for (let term = value >> 16; term < (value & 0xffff); term += TERM_SIZE) {
    addTerm(sum, timesMonomial(monomial, load<i32>(term)), times(coefficient, coefficientOf(term)));
  }
}

export function addMultiple(sum: i32, value: i32, factor: i64): void {
  addProduct(sum, value, 0, factor);
}

/** Multiplies the sum from `sum` to `end`, and drops whatever lies above it, such as the factor. */
export function multiply(sum: i32, end: i32, factor: i32): void {
  const product = Stack.top;
  for (let term = sum; term < end; term += TERM_SIZE) addProduct(product, factor, load<i32>(term), coefficientOf(term));
  copyWords(sum, product, Stack.top - product);
  Stack.top -= product - sum;
}

export function scale(sum: i32, factor: i64): void {
  if (factor === 0) Stack.top = sum;
  for (let term = sum; term < Stack.top; term += TERM_SIZE) setCoefficient(term, times(coefficientOf(term), factor));
}

/** Adds the open sum at `upper` to the one just below it. Each term is read before its place is written. */
export function merge(sum: i32, upper: i32): void {
  const end = Stack.top;
  Stack.top = upper;
  for (let term = upper; term < end; term += TERM_SIZE) addTerm(sum, load<i32>(term), coefficientOf(term));
}

/** Whether an open sum is a number above `floor`. */
export function isNumberAbove(sum: i32, floor: i64): bool {
  if (Stack.top === sum) return floor < 0;
  return Stack.top === sum + TERM_SIZE && load<i32>(sum) === 0 && coefficientOf(sum) > floor;
}

export function close(sum: i32): i32 {
  let value = ZERO;
  for (let term = sum; term < Stack.top; term += TERM_SIZE) {
    const monomial = load<u32>(term);
    const coefficient = coefficientOf(term);
    if (monomial === 0 && bitsOf(coefficient) < 32 - OFFSET_SHIFT) value |= (<i32>coefficient) << OFFSET_SHIFT;
    else if (monomial - 1 < <u32>MAX_ATOM && coefficient === 1 && isSmall(value)) value |= monomial << 1;
    else return (sum << 16) | Stack.top;
  }
  Stack.top = sum;
  return value;
}

/** Whether a value is a number that fits its word. */
export function isSmall(value: i32): bool {
  return (value & ((1 << OFFSET_SHIFT) - 1)) === ZERO;
}

/** a + factor * b + offset */
export function combine(a: i32, b: i32, factor: i64, offset: i64): i32 {
  const sum = Stack.top;
  addMultiple(sum, a, 1);
  addMultiple(sum, b, factor);
  addTerm(sum, 0, offset);
  return close(sum);
}

export function shifted(value: i32, offset: i64): i32 {
  return combine(value, ZERO, 0, offset);
}

export function constant(number: i64): i32 {
  return shifted(ZERO, number);
}
