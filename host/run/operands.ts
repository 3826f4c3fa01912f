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

export function expecting(descriptors: Iterable<string>): Expectation {
  let [mask, pattern] = [0, 0];
  for (const descriptor of descriptors) {
    const slot = slotOf(descriptor);
    for (const tag of widthOf(slot) === 2 ? [slot, Slot.High] : [slot]) {
      mask = (mask << TAG_BITS) | TAG_MASK;
      pattern = (pattern << TAG_BITS) | tag;
    }
  }
  return { mask, pattern };
}

/** By opcode. Calls, stores to fields and the untyped stack instructions are checked where they are carried out. */
export const EXPECTATIONS: readonly Expectation[] = Array.from({ length: Op.Jsr_w + 1 }, (_, op) => {
  const mnemonic = Op[op]?.toLowerCase() ?? "";
  if (mnemonic.startsWith("astore")) return { mask: TAG_MASK - 1, pattern: Slot.Reference };
  const operands = OPERANDS.find(([pattern]) => pattern.test(mnemonic))?.[1] ?? "";
  return expecting(operands.replaceAll("T", typeLetter(op)));
});
