// The order of a session: the class checker's receipt, the policy's digest, each contract, then each rule of the
// policy. The first fault ends it. Only after the last rule is there a receipt again, now with the policy's digest.

import { Pool } from "../class/pool";
import { openTables } from "../class/tables";
import { Unit } from "../class/unit";
import { fail } from "../core/fault";
import { i32At } from "../core/read";
import {
  enterStep,
  findSection,
  layOutReceipt,
  leaveStep,
  openSession,
  sectionLength,
  sectionStart,
} from "../core/session";
import { copyWords, sameWords, swapBytes } from "../core/words";
import { Arena, MIN_RAM, RECEIPT_MAGIC, REGIONS_SIZE, ReceiptField, Step } from "../format/abi";
import { Fault } from "../format/faults";
import { ProofSection, RuleKind } from "../format/proofs";
import { CERTIFICATE, CERTIFICATE_MAGIC, CLASS_CODE_VERSION, CODE, CodeHeader, DIGEST_SIZE } from "../format/regions";
import { Steps } from "./claims";
import { surveyClasses, World } from "./classes";
import { Contracts, contractAt } from "./contracts";
import { checkForbidden, checkLimit } from "./limits";
import { openPolicy, Policy, Rule, readRule, requireDevicePolicy, ruleAfter } from "./policy";
import { Stack } from "./polynomial";
import { requireForm } from "./stated";
import { checkContract } from "./sweep";

class Progress {
  /** True only between a `begin` that has passed and the step after it. */
  static isOpen: bool = false;
}

function hasClassReceipt(): bool {
  return (
    load<i32>(Arena.Receipt + ReceiptField.Magic) === swapBytes(RECEIPT_MAGIC) &&
    load<i32>(Arena.Receipt + ReceiptField.Version) === swapBytes(CLASS_CODE_VERSION) &&
    sameWords(Arena.CheckedRegions, Arena.Roots, REGIONS_SIZE)
  );
}

function proofSection(id: ProofSection): i32 {
  return findSection(
    CERTIFICATE,
    CERTIFICATE_MAGIC,
    id,
    id === ProofSection.Policy ? Fault.WrongPolicy : Fault.BadProof,
  );
}

export function openClasses(): void {
  Stack.top = Arena.Scratch;
  Pool.record = 0;
  surveyClasses(sectionStart(openTables(), CERTIFICATE), i32At(CODE + CodeHeader.ClassCount));
  Unit.record = World.firstRecord;
}

/** Starts just after the class checker's receipt, with the digest of the device's policy at `Arena.Policy`. */
export function begin(ram: i32, options: i32, fuel: i32): void {
  Progress.isOpen = false;
  const isTypeSafe = ram >= MIN_RAM && hasClassReceipt();
  if (isTypeSafe) copyWords(Arena.CheckedCode, Arena.Receipt + ReceiptField.CodeDigest, DIGEST_SIZE);
  openSession(ram, options, fuel);
  if (!isTypeSafe) fail(Fault.NoReceipt);
  openClasses();
  const policy = proofSection(ProofSection.Policy);
  requireDevicePolicy(sectionStart(policy, CERTIFICATE), sectionLength(policy));
  openPolicy(sectionStart(policy, CERTIFICATE));
  Contracts.start = sectionStart(proofSection(ProofSection.Contracts), CERTIFICATE);
  Contracts.count = i32At(Contracts.start);
  requireForm(Contracts.count >= 0);
  Progress.isOpen = true;
  leaveStep();
}

function checkRules(): void {
  Steps.at = sectionStart(proofSection(ProofSection.Limits), CERTIFICATE);
  for (let rule = Policy.firstRule; rule < Policy.rulesEnd; rule = ruleAfter(rule)) {
    readRule(rule);
    const kind = Rule.kind;
    if (kind === RuleKind.Forbid) checkForbidden(rule, i32At(CODE + CodeHeader.UnitCount));
    if (kind === RuleKind.Limit) checkLimit(rule);
  }
}

/** One step does it all. Each contract, and then the rules, have the fuel of a step. */
export function step(): Step {
  if (!Progress.isOpen) return Step.Refused;
  Progress.isOpen = false;
  for (let index = 0; index < Contracts.count; index++) {
    enterStep(-1);
    checkContract(contractAt(index));
    leaveStep();
  }
  enterStep(-1);
  checkRules();
  copyWords(Arena.CodeDigest, Arena.CheckedCode, DIGEST_SIZE);
  layOutReceipt();
  copyWords(Arena.Receipt + ReceiptField.PolicyDigest, Arena.Policy, DIGEST_SIZE);
  return Step.Receipt;
}
