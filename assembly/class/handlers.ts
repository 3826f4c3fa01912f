// The edges from an instruction to its handlers, JVMS 4.10.1.6. They need checking again only when the locals
// change or a new range starts. So that a long table is not read each time, it is cut into 32 groups, and a bit for
// each says whether it touches the stretch of code that the sweep is in.

import { Frame } from "../core/frame";
import { u16At } from "../core/read";
import { HandlerInfo } from "../format/classfile";
import { followEdge } from "./edges";
import { Method } from "./method";
import { classType, THROWABLE } from "./types";

const STRETCH_SHIFT = 9;
const GROUP_BITS = 5;

class Handlers {
  static stretch: i32 = 0;
  static groups: i32 = 0;
  /** No range starts after the pc last checked and before this one. */
  static quietUntil: i32 = 0;
}

export function forgetHandlers(): void {
  Handlers.stretch = -1;
}

export function catchType(handler: i32): i32 {
  const index = u16At(handler + HandlerInfo.CatchType);
  return index ? classType(index) : THROWABLE;
}

export function checkHandlers(pc: i32): void {
  if (Method.handlerCount === 0 || (!Frame.changed && pc < Handlers.quietUntil)) return;
  const stretch = pc >> STRETCH_SHIFT;
  const stretchEnd = (stretch + 1) << STRETCH_SHIFT;
  const groups = stretch === Handlers.stretch ? Handlers.groups : -1;
  const groupSize = ((Method.handlerCount >> GROUP_BITS) + 1) * HandlerInfo.Size;
  let touching = 0;
  let quietUntil = stretchEnd;
  let bit = 1;
  for (let group = Method.handlers; group < Method.attributes; group += groupSize) {
    const groupEnd = groups & bit ? min(group + groupSize, Method.attributes) : group;
    for (let handler = group; handler < groupEnd; handler += HandlerInfo.Size) {
      const start = u16At(handler + HandlerInfo.Start);
      const end = u16At(handler + HandlerInfo.End);
      if (start >= stretchEnd || end <= stretch << STRETCH_SHIFT) continue;
      touching |= bit;
      if (start > pc) quietUntil = min(quietUntil, start);
      else if (pc < end) followEdge(u16At(handler + HandlerInfo.Target), catchType(handler));
    }
    bit <<= 1;
  }
  Handlers.stretch = stretch;
  Handlers.groups = touching;
  Handlers.quietUntil = quietUntil;
  Frame.changed = false;
}
