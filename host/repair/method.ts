// Turns the inferred frames of one method into an edit of its Code attribute.
import { Type } from "../../assembly/format/types.js";
import type { ClassFile, Code, Member } from "../classfile/class-file.js";
import { decodeAll, isJsr } from "../classfile/instructions.js";
import type { StatedLabel } from "../format/frames.js";
import { deadSpans, handlersOutside } from "./dead-code.js";
import type { MethodEdit } from "./rewrite.js";
import { entryItems, itemsOf, type MapFrame } from "./stack-map.js";

export interface Proposal extends MethodEdit {
  /**
   * Inference stops at an instruction that breaks a rule. What lies only beyond it is blanked too, so that the checker
   * reports that instruction and not a missing frame. Such an edit changes the program, and must never be kept.
   */
  readonly blanksLiveCode: boolean;
}

export function proposeEdit(
  file: ClassFile,
  method: Member,
  code: Code,
  labels: readonly StatedLabel[],
  names: Uint8Array,
): Proposal {
  const instructions = decodeAll(file, code);
  const handlers = file.handlers(code);
  // No frame can hold a return address. Version 50 is verified without frames then, and later ones forbid jsr.
  if (instructions.some(({ op }) => isJsr(op))) {
    return { entry: [], frames: [], blanked: [], handlers, blanksLiveCode: false };
  }
  const unframed = new Set([
    ...instructions.flatMap(({ targets }) => targets),
    ...handlers.map(({ target }) => target),
  ]);
  for (const { pc } of labels) unframed.delete(pc);
  const dead = deadSpans(instructions, handlers);
  const blanked = unframed.size === 0 ? dead : deadSpans(instructions, handlers, (pc) => !unframed.has(pc));

  const frames = labels.map(({ pc, frame }): MapFrame => {
    const locals = itemsOf(frame.locals, file, names);
    while (locals.at(-1) === Type.Top) locals.pop();
    return { pc, locals, stack: itemsOf(frame.stack, file, names) };
  });
  for (const { start } of blanked) frames.push({ pc: start, locals: [], stack: ["java/lang/Throwable"] });
  return {
    entry: entryItems(file, method),
    frames: frames.sort((a, b) => a.pc - b.pc),
    blanked,
    handlers: handlersOutside(handlers, blanked),
    blanksLiveCode: JSON.stringify(blanked) !== JSON.stringify(dead),
  };
}
