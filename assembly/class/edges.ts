// An edge is a way from the live frame to another pc: a branch, a handler, or falling into a label.
// The frame must fit the one that the target is checked with, JVMS 4.10.1.4.

import { fail, failAt, failWith } from "../core/fault";
import { Frame, getLocal, stackAt } from "../core/frame";
import { Hints, nextNumber } from "../core/read";
import { localSlot, SLOT_SIZE, setSlot, stackSlot } from "../core/slots";
import { onEdge } from "../core/tracer-imports";
import { Fault } from "../format/faults";
import { CARRIED_HEADER_SIZE, Trait } from "../format/hints";
import { BASIC_MASK, PAYLOAD_MASK, Type } from "../format/types";
import { addCarried, CarriedField, findCarried } from "./carried";
import { findLabel, Label, Labels, nextType, readLabel } from "./labels";
import { Method } from "./method";
import { isAssignable } from "./types";
import { Unit } from "./unit";

export class Edge {
  /** The pc of the last instruction that the sweep began. */
  static swept: i32 = 0;
  static target: i32 = 0;
  /** On the way to a handler, the exception, which is then all that the stack holds. Otherwise Top. */
  static thrown: i32 = 0;
}

/** The target's frame as it is read, slot by slot, from the certificate or from a carried copy. */
class Target {
  static locals: i32 = 0;
  static depth: i32 = 0;
  static thisUninitialized: bool = false;
  /** The next slot of a carried copy, or 0 if the frame is stated. */
  static slot: i32 = 0;
}

/** Opens the carried frame at this arena address or, for 0, the stated frame of the label last read. */
function openTarget(carried: i32): void {
  const header: i32 = carried ? load<u16>(carried, CarriedField.Header) : nextNumber();
  Target.depth = carried ? <i32>load<u16>(carried, CarriedField.Depth) : nextNumber();
  Target.locals = header >> 1;
  Target.thisUninitialized = (header & 1) !== 0;
  Target.slot = carried ? carried + CARRIED_HEADER_SIZE : 0;
}

function nextTargetType(): i32 {
  if (Target.slot === 0) return nextType();
  Target.slot += SLOT_SIZE;
  return load<i32>(Target.slot - SLOT_SIZE);
}

function edgeDepth(): i32 {
  return Edge.thrown ? 1 : Frame.depth;
}

/** What the edge brings for a slot of a frame with this many locals. */
function arriving(slot: i32, locals: i32): i32 {
  if (slot < locals) return getLocal(slot);
  return Edge.thrown ? Edge.thrown : stackAt(slot - locals);
}

function requireFit(slot: i32, locals: i32, expected: i32): void {
  if (expected === Type.Top) return;
  const found = arriving(slot, locals);
  if (isAssignable(found, expected)) return;
  const place = slot < locals ? slot : Method.maxLocals + slot - locals;
  failWith(Fault.FrameMismatch, expected, found, (min(place, 0xffff) << 16) | Edge.target);
}

function compareWithTarget(carried: i32): void {
  openTarget(carried);
  if (Target.depth !== edgeDepth()) failWith(Fault.FrameDepth, Target.depth, edgeDepth(), Edge.target);
  for (let slot = 0; slot < Target.locals + Target.depth; slot++) requireFit(slot, Target.locals, nextTargetType());
  if (Frame.thisUninitialized && !Target.thisUninitialized) failAt(Fault.UninitializedThis, Edge.target);
}

/** Makes the target's frame the live one; `carried` as for `openTarget`. */
export function enterFrame(carried: i32): void {
  openTarget(carried);
  Frame.locals = Target.locals;
  Frame.depth = Target.depth;
  Frame.thisUninitialized = Target.thisUninitialized;
  Frame.changed = true;
  for (let index = 0; index < Target.locals; index++) setSlot(localSlot(index), nextTargetType());
  for (let index = 0; index < Target.depth; index++) setSlot(stackSlot(index), nextTargetType());
}

export function isReturnAddress(type: i32): bool {
  return (type & ~(PAYLOAD_MASK ^ BASIC_MASK)) === Type.ReturnAddress;
}

function hasSameReturnAddresses(): bool {
  openTarget(0);
  if (Target.depth !== edgeDepth()) return false;
  for (let slot = 0; slot < Target.locals + Target.depth; slot++) {
    const type = nextType();
    if (isReturnAddress(type) && arriving(slot, Target.locals) !== type) return false;
  }
  return true;
}

/** Of several frames at one pc, moves to the first whose return addresses the edge brings, or else to the last. */
function chooseVariant(): void {
  while (true) {
    const payload = Hints.at;
    const next = Label.end;
    if (next < Labels.end && !hasSameReturnAddresses()) {
      readLabel(next);
      if (Label.pc === Edge.target) continue;
    }
    Hints.at = payload;
    return;
  }
}

/** Saves the arriving frame for the target. A carried label may ask to keep it longer, and widen some slots. */
function carry(hasLabel: bool): void {
  const mayCarry = (Unit.traits & Trait.Reduced) !== 0 && !Method.hasSubroutines;
  if (!mayCarry || Edge.target <= Edge.swept) failAt(Fault.MissingFrame, Edge.target);
  if (edgeDepth() > Method.maxStack) failWith(Fault.StackOverflow, Method.maxStack, 0, 0);
  const locals = Frame.locals;
  const count = locals + edgeDepth();
  const header = (locals << 1) | <i32>Frame.thisUninitialized;
  const slots = addCarried(Edge.target, hasLabel ? nextNumber() : 0, header, edgeDepth()) + CARRIED_HEADER_SIZE;
  for (let slot = 0; slot < count; slot++) store<i32>(slots + slot * SLOT_SIZE, arriving(slot, locals));
  while (hasLabel && Hints.at < Label.end) {
    const slot = nextNumber();
    if (slot >= count) fail(Fault.BadHint);
    const type = nextType();
    requireFit(slot, locals, type);
    store<i32>(slots + slot * SLOT_SIZE, type);
  }
}

export function followEdge(target: i32, thrown: i32): void {
  if (TRACER) {
    onEdge(target, thrown);
    return;
  }
  Edge.target = target;
  Edge.thrown = thrown;
  const carried = findCarried(target);
  if (carried === 0) {
    const hasLabel = findLabel(target, target > Edge.swept);
    if (!hasLabel || Label.isCarried) {
      carry(hasLabel);
      return;
    }
    if (Method.hasSubroutines) chooseVariant();
  }
  compareWithTarget(carried);
}
