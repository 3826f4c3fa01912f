// Type checking one method: one pass over its blocks, with one live frame. A block runs from one target to the
// next, and is taken once for each of its frames: several serve the callers of a subroutine, or types with no join.
import { fail, failAt, failWith, Where } from "../core/fault";
import { Frame } from "../core/frame";
import { CapType, MemberFlag } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { decode, Instruction } from "./decode";
import { enterFrame, followEdge } from "./edges";
import { setLocal } from "./frame";
import { checkHandlers } from "./handlers";
import { parameterCount, signatureType } from "./hints";
import { Method } from "./method";
import { applyRule } from "./rules/dispatch";
import { argumentSlots } from "./rules/invoke";
import { findStretch, nextVariant } from "./stretches";
import { isTarget, openFrameAndWindow } from "./targets";

export function enterMethod(): void {
  Where.pc = -1;
  const hasThis = Method.flags !== MemberFlag.Static;
  const slots = argumentSlots(Method.signature, hasThis);
  if (slots !== Method.argumentSlots) failWith(Fault.BadMethodHeader, slots, Method.argumentSlots, 0);
  openFrameAndWindow();
  Frame.locals = 0;
  Frame.depth = 0;
  Frame.changed = true;
  Frame.thisUninitialized = Method.flags === MemberFlag.Constructor;
  if (hasThis) setLocal(0, Frame.thisUninitialized ? CapType.UninitializedThis : Method.owner);
  for (let index = 0; index < parameterCount(Method.signature); index++) {
    setLocal(Frame.locals, signatureType(Method.signature, index));
  }
}

/** Checks the block that starts at `pc` and returns its end. Code that nothing reaches has no types to check. */
export function checkBlock(pc: i32, isReached: bool): i32 {
  while (true) {
    decode(pc);
    Frame.depthBefore = Frame.depth;
    checkHandlers(pc, isReached);
    if (isReached) isReached = applyRule(pc);
    const next = Instruction.next;
    for (let inside = pc + 1; inside < next; inside++) {
      if (!isTarget(inside)) continue;
      Where.pc = pc;
      failAt(Fault.BadBranch, inside);
    }
    const isLast = next === Method.length;
    if (isLast || isTarget(next)) {
      Where.pc = pc;
      if (isReached && isLast) fail(Fault.FallsOffEnd);
      if (isReached) followEdge(next, CapType.Top);
      return next;
    }
    pc = next;
  }
}

/** Takes the entry frame as far as the first target, and returns that. */
export function checkEntry(): i32 {
  if (Method.length === 0) return 0;
  if (!isTarget(0)) return checkBlock(0, true);
  Where.pc = 0;
  followEdge(0, CapType.Top);
  return 0;
}

export function sweep(): void {
  enterMethod();
  for (let pc = checkEntry(); pc < Method.length; ) {
    const start = pc;
    let variant = findStretch(start);
    do {
      Where.pc = start;
      pc = checkBlock(start, enterFrame(variant));
      variant = nextVariant(variant);
    } while (variant !== 0);
  }
}
