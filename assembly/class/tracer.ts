// The exports of the producer's build, which lets the host drive the checker's own rules one instruction at a time.
// It accepts nothing and never runs on a device. Edges are reported to the host instead of being checked.
import { enterStep, leaveStep } from "../core/session";
import { reopenUnit } from "./check-unit";
import { decode, Instruction } from "./decode";
import { Labels } from "./labels";
import { selectUnit } from "./load";
import { openMethod } from "./method";
import { checkStaticConstraints } from "./static-code";
import { checkSupertypes } from "./supertypes";
import { checkInstruction, enterMethod } from "./sweep";
import { Input, Unit } from "./unit";

export { forgetPages, scratchLimit } from "../core/pages";
export { frameDepth, frameLocals, frameThisUninitialized, setFrame } from "../core/traced-frame";
export { begin } from "./steps";
export { classType, isAssignable } from "./types";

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
