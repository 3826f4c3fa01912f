// Type checking one method, JVMS 4.10.1.6: one pass from the first instruction to the last, with one live frame.
// Where a pc has several frames, for the different callers of a subroutine, the code up to the next label is
// taken once for each.

import { fail, failAt, failWith, Where } from "../core/fault";
import { Frame } from "../core/frame";
import { releaseScratch } from "../core/pages";
import { u16At } from "../core/read";
import { openSlots } from "../core/slots";
import { Access, Java, MemberInfo, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Trait } from "../format/hints";
import { Type } from "../format/types";
import { dropAllCarried, dropCarriedBefore, findCarried } from "./carried";
import { decode, Instruction } from "./decode";
import { nextParameter, openParameters, resultType, widthOf } from "./descriptors";
import { Edge, enterFrame, followEdge } from "./edges";
import { setLocal } from "./frame";
import { checkHandlers, openHandlers } from "./handlers";
import { Label, Labels, readLabel } from "./labels";
import { methodAccess } from "./load-members";
import { Method, methodName } from "./method";
import { applyRule } from "./rules/dispatch";
import { OBJECT } from "./types";
import { Unit } from "./unit";

function addArgument(type: i32): void {
  const last = Frame.locals + widthOf(type) - 1;
  if (last >= Method.maxLocals) failWith(Fault.BadLocal, Method.maxLocals, 0, last);
  setLocal(Frame.locals, type);
}

/** JVMS 4.10.1.6: methodInitialStackFrame. */
export function enterMethod(): void {
  Where.pc = -1;
  releaseScratch();
  openSlots(Method.maxLocals, Method.maxStack);
  dropAllCarried();
  openHandlers();
  Edge.swept = -1;
  Frame.locals = 0;
  Frame.depth = 0;
  Frame.changed = true;
  Frame.thisUninitialized = methodName() === Word.Init && Unit.type !== OBJECT;
  if ((methodAccess(Method.member) & Access.Static) === 0) {
    addArgument(Frame.thisUninitialized ? Type.UninitializedThis : Unit.type);
  }
  openParameters(u16At(Method.member + MemberInfo.Descriptor));
  for (let type = nextParameter(); type !== Type.Top; type = nextParameter()) addArgument(type);
  Method.result = resultType();
}

/** Checks the decoded instruction, and returns whether the next one follows it. */
export function checkInstruction(pc: i32): bool {
  Edge.swept = pc;
  Frame.depthBefore = Frame.depth;
  checkHandlers(pc);
  return applyRule(pc);
}

/** The pc of the first label still to come that lies after `pc`, or the end of the code. */
function nextStop(pc: i32): i32 {
  for (let address = Labels.coming; address < Labels.end; address = Label.end) {
    readLabel(address);
    if (Label.pc > pc) return Label.pc;
  }
  return Method.length;
}

export function sweep(): void {
  enterMethod();
  const maySkip = Unit.major < Java.V7 && (Unit.traits & Trait.Inferred) !== 0;
  Labels.coming = Labels.first;
  let stop = nextStop(-1);
  let isReached = true;
  for (let pc = 0; ; pc = Instruction.next) {
    dropCarriedBefore(pc);
    let carried = findCarried(pc);
    if (isReached) {
      if (pc === Method.length) fail(Fault.FallsOffEnd);
      if (pc === stop || carried !== 0) followEdge(pc, Type.Top);
    }
    if (pc === stop) {
      if (Labels.coming === Labels.end) return;
      readLabel(Labels.coming);
      pc = Label.pc;
      Labels.coming = Label.end;
      Where.pc = pc;
      isReached = !Label.isCarried;
      if (isReached) enterFrame(0);
      stop = nextStop(pc);
      carried = findCarried(pc);
    }
    if (carried) enterFrame(carried);
    decode(pc);
    if (isReached || carried !== 0) isReached = checkInstruction(pc);
    else if (!maySkip) failAt(Fault.MissingFrame, pc);
  }
}
