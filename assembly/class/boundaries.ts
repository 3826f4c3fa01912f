// Where instructions start, as a bitmap in scratch. It covers a window of the code, so a long method is taken
// in several rounds, each of which answers only for the pcs in its window.

import { failAt } from "../core/fault";
import { reserveScratch } from "../core/pages";
import { clearWords, isBelow } from "../core/words";
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { Method } from "./method";

/** Fixed, so that the fuel a method needs does not depend on the arena. */
export const WINDOW = 2048;

class Window {
  static start: i32 = 0;
}

export function openWindow(start: i32): void {
  const size = ((min(Method.length, WINDOW) + 31) >> 5) << 2;
  reserveScratch(size);
  clearWords(Arena.Scratch, size);
  Window.start = start;
}

export function markStart(pc: i32): void {
  const bit = pc - Window.start;
  if (isBelow(bit, WINDOW))
    store<u8>(bit >> 3, <i32>load<u8>(bit >> 3, Arena.Scratch) | (1 << (bit & 7)), Arena.Scratch);
}

export function requireStart(pc: i32, fault: Fault): void {
  if (!isBelow(pc, Method.length)) failAt(fault, pc);
  const bit = pc - Window.start;
  if (isBelow(bit, WINDOW) && ((<i32>load<u8>(bit >> 3, Arena.Scratch) >> (bit & 7)) & 1) === 0) failAt(fault, pc);
}

/** A range of instructions: `end` is exclusive, and may be the end of the code. */
export function requireRange(start: i32, end: i32, fault: Fault): void {
  requireStart(start, fault);
  if (end !== Method.length) requireStart(end, fault);
}
