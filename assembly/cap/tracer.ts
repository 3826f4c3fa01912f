// The exports of the producer's build, which lets the host drive the checker's own rules one block at a time.
// It accepts nothing and never runs on a device. Edges are reported to the host instead of being checked.
import { enterStep, leaveStep } from "../core/session";
import { Member } from "./members";
import { Method, openMethod } from "./method";
import { resolve } from "./pool";
import { checkStaticConstraints } from "./static-code";
import { enterMethod } from "./sweep";
import { windowSlots } from "./targets";

export { frameDepth, frameLocals, frameThisUninitialized, setFrame } from "../core/traced-frame";
export { parameterCount, signatureType } from "./hints";
export { begin, step } from "./steps";
export { checkBlock, checkEntry } from "./sweep";
export { isTarget } from "./targets";
export { isAssignable } from "./types";

/** Opens the next method, with its entry frame live. Returns the length of its code. */
export function traceMethod(index: i32): i32 {
  enterStep(0);
  leaveStep();
  openMethod(index);
  checkStaticConstraints();
  enterMethod();
  return Method.length;
}

/** The slot at which the stack starts. */
export function stackStart(): i32 {
  return Method.maxLocals + windowSlots();
}

/** The type of the field, or the address of the signature of the method, that a pool entry leads to. */
export function poolType(index: i32): i32 {
  resolve(index);
  return Member.type;
}
