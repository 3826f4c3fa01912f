// The ways out of a segment: to a label, to a handler, or out of the method.

import { Method } from "../class/method";
import { failAt, Where } from "../core/fault";
import { Hints, u16At } from "../core/read";
import { HandlerInfo } from "../format/classfile";
import { Fault } from "../format/faults";
import { Claim, CostField, Effect, Resource } from "../format/proofs";
import { assume, isAtLeast, Known, requireAll } from "./claims";
import { Credit, chargeFixed, requireCredit, requireSolvent } from "./credit";
import { Frame, Goal, haveEffects, slotAddress, slotsInUse } from "./frame";
import { onEdge } from "./oracle";
import { costOf } from "./policy";
import { Stack, ZERO } from "./polynomial";
import { addStated, nextInt, requireForm, seekPolynomial, skipBlock } from "./stated";

export class Labels {
  static first: i32 = 0;
  static end: i32 = 0;
}

/** The label last read. */
export class Label {
  static pc: i32 = 0;
  static depth: i32 = 0;
  static facts: i32 = 0;
  static potentials: i32 = 0;
}

/** Returns the address of the next label. */
export function readLabel(label: i32): i32 {
  Hints.at = label;
  Label.pc = nextInt();
  Label.depth = nextInt();
  Label.facts = skipBlock();
  Label.potentials = skipBlock();
  return Hints.at;
}

function findLabel(pc: i32): bool {
  for (let label = Labels.first; label < Labels.end; ) {
    label = readLabel(label);
    if (Label.pc === pc) return true;
  }
  return false;
}

/** The live frame flows to `target`. Where there is no label, the edge must be one that is never taken. */
export function followEdge(target: i32): void {
  if (TRACER) onEdge(target, Frame.slots, slotsInUse(), Frame.depth, Known.path, Where.pc);
  if (!findLabel(target)) {
    if (!isAtLeast(ZERO, ZERO, 1, Claim.Unreachable)) failAt(Fault.FalseClaim, Claim.Unreachable);
    return;
  }
  requireForm(Label.depth === Frame.depth);
  requireAll(Label.facts, Known.firstSlot, slotsInUse(), Frame.slots, Claim.Invariant);
  if (Goal.resource === Resource.None) return;
  // The label's own segment shows that one of its potentials is not negative.
  for (let index = 0; seekPolynomial(Label.potentials, index); index++) {
    requireCredit(addStated(Stack.top, -1, Known.firstSlot, slotsInUse(), Frame.slots), target);
  }
}

export function chargeException(): void {
  chargeFixed(Resource.Heap, costOf(CostField.Exception));
}

/** An exception of any class may be thrown here. Only a handler for all of them stops the search, JVMS 2.10. */
export function followHandlers(effects: Effect): void {
  const fixed = Credit.fixed;
  if (effects & Effect.Raises && Method.handlerCount > 0) chargeException();
  const depth = Frame.depth;
  const bottom = slotAddress(Frame.cells + Frame.locals);
  const covered = load<i32>(bottom);
  store<i32>(bottom, ZERO);
  Frame.depth = 1;
  let isCaught = false;
  for (let handler = Method.handlers; handler < Method.attributes && !isCaught; handler += HandlerInfo.Size) {
    if (Where.pc < u16At(handler + HandlerInfo.Start) || Where.pc >= u16At(handler + HandlerInfo.End)) continue;
    followEdge(u16At(handler + HandlerInfo.Target));
    isCaught = u16At(handler + HandlerInfo.CatchType) === 0;
  }
  store<i32>(bottom, covered);
  Frame.depth = depth;
  Credit.fixed = fixed;
  if (isCaught) return;
  haveEffects(effects);
  requireSolvent();
}

/** The VM may make an exception here, and throw it. */
export function mayRaise(): void {
  followHandlers(Effect.Exceptions);
}

/** A check by the VM is not proved to pass. */
export function mayFail(claim: Claim): void {
  if (Goal.safety & claim) failAt(Fault.FalseClaim, claim);
  mayRaise();
}

export function dereference(reference: i32): void {
  if (isAtLeast(reference, ZERO, 0, Claim.NonNull)) return;
  mayFail(Claim.NonNull);
  assume(reference, ZERO);
}
