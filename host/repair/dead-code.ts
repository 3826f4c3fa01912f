// Code that nothing leads to. A JVM type-checks it all the same, and no frame need exist with which it passes.
import type { Handler, Span } from "../classfile/class-file.js";
import { fallsThrough, type Instruction } from "../classfile/instructions.js";

/** The stretches that no path from pc 0 reaches, in order. Paths do not go on into a pc for which `isOpen` is false. */
export function deadSpans(
  instructions: readonly Instruction[],
  handlers: readonly Handler[],
  isOpen: (pc: number) => boolean = () => true,
): Span[] {
  const byPc = new Map(instructions.map((instruction) => [instruction.pc, instruction]));
  const unentered = new Set(handlers);
  const reached = new Set([0]);
  const reach = (pc: number) => isOpen(pc) && reached.add(pc);
  for (const pc of reached) {
    const instruction = byPc.get(pc);
    if (instruction === undefined) continue;
    if (fallsThrough(instruction.op)) reach(instruction.next);
    for (const target of instruction.targets) reach(target);
    for (const handler of unentered) {
      if (handler.start > pc || pc >= handler.end) continue;
      unentered.delete(handler);
      reach(handler.target);
    }
  }
  const spans: { start: number; end: number }[] = [];
  for (const { pc, next } of instructions) {
    if (reached.has(pc)) continue;
    const last = spans.at(-1);
    if (last?.end === pc) last.end = next;
    else spans.push({ start: pc, end: next });
  }
  return spans;
}

/** The handlers in the same order, each cut into the parts of its range that lie outside `dead`. */
export function handlersOutside(handlers: readonly Handler[], dead: readonly Span[]): Handler[] {
  return handlers.flatMap((handler) => {
    const parts: Handler[] = [];
    let start = handler.start;
    for (const span of dead) {
      if (span.end <= start || span.start >= handler.end) continue;
      if (span.start > start) parts.push({ ...handler, start, end: span.start });
      start = span.end;
    }
    const isUncut = start === handler.start;
    return isUncut || start < handler.end ? [...parts, { ...handler, start }] : parts;
  });
}
