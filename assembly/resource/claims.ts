// Facts, and claims that follow from them. Each is a polynomial that is not negative.
//
// A claim is proved by a scale and by products of facts, with multipliers that are not negative, such that
//
//   scale * goal - sum of the products = a number above -scale
//
// Then the goal is above -1 and, being an integer, not negative. With scale 0 the facts contradict each other.

import { failAt, spend, Where } from "../core/fault";
import { Hints } from "../core/read";
import { Fault } from "../format/faults";
import { Claim, FACT_SHIFT, FactKind, MAX_ATOM, MORE_FACTORS, OFFSET_SHIFT } from "../format/proofs";
import { askClaim, onFact } from "./oracle";
import {
  addMultiple,
  addTerm,
  allocate,
  atomValue,
  combine,
  constant,
  isNumberAbove,
  merge,
  multiply,
  Stack,
  scale,
  ZERO,
} from "./polynomial";
import { addStated, nextInt, nextLong, requireForm, seekPolynomial, statedValue } from "./stated";

/** A fact of the path says larger >= smaller. */
enum FactField {
  Older = 0,
  Larger = 4,
  Smaller = 8,
  Size = 12,
}

/** What is known at the instruction being checked. */
export class Known {
  /** The newest fact of the path, or 0. */
  static path: i32 = 0;
  /** Blocks of facts, or 0. */
  static label: i32 = 0;
  static preconditions: i32 = 0;
  /** Ghosts are the atoms from `firstGhost` to just before `firstSlot`. They alone need not fit an int. */
  static firstGhost: i32 = 0;
  static firstSlot: i32 = 0;
  /** The atoms that the last label speaks of end here. Those that follow name results. */
  static firstResult: i32 = 0;
  static nextAtom: i32 = 0;
}

export class Steps {
  static at: i32 = 0;
}

export function nextStep(): i32 {
  Hints.at = Steps.at;
  const number = nextInt();
  Steps.at = Hints.at;
  return number;
}

function nextMultiplier(): i64 {
  Hints.at = Steps.at;
  const number = nextLong();
  Steps.at = Hints.at;
  return number;
}

/** A value of which nothing is known, except that it fits an int. */
export function fresh(): i32 {
  return atomValue(Known.nextAtom++);
}

/** Records that larger >= smaller, unless that is plain or known. */
export function assume(larger: i32, smaller: i32): void {
  if (larger & 1 && ((larger ^ smaller) & ((1 << OFFSET_SHIFT) - 1)) === 0 && larger >= smaller) return;
  for (let fact = Known.path; fact !== 0; fact = load<i32>(fact, FactField.Older)) {
    spend(1);
    if (load<i32>(fact, FactField.Larger) === larger && load<i32>(fact, FactField.Smaller) === smaller) return;
  }
  const fact = allocate(FactField.Size);
  store<i32>(fact, Known.path, FactField.Older);
  store<i32>(fact, larger, FactField.Larger);
  store<i32>(fact, smaller, FactField.Smaller);
  if (TRACER) onFact(fact, Known.path, larger, smaller, Where.pc);
  Known.path = fact;
}

export function freshBetween(low: i32, high: i32): i32 {
  const value = fresh();
  assume(value, constant(low));
  assume(constant(high), value);
  return value;
}

export function freshNonNegative(): i32 {
  const value = fresh();
  assume(value, ZERO);
  return value;
}

function factValue(kind: FactKind, index: i32): i32 {
  if (kind === FactKind.Range) {
    const atom = index >> 1;
    requireForm(atom !== 0 && (atom < Known.firstGhost || atom >= Known.firstSlot));
    const isUpper = index & 1;
    return combine(ZERO, atomValue(atom), isUpper ? -1 : 1, ((<i64>1) << 31) - isUpper);
  }
  if (kind === FactKind.Path) {
    let fact = Known.path;
    spend(index);
    for (; index > 0 && fact !== 0; index--) fact = load<i32>(fact, FactField.Older);
    requireForm(fact !== 0);
    return combine(load<i32>(fact, FactField.Larger), load<i32>(fact, FactField.Smaller), -1, 0);
  }
  const isLabel = kind === FactKind.Label;
  const block = isLabel ? Known.label : Known.preconditions;
  requireForm(block !== 0 && seekPolynomial(block, index));
  return statedValue(isLabel ? Known.firstResult : Known.firstSlot, 0, 0);
}

/**
 * Requires that a bound is plainly not negative: no coefficient is, and each atom by itself is a precondition.
 * Otherwise a call that never returns could earn credit. Overwrites `Steps.at`.
 */
export function requirePlainBound(block: i32): void {
  const top = Stack.top;
  requireForm(!seekPolynomial(block, 1) && seekPolynomial(block, 0));
  Steps.at = Hints.at;
  for (let terms = nextStep(); terms > 0; terms--) {
    requireForm((<i32>nextMultiplier() & 1) === 0);
    for (let atoms = nextMultiplier(); atoms !== 0; atoms >>= 8) {
      const atom = atomValue(<i32>atoms & MAX_ATOM);
      for (let index = 0; factValue(FactKind.Precondition, index) !== atom; index++) Stack.top = top;
    }
  }
}

function subtractProduct(sum: i32): void {
  const product = Stack.top;
  addTerm(product, 0, -nextMultiplier());
  for (let factor = MORE_FACTORS; factor & MORE_FACTORS; ) {
    factor = nextStep();
    const end = Stack.top;
    multiply(product, end, factValue(factor & (MORE_FACTORS - 1), factor >> FACT_SHIFT));
  }
  merge(sum, product);
}

/** Takes an open sum off the stack. Returns false if no proof is offered; a wrong one is a fault. */
export function isProved(goal: i32, claim: Claim): bool {
  let isShown = isNumberAbove(goal, -1);
  if (TRACER) {
    if (!isShown) isShown = askClaim(claim, (goal << 16) | Stack.top, Known.path, Where.pc);
  } else if (!isShown) {
    let products = nextStep();
    isShown = products > 0;
    if (isShown) {
      const factor = nextMultiplier();
      scale(goal, factor);
      for (; products > 0; products--) subtractProduct(goal);
      if (!isNumberAbove(goal, -factor)) failAt(Fault.FalseClaim, claim);
    }
  }
  Stack.top = goal;
  return isShown;
}

export function requireProof(goal: i32, claim: Claim): void {
  if (!isProved(goal, claim)) failAt(Fault.FalseClaim, claim);
}

/** Whether larger >= smaller + gap is proved. */
export function isAtLeast(larger: i32, smaller: i32, gap: i64, claim: Claim): bool {
  const goal = Stack.top;
  addMultiple(goal, larger, 1);
  addMultiple(goal, smaller, -1);
  addTerm(goal, 0, -gap);
  return isProved(goal, claim);
}

/** Requires every polynomial of a block, with the `count` atoms from `first` standing for the values at `table`. */
export function requireAll(block: i32, first: i32, count: i32, table: i32, claim: Claim): void {
  for (let index = 0; seekPolynomial(block, index); index++) {
    requireProof(addStated(Stack.top, 1, first, count, table), claim);
  }
}

/** A value that the proof chooses. In the producer's build it stands at `offered`. */
export function takeWitness(offered: i32): i32 {
  Hints.at = TRACER ? offered : Steps.at;
  const value = statedValue(Known.nextAtom, 0, 0);
  Steps.at = Hints.at;
  return value;
}
