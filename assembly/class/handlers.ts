// The edges from an instruction to its handlers, JVMS 4.10.1.6. They need checking again only when a range starts, or
// the locals change inside one. So that a long table is not read each time, it is cut into groups. Each has an alarm
// in scratch, a u16: before that pc none of its ranges holds, so the group is passed over.
//
//   scratch: | live frame | carried frames -> | alarms |
//
// Alarms only save reading. A group whose alarm has no room, or was overwritten by a carried frame, is always read.

import { spend } from "../core/fault";
import { Frame } from "../core/frame";
import { Memory, reserveScratch, scratchLimit } from "../core/pages";
import { u16At } from "../core/read";
import { clearWords } from "../core/words";
import { Arena } from "../format/abi";
import { HandlerInfo, MAX_CODE_LENGTH } from "../format/classfile";
import { CARRIED_BESIDE_ALARMS, FEW_HANDLERS } from "../format/hints";
import { Carried, firstCarried } from "./carried";
import { followEdge } from "./edges";
import { Method } from "./method";
import { classType, THROWABLE } from "./types";

const GROUP_BITS = 7;
const SMALLEST_GROUP = 8;
const ALARM_SIZE = 2;
const ALARMS_SIZE = ALARM_SIZE << GROUP_BITS;

class Handlers {
  /** The arena address after the last alarm. */
  static alarmsEnd: i32 = 0;
  /** Where the table was last read. The alarms and the two pcs below hold from there on. */
  static pc: i32 = 0;
  /** No range starts after `pc` and before this. */
  static quietUntil: i32 = 0;
  /** The ranges that hold `pc` have all ended here. */
  static heldUntil: i32 = 0;
}

function firstAlarm(): i32 {
  return firstCarried() + CARRIED_BESIDE_ALARMS;
}

/** Starts a method, once its live frame has room. */
export function openHandlers(): void {
  Handlers.pc = MAX_CODE_LENGTH;
  Handlers.alarmsEnd = 0;
  if (Method.handlerCount <= FEW_HANDLERS) return;
  Handlers.alarmsEnd = min(firstAlarm() + ALARMS_SIZE, Arena.Scratch + scratchLimit(Memory.ram));
  reserveScratch(Handlers.alarmsEnd - Arena.Scratch);
}

function isKept(alarm: i32): bool {
  return alarm >= Carried.highest && alarm < Handlers.alarmsEnd;
}

export function catchType(handler: i32): i32 {
  const index = u16At(handler + HandlerInfo.CatchType);
  return index ? classType(index) : THROWABLE;
}

/** Follows the edges of the handlers from `handler` up to `groupEnd`, and returns their alarm. */
function checkGroup(pc: i32, handler: i32, groupEnd: i32): i32 {
  let alarm = MAX_CODE_LENGTH;
  for (; handler < groupEnd; handler += HandlerInfo.Size) {
    const end = u16At(handler + HandlerInfo.End);
    if (end <= pc) continue;
    const start = u16At(handler + HandlerInfo.Start);
    alarm = min(alarm, start);
    if (start > pc) {
      Handlers.quietUntil = min(Handlers.quietUntil, start);
    } else {
      Handlers.heldUntil = max(Handlers.heldUntil, end);
      followEdge(u16At(handler + HandlerInfo.Target), catchType(handler));
    }
  }
  return alarm;
}

export function checkHandlers(pc: i32): void {
  // The pc falls at the start of a method, and where code is taken again for another caller of a subroutine.
  if (pc < Handlers.pc) {
    const kept = max(firstAlarm(), Carried.highest);
    clearWords(kept, Handlers.alarmsEnd - kept);
  } else if (pc < Handlers.quietUntil && !(Frame.changed && pc < Handlers.heldUntil)) {
    return;
  }
  Handlers.pc = pc;
  Handlers.quietUntil = MAX_CODE_LENGTH;
  Handlers.heldUntil = 0;
  const groupSize = ((Method.handlerCount >> GROUP_BITS) + SMALLEST_GROUP) * HandlerInfo.Size;
  let alarm = firstAlarm();
  for (let group = Method.handlers; group < Method.attributes; group += groupSize) {
    spend(1);
    if (isKept(alarm) && pc < <i32>load<u16>(alarm)) {
      Handlers.quietUntil = min(Handlers.quietUntil, <i32>load<u16>(alarm));
    } else {
      const next = checkGroup(pc, group, min(group + groupSize, Method.attributes));
      if (isKept(alarm)) store<u16>(alarm, next);
    }
    alarm += ALARM_SIZE;
  }
  Frame.changed = false;
}
