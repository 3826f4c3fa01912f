// The producer's build of the resource checker. It derives the same claims, and asks the host about each one.
import { enterStep, openSession } from "../core/session";
import { Option } from "../format/abi";
import { checkLimit } from "./limits";
import { openPolicy } from "./policy";
import { openClasses } from "./steps";
import { checkContract } from "./sweep";

export function open(ram: i32, policy: i32): void {
  openSession(ram, Option.ResidentCode | Option.ResidentCertificate | Option.ResidentPlatform, i32.MAX_VALUE);
  openClasses();
  openPolicy(policy);
}

// No step is left, so each starts with empty caches, and the host may rewrite the certificate in between.

export function traceContract(contract: i32): void {
  enterStep(-1);
  checkContract(contract);
}

export function traceLimit(rule: i32): void {
  enterStep(-1);
  checkLimit(rule);
}
