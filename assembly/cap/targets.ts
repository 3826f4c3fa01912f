// The pcs that an edge can lead to. The checker finds them itself, so the certificate need not list them. They are
// a bitmap over a window of the code, kept in slots after the locals; moving the window decodes the method again.
import { getSlot, localSlot, openSlots, setSlot } from "../core/slots";
import { isBelow } from "../core/words";
import { CapHandler } from "../format/cap";
import { CapOp } from "../format/cap-opcodes";
import { decode, Instruction, targetOf } from "./decode";
import { Method, pcAt } from "./method";

const WINDOW = 1024;
const WORD_SHIFT = 5;

class Window {
  static start: i32 = 0;
}

export function windowSlots(): i32 {
  return (min(Method.length, WINDOW - 1) >> WORD_SHIFT) + 1;
}

/** Makes room for the method's frame and window. */
export function openFrameAndWindow(): void {
  openSlots(Method.maxLocals + windowSlots(), Method.maxStack);
  Window.start = -WINDOW;
}

function wordFor(bit: i32): i32 {
  return localSlot(Method.maxLocals + (bit >> WORD_SHIFT));
}

function mark(pc: i32): void {
  const bit = pc - Window.start;
  if (isBelow(bit, WINDOW)) setSlot(wordFor(bit), getSlot(wordFor(bit)) | (1 << bit));
}

function moveWindow(start: i32): void {
  Window.start = start;
  for (let word = 0; word < windowSlots(); word++) setSlot(wordFor(word << WORD_SHIFT), 0);
  for (let handler = Method.handlers; handler < Method.handlersEnd; handler += CapHandler.Size) {
    mark(pcAt(handler + CapHandler.Target));
  }
  for (let pc = 0; pc < Method.length; pc = Instruction.next) {
    decode(pc);
    for (let number = 0; number < Instruction.targets; number++) mark(targetOf(pc, number));
    if (Instruction.op === CapOp.Jsr) mark(Instruction.next);
  }
}

/** For a pc inside the method. It may overwrite `Instruction`. */
export function isTarget(pc: i32): bool {
  if (!isBelow(pc - Window.start, WINDOW)) moveWindow(pc & -WINDOW);
  return ((getSlot(wordFor(pc - Window.start)) >> pc) & 1) !== 0;
}
