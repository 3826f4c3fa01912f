// Where instructions start, as a bitmap in scratch. It covers a window of the code, so a long method is taken
// in several rounds, each of which answers only for the pcs in its window.

import { failAt } from "../core/fault";
import { Memory, reserveScratch, scratchLimit } from "../core/pages";
import { clearWords, isBelow } from "../core/words";
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { Instruction } from "./decode";
import { Method } from "./method";

export class Window {
  static start: i32 = 0;
  static end: i32 = 0;
  /** The first instruction at or after the window's end, once the window is marked. */
  static next: i32 = 0;
}

/** Opens as large a window as the arena allows. */
export function openWindow(start: i32): void {
  const size = min(((Method.length - start + 31) >> 5) << 2, scratchLimit(Memory.ram));
  reserveScratch(size);
  clearWords(Arena.Scratch, size);
  Window.start = start;
  Window.end = start + (size << 3);
}

/** Marks the instruction last decoded, which must not lie before the window. */
export function markStart(pc: i32): void {
  if (pc >= Window.end) return;
  Window.next = Instruction.next;
  const bit = pc - Window.start;
  store<u8>(bit >> 3, <i32>load<u8>(bit >> 3, Arena.Scratch) | (1 << (bit & 7)), Arena.Scratch);
}

export function requireStart(pc: i32, fault: Fault): void {
  if (!isBelow(pc, Method.length)) failAt(fault, pc);
  const bit = pc - Window.start;
  if (bit >= 0 && pc < Window.end && ((<i32>load<u8>(bit >> 3, Arena.Scratch) >> (bit & 7)) & 1) === 0)
    failAt(fault, pc);
}

/** A range of instructions: `end` is exclusive, and may be the end of the code. */
export function requireRange(start: i32, end: i32, fault: Fault): void {
  requireStart(start, fault);
  if (end !== Method.length) requireStart(end, fault);
}
