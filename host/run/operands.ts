// What each instruction takes from the operand stack, restated from JVMS chapter 6 and not from the checker,
// so that each can catch the other's mistakes.
import { Op } from "../../assembly/format/opcodes.js";
import { Slot, slotOf, widthOf } from "./values.js";

export const TAG_BITS = 4;
export const TAG_MASK = (1 << TAG_BITS) - 1;

/** By mnemonic; the first match counts. `T` is the type that the mnemonic starts with, and `L` is a reference. */
const OPERANDS: readonly (readonly [RegExp, string])[] = [
  [/^.aload$/, "LI"],
  [/^.astore$/, "LIT"],
  [/^.(store(_\d)?|return|neg|2.)$/, "T"],
  [/^.(shl|shr|ushr)$/, "TI"],
  [/^.(add|sub|mul|div|rem|and|or|xor|cmp.?)$/, "TT"],
  [/^if_icmp/, "II"],
  [/^if_acmp/, "LL"],
  [/null$(?<!aconst_null)|^(arraylength|athrow|checkcast|instanceof|monitor.*|getfield)$/, "L"],
  [/^if|switch$|newarray$(?<!multianewarray)/, "I"],
];
const TYPE_LETTERS: Readonly<Record<string, string>> = { l: "J", f: "F", d: "D", a: "L" };

/** The descriptor letter of the type that an opcode's mnemonic starts with. */
export function typeLetter(op: Op): string {
  return TYPE_LETTERS[Op[op]?.charAt(0).toLowerCase() ?? ""] ?? "I";
}

/** The stack fits if its top tag word, under the mask, is the pattern. stack.ts draws a tag word. */
export interface Expectation {
  readonly mask: number;
  readonly pattern: number;
}

/** The tag word of the topmost of these operands. */
export function tagWord(slots: readonly Slot[]): number {
  const tags = slots.flatMap((slot) => (widthOf(slot) === 2 ? [slot, Slot.High] : [slot]));
  return tags.reduce((word: number, tag) => (word << TAG_BITS) | tag, 0);
}

export function expecting(descriptors: Iterable<string>): Expectation {
  const slots = Array.from(descriptors, slotOf);
  const width = slots.reduce((sum: number, slot) => sum + widthOf(slot), 0);
  return { mask: (1 << (TAG_BITS * width)) - 1, pattern: tagWord(slots) };
}

/** By opcode. The linker adds stores to fields. Calls and the untyped stack instructions check for themselves. */
export const EXPECTATIONS: readonly Expectation[] = Array.from({ length: Op.Jsr_w + 1 }, (_, op) => {
  const mnemonic = Op[op]?.toLowerCase() ?? "";
  if (mnemonic.startsWith("astore")) return { mask: TAG_MASK - 1, pattern: Slot.Reference };
  const operands = OPERANDS.find(([pattern]) => pattern.test(mnemonic))?.[1] ?? "";
  return expecting(operands.replaceAll("T", typeLetter(op)));
});
