// Assembles the instructions of one method, JCVM chapter 7. A branch names a label, perhaps with a distance: `L+1`.
import { PoolTag } from "../../../assembly/format/cap.js";
import { CapOp } from "../../../assembly/format/cap-opcodes.js";
import { u16, u32 } from "./bytes.js";
import { argumentWords, findClass, findMember, isStatic, type Member, need } from "./source.js";

const ARRAY_TYPES: Record<string, number> = { "[Z": 10, "[B": 11, "[S": 12, "[I": 13 };

export interface Code {
  readonly bytes: number[];
  /** The pcs of pool indexes, by their size. */
  readonly indexes: Record<1 | 2, number[]>;
  readonly handlers: { start: number; end: number; target: number; catchType: number }[];
  readonly labels: Map<string, number>;
  /** The pc of each line. */
  readonly lines: number[];
}

type PoolIndex = (tag: PoolTag, name: string) => number;

function poolTagFor(mnemonic: string, operands: readonly string[]): PoolTag | undefined {
  if (operands[1] === "super") return PoolTag.SuperMethod;
  if (mnemonic === "invokevirtual") return PoolTag.VirtualMethod;
  if (mnemonic.startsWith("invokes")) return PoolTag.StaticMethod;
  if (/^...static/.test(mnemonic)) return PoolTag.StaticField;
  if (/^...field/.test(mnemonic)) return PoolTag.InstanceField;
  return /^(new|anewarray)$/.test(mnemonic) ? PoolTag.Class : undefined;
}

function pass(method: Member, poolIndex: PoolIndex, known?: Map<string, number>): Code {
  const code: Code = { bytes: [], indexes: { 1: [], 2: [] }, handlers: [], labels: new Map(), lines: [] };
  const { bytes } = code;
  const labelAt = (word = "") => {
    const [, name = "", distance = 0] = /^(\w+)([+-]\d+)?$/.exec(word) ?? [];
    return known ? need(known.get(name), `the label ${word}`) + Number(distance) : 0;
  };
  /** A number stands for itself, to name an entry of the wrong kind. */
  const index = (size: 1 | 2, tag: PoolTag, name: string) => {
    code.indexes[size].push(bytes.length);
    bytes.push(...u16(/^\d/.test(name) ? Number(name) : poolIndex(tag, name)).slice(-size));
  };

  const operandsOf = (mnemonic: string, operands: string[], pc: number) => {
    const [first = "", ...rest] = operands;
    const branch = (word?: string) => u16(labelAt(word) - pc);
    const key = (word: string | number) => (mnemonic.startsWith("i") ? u32 : u16)(Number(word));
    const tag = poolTagFor(mnemonic, operands);
    if (tag) index(/^...field_.(_this)?$/.test(mnemonic) ? 1 : 2, tag, first);
    else if (mnemonic === "invokeinterface") {
      const [owner = "", name = ""] = first.split(".");
      const type = findClass(method.owner.home, owner);
      bytes.push(Number(rest[0] ?? argumentWords(findMember(type, name))));
      index(2, PoolTag.Class, owner);
      bytes.push(type.publicMethods.findIndex((each) => each.name === name));
    } else if (/^(checkcast|instanceof)$/.test(mnemonic)) {
      bytes.push(ARRAY_TYPES[first] ?? (first.startsWith("[") ? 14 : 0));
      if (first in ARRAY_TYPES) bytes.push(0, 0);
      else index(2, PoolTag.Class, first.replace("[", ""));
    } else if (mnemonic.endsWith("tableswitch")) {
      const [low = "", ...cases] = rest;
      bytes.push(...branch(first), ...key(low), ...key(Number(low) + cases.length - 1), ...cases.flatMap(branch));
    } else if (mnemonic.endsWith("lookupswitch")) {
      const pairs = rest
        .map((pair) => pair.split("="))
        .flatMap(([match = "", label]) => [...key(match), ...branch(label)]);
      bytes.push(...branch(first), ...u16(rest.length), ...pairs);
    } else if (/^(if|goto|jsr)/.test(mnemonic)) bytes.push(...branch(first).slice(/_w$|jsr/.test(mnemonic) ? 0 : 1));
    else if (/^(s.push|iipush)$/.test(mnemonic)) bytes.push(...key(first));
    else if (mnemonic.endsWith("inc_w")) bytes.push(Number(first), ...u16(Number(rest[0])));
    else bytes.push(...operands.map((word) => ARRAY_TYPES[word] ?? Number(word) & 0xff));
  };

  for (const [head = "", ...operands] of method.lines) {
    if (head.endsWith(":")) code.labels.set(head.slice(0, -1), bytes.length);
    else if (head === ".bytes") bytes.push(...operands.map(Number));
    else if (head === ".catch") {
      const [start = 0, end = 0, target = 0] = operands.slice(0, 3).map((word) => labelAt(word));
      const caught = operands[3] ?? "any";
      code.handlers.push({ start, end, target, catchType: caught === "any" ? 0 : poolIndex(PoolTag.Class, caught) });
    } else {
      const name = head.replace(/^./, (letter) => letter.toUpperCase()) as keyof typeof CapOp;
      code.lines.push(bytes.length);
      bytes.push(need(CapOp[name], `the instruction ${head}`));
      operandsOf(head, operands, bytes.length - 1);
    }
  }
  return code;
}

export function assembleCode(method: Member, poolIndex: PoolIndex): Code {
  return pass(method, poolIndex, pass(method, poolIndex).labels);
}

/** JCVM 6.10.4. */
export function methodHeader(method: Member): number[] {
  const limit = (word: string, usual: number) =>
    method.rest.includes(word) ? Number(method.rest[method.rest.indexOf(word) + 1]) : usual;
  const [stack, words, locals] = [limit("stack", 8), argumentWords(method), limit("locals", 4)];
  const flags = method.flags.has("abstract") && !isStatic(method) ? 0x40 : 0;
  return Math.max(stack, words, locals) > 15
    ? [0x80 | flags, stack, words, locals]
    : [flags | stack, (words << 4) | locals];
}
