// The static constraints on a method's code, JVMS 4.9.1: it decodes, and all that points into it hits an instruction.

import { failAt, failWith, Where } from "../core/fault";
import { u16At } from "../core/read";
import { HandlerInfo } from "../format/classfile";
import { Fault } from "../format/faults";
import { markStart, openWindow, requireRange, requireStart, Window } from "./boundaries";
import { checkCodeLayout, checkDebugTables } from "./debug-tables";
import { decode, Instruction, targetOf } from "./decode";
import { catchType } from "./handlers";
import { checkLabels } from "./labels";
import { Method } from "./method";
import { checkOperands } from "./operands";
import { isAssignable, THROWABLE } from "./types";

/** Returns the pc of the first instruction that branches, or the code's length. */
function checkInstructions(): i32 {
  let firstBranch = Method.length;
  for (let pc = 0; pc < Method.length; pc = Instruction.next) {
    decode(pc);
    markStart(pc);
    checkOperands(pc);
    if (Instruction.targets > 0) firstBranch = min(firstBranch, pc);
  }
  return firstBranch;
}

function checkBranches(pc: i32): void {
  for (; pc < Method.length; pc = Instruction.next) {
    decode(pc);
    for (let number = 0; number < Instruction.targets; number++) requireStart(targetOf(pc, number), Fault.BadBranch);
  }
}

/** JVMS 4.7.3 and 4.10.1.6. */
function checkHandlerTable(withTypes: bool): void {
  for (let handler = Method.handlers; handler < Method.attributes; handler += HandlerInfo.Size) {
    const start = u16At(handler + HandlerInfo.Start);
    const end = u16At(handler + HandlerInfo.End);
    if (start >= end) failAt(Fault.BadHandler, end);
    requireRange(start, end, Fault.BadHandler);
    requireStart(u16At(handler + HandlerInfo.Target), Fault.BadHandler);
    if (withTypes && !isAssignable(catchType(handler), THROWABLE)) {
      failWith(Fault.BadCatchType, THROWABLE, catchType(handler), 0);
    }
  }
}

export function checkStaticConstraints(): void {
  Method.hasSubroutines = false;
  checkCodeLayout();
  openWindow(0);
  const firstBranch = checkInstructions();
  while (true) {
    checkBranches(firstBranch);
    Where.pc = -1;
    checkHandlerTable(Window.start === 0);
    checkDebugTables();
    checkLabels();
    if (Window.end >= Method.length) return;
    openWindow(Window.end);
    for (let pc = Window.next; pc < min(Window.end, Method.length); pc = Instruction.next) {
      decode(pc);
      markStart(pc);
    }
  }
}
