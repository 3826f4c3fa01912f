// Disassembles a method for people to read, and for the producer to follow. Nothing here decides a verdict.
import { MethodFlag } from "../../assembly/format/cap.js";
import { CapOp } from "../../assembly/format/cap-opcodes.js";
import type { ListingLine } from "../report/report.js";
import { Malformed, Reader, unlessMalformed } from "./reader.js";

/** Each operand is a letter and a size: u unsigned, s signed, p a pool index, b a branch. The first match counts. */
const OPERANDS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^b.push$/, "s1"],
  [/^s.push$/, "s2"],
  [/^iipush$/, "s4"],
  [/^(.load|.store|ret|newarray|dup_x|swap_x)$/, "u1"],
  [/^.inc$/, "u1 s1"],
  [/^.inc_w$/, "u1 s2"],
  [/^((if|goto).*_w|jsr)$/, "b2"],
  [/^(if|goto)/, "b1"],
  [/^invokeinterface$/, "u1 p2 u1"],
  [/^(checkcast|instanceof)$/, "u1 p2"],
  [/^...field_.(_this)?$/, "p1"],
  [/^(...field|...static|invoke|new$|anewarray)/, "p2"],
];

export function capMnemonic(op: number): string | undefined {
  return CapOp[op]?.toLowerCase();
}

/** The offset of a method's first instruction, for that of its header. */
export function codeStart(methods: Uint8Array, offset: number): number {
  return offset + ((methods[offset] ?? 0) & MethodFlag.Extended ? 4 : 2);
}

function signed(reader: Reader, size: number): number {
  const shift = 32 - 8 * size;
  return (reader.uint(size) << shift) >> shift;
}

/** `target` reads a branch offset of some size, and gives the pc that it leads to. */
function switchText(reader: Reader, mnemonic: string, target: (size: number) => number): string {
  const key = () => signed(reader, mnemonic.startsWith("i") ? 4 : 2);
  const otherwise = target(2);
  const low = mnemonic.includes("table") ? key() : undefined;
  const count = low === undefined ? reader.u16() : key() - low + 1;
  if (count < 0 || count > 0xffff) throw new Malformed("a switch has wrong bounds");
  const cases = reader.list(count, (index) => `${low === undefined ? key() : low + index}: ${target(2)}`);
  return [...cases, `default: ${otherwise}`].join(", ");
}

function instructionText(reader: Reader, poolText: (index: number) => string, targets: number[]): string {
  const pc = reader.at;
  const target = (size: number) => {
    const found = pc + signed(reader, size);
    targets.push(found);
    return found;
  };
  const op = reader.u8();
  const mnemonic = capMnemonic(op);
  if (mnemonic === undefined) return `0x${op.toString(16)}`;
  if (mnemonic.endsWith("switch")) return `${mnemonic} ${switchText(reader, mnemonic, target)}`;
  const formats = OPERANDS.find(([pattern]) => pattern.test(mnemonic))?.[1].split(" ") ?? [];
  const operands = formats.map(([kind, digit]) => {
    const size = Number(digit);
    if (kind === "p") return poolText(reader.uint(size));
    if (kind === "b") return target(size);
    return kind === "u" ? reader.uint(size) : signed(reader, size);
  });
  // A test for an array of primitives has no class.
  const hasUnusedIndex = formats.join(" ") === "u1 p2" && Number(operands[0]) >= 10 && Number(operands[0]) <= 13;
  return [mnemonic, ...(hasUnusedIndex ? operands.slice(0, 1) : operands)].join(" ");
}

export interface DecodedInstruction extends ListingLine {
  readonly next: number;
  readonly targets: readonly number[];
}

/** As many instructions as can be read. */
export function decodeInstructions(
  code: Uint8Array,
  poolText: (index: number) => string = String,
): DecodedInstruction[] {
  const instructions: DecodedInstruction[] = [];
  unlessMalformed(() => {
    for (const reader = new Reader(code); !reader.isAtEnd; ) {
      const targets: number[] = [];
      instructions.push({ pc: reader.at, text: instructionText(reader, poolText, targets), next: reader.at, targets });
    }
  });
  return instructions;
}

export function disassemble(code: Uint8Array, poolText: (index: number) => string): ListingLine[] {
  return decodeInstructions(code, poolText).map(({ pc, text }) => ({ pc, text }));
}
