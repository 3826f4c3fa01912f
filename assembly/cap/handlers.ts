// Exception handlers, JCVM 6.10.3. One table serves the whole package, and a card searches it by offset alone.
import { failAt, failWith } from "../core/fault";
import { Frame } from "../core/frame";
import { u16At } from "../core/read";
import { CapHandler, PoolTag, STOP_BIT } from "../format/cap";
import { THROWABLE } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Cursor, openComponent, requireThat, sizeOf } from "./cursor";
import { Instruction } from "./decode";
import { followEdge } from "./edges";
import { requireLocation } from "./locations";
import { Method, pcAt } from "./method";
import { poolClass, requireTag } from "./pool";
import { isAssignable } from "./types";

class Handlers {
  /** No range starts or ends after the pc last checked and before this one. */
  static quietUntil: i32 = 0;
}

export function rangeLength(handler: i32): i32 {
  return u16At(handler + CapHandler.Length) & ~STOP_BIT;
}

function catchType(handler: i32): i32 {
  const index = u16At(handler + CapHandler.CatchType);
  return index ? poolClass(index) : THROWABLE;
}

/** The bit must be clear if a later range contains this one, and set if none meets it. */
function isStopBitRight(handler: i32): bool {
  const start = u16At(handler + CapHandler.Start);
  const end = start + rangeLength(handler);
  const stops = (u16At(handler + CapHandler.Length) & STOP_BIT) !== 0;
  for (let later = handler + CapHandler.Size; later < Method.tableEnd; later += CapHandler.Size) {
    const laterStart = u16At(later + CapHandler.Start);
    const laterEnd = laterStart + rangeLength(later);
    if (stops ? laterStart <= start && end <= laterEnd : laterStart < end && start < laterEnd) return !stops;
  }
  return stops;
}

/** The targets are sorted and lie among the methods, so each handler falls to exactly one method. */
export function checkHandlerTable(): void {
  openComponent(Cap.methods);
  let previous = Method.tableEnd - Cap.methods;
  for (let handler = Cap.methods + 1; handler < Method.tableEnd; handler += CapHandler.Size) {
    Cursor.at = handler;
    const target = u16At(handler + CapHandler.Target);
    requireThat(previous <= target && target < sizeOf(Cap.methods) && isStopBitRight(handler), Fault.BadHandler);
    previous = target;
    const index = u16At(handler + CapHandler.CatchType);
    if (index === 0) continue;
    requireTag(index, PoolTag.Class);
    requireLocation(handler + CapHandler.CatchType, 2);
    if (!isAssignable(catchType(handler), THROWABLE)) failWith(Fault.BadCatchType, THROWABLE, catchType(handler), 0);
  }
}

/** Follows the edges from the decoded instruction. They are the same until the locals change or a range starts. */
export function checkHandlers(pc: i32, isReached: bool): void {
  if (Frame.changed || pc >= Handlers.quietUntil) {
    let quietUntil = Method.length;
    for (let handler = Method.handlers; handler < Method.handlersEnd; handler += CapHandler.Size) {
      const start = pcAt(handler + CapHandler.Start);
      const end = start + rangeLength(handler);
      if (pc >= end) continue;
      quietUntil = min(quietUntil, pc < start ? start : end);
      if (isReached && pc >= start) followEdge(pcAt(handler + CapHandler.Target), catchType(handler));
    }
    Handlers.quietUntil = quietUntil;
    Frame.changed = false;
  }
  if (Handlers.quietUntil < Instruction.next) failAt(Fault.BadHandler, Handlers.quietUntil);
}
