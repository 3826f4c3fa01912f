// What the policy's rules charge and grant at a call. In an amount, a negative argument and null count as 0.

import { failAt } from "../core/fault";
import { Hints } from "../core/read";
import { Char } from "../format/classfile";
import { Fault } from "../format/faults";
import { Op } from "../format/opcodes";
import { Claim, Obstacle, RuleKind } from "../format/proofs";
import { assume, freshBetween, freshNonNegative, isAtLeast, Known, takeWitness } from "./claims";
import { charge } from "./credit";
import { Goal, stackAddress } from "./frame";
import { askCeiling } from "./oracle";
import { Policy, Rule, readRule, ruleAfter } from "./policy";
import { addMultiple, allocate, close, multiply, Stack, ZERO } from "./polynomial";
import { narrowed } from "./rules/arithmetic";
import { isCounted, nextLetter, openSignature, resultLetterOf, slotsOf } from "./signature";
import { statedValue, UNBOUND } from "./stated";
import { Call, cannotProve, Match, matchRule } from "./targets";

/** Any value that the proof shows to be at least max(0, value). */
function ceilingOf(value: i32): i32 {
  const ceiling = takeWitness(TRACER ? askCeiling(value, Known.path) : 0);
  if (!isAtLeast(ceiling, ZERO, 0, Claim.Witness) || !isAtLeast(ceiling, value, 0, Claim.Witness)) {
    failAt(Fault.FalseClaim, Claim.Witness);
  }
  return ceiling;
}

/** A new atom that is max(0, value). */
function positivePart(value: i32): i32 {
  const part = freshNonNegative();
  assume(part, value);
  return part;
}

/**
 * The amount of the rule last read, for the call's arguments: exactly, or else a value that is not below it.
 * The latter needs an amount with no negative coefficient, as every charge is.
 */
export function amountOf(isExact: bool): i32 {
  const count = 32 - clz(Rule.usedArguments);
  const table = allocate(count << 2);
  let argument = stackAddress(Call.slots) + (Call.op === Op.Invokestatic ? 0 : 4);
  openSignature(Call.descriptor);
  for (let index = 0; index < count; index++) {
    const letter = nextLetter();
    let value = UNBOUND;
    if ((Rule.usedArguments >> index) & 1 && isCounted(letter)) {
      // Any int passes for a char, and a native method would see -1 as 65535.
      value = narrowed(load<i32>(argument), letter);
      value = isExact ? positivePart(value) : ceilingOf(value);
    }
    store<i32>(table + (index << 2), value);
    argument += slotsOf(letter) << 2;
  }
  Hints.at = Rule.amount;
  return statedValue(1, count, table);
}

/** The first letter of the call's result type. */
export function resultLetter(): i32 {
  return resultLetterOf(Call.descriptor);
}

/** Charges what the call may consume. Returns the rule by which it is a grant, or 0. */
export function chargeConsumption(): i32 {
  let grant = 0;
  for (let rule = Policy.firstRule; rule < Policy.rulesEnd; rule = ruleAfter(rule)) {
    const match = matchRule(rule);
    if (match === Match.No) continue;
    if (Rule.kind === RuleKind.Consume && Rule.resource === (Goal.resource & ~1)) charge(amountOf(false), 1);
    if (Rule.kind !== RuleKind.Grant) continue;
    if (grant !== 0 || match !== Match.Surely) cannotProve(Obstacle.Grant);
    grant = rule;
  }
  return grant;
}

/** What the policy's entries say of a platform method. */
export enum Entry {
  Exists = 1,
  Throws = 2,
  ReturnsLength = 4,
}

/** Charges every entry that may apply to the call, and returns Entry bits. */
export function chargePlatform(): i32 {
  let bits = 0;
  for (let rule = Policy.firstRule; rule < Policy.rulesEnd; rule = ruleAfter(rule)) {
    const match = matchRule(rule);
    if (match === Match.Surely && Rule.kind === RuleKind.Length) bits |= Entry.ReturnsLength;
    if (match === Match.No || Rule.kind !== RuleKind.Cost) continue;
    if (match === Match.Surely) bits |= Entry.Exists;
    if (Rule.flags) bits |= Entry.Throws;
    if (Rule.resource === Goal.resource) charge(amountOf(false), 1);
  }
  return bits;
}

/** The meter answers a grant. Adds what it gives to the balance, and returns the call's result. */
export function takeGrant(rule: i32): i32 {
  const letter = resultLetter();
  readRule(rule);
  let result = ZERO;
  let granted = ZERO;
  if (letter === Char.I) {
    const request = amountOf(false);
    result = freshNonNegative();
    assume(request, result);
    granted = result;
  } else if (letter === Char.Z) {
    result = freshBetween(0, 1);
    const request = amountOf(true);
    const product = Stack.top;
    addMultiple(product, request, 1);
    multiply(product, Stack.top, result);
    granted = close(product);
  } else if (letter === Char.V) {
    granted = amountOf(true);
  } else {
    cannotProve(Obstacle.Grant);
  }
  if (Goal.resource === Rule.resource + 1) charge(granted, -1);
  return result;
}
