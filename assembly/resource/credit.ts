// The ghost credit of the resource being proved. It is at least each potential of the last label, less what has been
// spent since. Every path ends in a claim that enough is left, so it never falls below 0.

import { Where } from "../core/fault";
import { Claim, CREDIT_SCALE, NO_LABEL, Resource } from "../format/proofs";
import { Known, nextStep, requireProof } from "./claims";
import { Goal } from "./frame";
import { askPotential } from "./oracle";
import { addMultiple, addTerm, close, plus, Stack, times, ZERO } from "./polynomial";
import { addStated, requireForm, seekPolynomial } from "./stated";

/** In parts of CREDIT_SCALE. */
export class Credit {
  /** A block, or 0 at an entry point, where `spent` starts below 0 instead. */
  static potentials: i32 = 0;
  static spent: i32 = 0;
  /** More that has been spent: a number, kept apart because it changes at every instruction. */
  static fixed: i64 = 0;
}

export function resetCredit(potentials: i32): void {
  Credit.potentials = potentials;
  Credit.spent = ZERO;
  Credit.fixed = 0;
}

export function chargeFixed(resource: Resource, amount: i64): void {
  if (resource === Goal.resource) Credit.fixed = plus(Credit.fixed, times(amount, CREDIT_SCALE));
}

/** Spends an open sum, which is in parts already. */
export function chargeSum(sum: i32): void {
  addMultiple(sum, Credit.spent, 1);
  Credit.spent = close(sum);
}

export function charge(amount: i32, factor: i64): void {
  const sum = Stack.top;
  addMultiple(sum, amount, times(factor, CREDIT_SCALE));
  chargeSum(sum);
}

/** Requires that the credit, added to an open sum, is not negative. */
export function requireCredit(goal: i32, target: i32): void {
  let choice = TRACER ? askPotential(target, Credit.spent, <f64>Credit.fixed, Known.path, Where.pc) : 0;
  if (Credit.potentials) {
    if (!TRACER && seekPolynomial(Credit.potentials, 1)) choice = nextStep();
    requireForm(seekPolynomial(Credit.potentials, choice));
    addStated(goal, 1, Known.firstResult, 0, 0);
  }
  addMultiple(goal, Credit.spent, -1);
  addTerm(goal, 0, -Credit.fixed);
  requireProof(goal, Claim.Credit);
}

export function requireSolvent(): void {
  if (Goal.resource !== Resource.None) requireCredit(Stack.top, NO_LABEL);
}
