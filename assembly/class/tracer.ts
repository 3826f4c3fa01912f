// The exports of the producer's build, which lets the host drive the checker's own rules one instruction at a time.
// It accepts nothing and never runs on a device. Edges are reported to the host instead of being checked.
import { enterStep, leaveStep } from "../core/session";
import { reopenUnit } from "./check-unit";
import { decode, Instruction } from "./decode";
import { Frame } from "./frame";
import { Labels } from "./labels";
import { selectUnit } from "./load";
import { openMethod } from "./method";
import { checkStaticConstraints } from "./static-code";
import { checkSupertypes } from "./supertypes";
import { checkInstruction, enterMethod } from "./sweep";
import { Input, Unit } from "./unit";

export { resetCaches as forgetPages, scratchLimit } from "../core/pages";
export { openSession } from "../core/session";
export { begin } from "./steps";
export { classify } from "./strings";
export { classType, isAssignable } from "./types";

/** The host's view of the live frame: its slots stand at `Arena.Scratch`, the stack after max_locals locals. */
export function frameLocals(): i32 {
  return Frame.locals;
}

export function frameDepth(): i32 {
  return Frame.depth;
}

export function frameThisUninitialized(): bool {
  return Frame.thisUninitialized;
}

export function setFrame(locals: i32, depth: i32, thisUninitialized: bool): void {
  Frame.locals = locals;
  Frame.depth = depth;
  Frame.thisUninitialized = thisUninitialized;
  Frame.changed = true;
}

export function traceUnit(record: i32): void {
  enterStep(0);
  leaveStep();
  selectUnit(record);
  reopenUnit();
  checkSupertypes();
}

/** Opens the method at this offset in the unit, with its entry frame live. */
export function traceMethod(offset: i32): void {
  enterStep(0);
  leaveStep();
  Input.at = Unit.start + offset;
  openMethod();
  Labels.count = 0;
  checkStaticConstraints();
  enterMethod();
}

/** Returns the pc of the instruction that follows, or -1 if none does. */
export function traceInstruction(pc: i32): i32 {
  decode(pc);
  return checkInstruction(pc) ? Instruction.next : -1;
}
