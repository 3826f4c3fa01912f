// The device's policy. It travels in the certificate, and is read only once its digest is the device's.

import { fail } from "../core/fault";
import { byteAt, Hints, sameText, u16At } from "../core/read";
import { absorb, BLOCK_SIZE, finishHash, startHash } from "../core/sha256";
import { clearWords, copyWords, sameWords } from "../core/words";
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { CostField, PROOF_VERSION, RuleKind } from "../format/proofs";
import { DIGEST_SIZE } from "../format/regions";
import { allocate } from "./polynomial";
import { enterBlock, nextInt, requireForm, skipBlock } from "./stated";

export class Policy {
  static costs: i32 = 0;
  static usualWeight: i32 = 0;
  /** The block of other weights, or 0 if it is empty. */
  static weights: i32 = 0;
  static firstRule: i32 = 0;
  static rulesEnd: i32 = 0;
}

/** The rule last read. */
export class Rule {
  static name: i32 = 0;
  static descriptor: i32 = 0;
  static owner: i32 = 0;
  static kind: RuleKind = 0;
  static resource: i32 = 0;
  static flags: i32 = 0;
  static usedArguments: i32 = 0;
  static amount: i32 = 0;
}

export function requireDevicePolicy(start: i32, length: i32): void {
  // Reading a page may overwrite the hash block, so each block is gathered in scratch.
  const block = allocate(BLOCK_SIZE);
  startHash(Arena.CodeDigest);
  clearWords(block, BLOCK_SIZE);
  for (let at = 0; at < length; at++) {
    store<u8>(block + (at & (BLOCK_SIZE - 1)), byteAt(start + at));
    if ((at + 1) & (BLOCK_SIZE - 1)) continue;
    absorb(Arena.CodeDigest, block);
    clearWords(block, BLOCK_SIZE);
  }
  copyWords(Arena.Block, block, BLOCK_SIZE);
  finishHash(Arena.CodeDigest, length);
  if (!REHEARSAL && !sameWords(Arena.CodeDigest, Arena.Policy, DIGEST_SIZE)) fail(Fault.WrongPolicy);
}

/** Leaves the cursor after the field. */
export function costOf(field: CostField): i32 {
  Hints.at = Policy.costs;
  for (; field > 0; field--) nextInt();
  return nextInt();
}

export function openPolicy(start: i32): void {
  Hints.at = start;
  requireForm(nextInt() === PROOF_VERSION);
  Policy.costs = Hints.at;
  Policy.usualWeight = costOf(CostField.UsualWeight);
  const weights = skipBlock();
  Policy.weights = Hints.at > weights + 1 ? weights : 0;
  Policy.rulesEnd = enterBlock(Hints.at);
  Policy.firstRule = Hints.at;
}

export function weightOf(opcode: i32): i32 {
  if (Policy.weights) {
    for (const end = enterBlock(Policy.weights); Hints.at < end; nextInt()) if (nextInt() === opcode) return nextInt();
  }
  return Policy.usualWeight;
}

function afterText(text: i32): i32 {
  return text + 2 + u16At(text);
}

export function ruleAfter(rule: i32): i32 {
  return enterBlock(rule);
}

export function readRule(rule: i32): void {
  enterBlock(rule);
  Rule.name = Hints.at;
  Rule.descriptor = afterText(Rule.name);
  Rule.owner = afterText(Rule.descriptor);
  Hints.at = afterText(Rule.owner);
  Rule.kind = nextInt();
  Rule.resource = nextInt();
  Rule.flags = nextInt();
  Rule.usedArguments = nextInt();
  Rule.amount = Hints.at;
}

/** Reads a rule if it has this name and descriptor, and returns whether it has. */
export function readRuleFor(rule: i32, name: i32, descriptor: i32): bool {
  enterBlock(rule);
  if (!sameText(Hints.at, name)) return false;
  readRule(rule);
  return u16At(Rule.descriptor) === 0 || sameText(Rule.descriptor, descriptor);
}
