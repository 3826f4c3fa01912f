/** Mutations of the bytecode itself. None moves an instruction far, so offsets elsewhere stay meaningful. */
import { words } from "../assembler/bytes.js";
import { fixedLength, MNEMONICS, opcodeOf, type Shape, shapeOf } from "../assembler/opcodes.js";
import { TAGS } from "../assembler/pool.js";
import { type Mutation, nearbyDescriptor, someClass, someIndex, someMemberName, somePc } from "./choices.js";
import { addConstant, addText, type ClassModel, codeOf, setWord, textAt } from "./model.js";
import { NothingToPick, type Random } from "./random.js";
import { switchTableStart } from "./read.js";

const NOP = 0;
const OPCODES = [...MNEMONICS.keys()];
const ONE_BYTE_OPCODES = OPCODES.filter((opcode) => fixedLength(opcode) === 1);

/** Instructions that are easily mistaken for one another. */
const FAMILIES = [
  /^(aload_\d|aconst_null|dup)$/,
  /load_\d$/,
  /store_\d$|^pop2?$/,
  /const_/,
  /^.aload$/,
  /^.astore$/,
  /^(pop|dup|swap)/,
  /^[ilfd](add|sub|mul|div|rem|sh.|ushr|and|or|xor|cmp.?)$/,
  /^[ilfd](2.|neg)$/,
  /return$|^athrow$/,
  /^(monitor.*|pop|athrow|arraylength)$/,
  /^invoke(virtual|special|static)$/,
  /^(goto|jsr)$/,
].map((pattern) => OPCODES.filter((opcode) => pattern.test(MNEMONICS[opcode] ?? "")));

/** A random instruction of the class, of one of the shapes if any are given. */
function pickInstruction(model: ClassModel, random: Random, ...shapes: Shape[]) {
  const sites = codeOf(model).flatMap((code) =>
    code.instructions
      .filter(({ opcode, pc, length }) => pc + length <= code.bytes.length && matches(opcode, shapes))
      .map((instruction) => ({ code, ...instruction })),
  );
  return random.pick(sites);
}

const matches = (opcode: number, shapes: Shape[]) => shapes.length === 0 || shapes.includes(shapeOf(opcode));

/** Points one instruction at a copy of its member reference with one part changed. */
function changeMember(model: ClassModel, random: Random): void {
  const { code, pc } = pickInstruction(model, random, "field", "method", "interfaceMethod", "callSite");
  const reference = model.pool[code.bytes.readUInt16BE(pc + 1)];
  if (reference?.body.length !== 4) throw new NothingToPick();
  const nameAndType = model.pool[reference.body.readUInt16BE(2)];
  if (nameAndType?.tag !== TAGS.nameandtype) throw new NothingToPick();
  let { tag } = reference;
  let owner = reference.body.readUInt16BE(0);
  let name = nameAndType.body.readUInt16BE(0);
  let descriptor = nameAndType.body.readUInt16BE(2);
  const part = random.pick(["owner", "owner", "descriptor", "descriptor", "descriptor", "name", "tag"]);
  if (part === "owner") owner = someClass(model, random);
  else if (part === "name") name = addText(model, someMemberName(model, random));
  else if (part === "tag") tag = tag === TAGS.method ? TAGS.imethod : TAGS.method;
  else descriptor = addText(model, nearbyDescriptor(model, random, textAt(model.pool, descriptor)));
  const changed = addConstant(model, TAGS.nameandtype, words(name, descriptor));
  setWord(code.bytes, pc + 1, addConstant(model, tag, words(owner, changed)));
}

export const INSTRUCTION_MUTATIONS: readonly Mutation[] = [
  {
    name: "related opcode",
    weight: 14,
    apply(model, random) {
      const { code, pc, opcode } = pickInstruction(model, random);
      const sameShape = OPCODES.filter((other) => shapeOf(other) === shapeOf(opcode));
      const family = random.pick([sameShape, ...FAMILIES.filter((members) => members.includes(opcode))]);
      code.bytes[pc] = random.pick(family.filter((other) => other !== opcode));
    },
  },
  {
    name: "any opcode",
    weight: 2,
    apply(model, random) {
      const { code, pc } = pickInstruction(model, random);
      code.bytes[pc] = random.chance(0.1) ? opcodeOf("wide") : random.below(random.chance(0.8) ? 204 : 256);
    },
  },
  {
    name: "replaced instruction",
    weight: 5,
    apply(model, random) {
      const { code, pc, length } = pickInstruction(model, random);
      const likely = ["nop", "nop", "pop", "dup", "aconst_null", "iconst_0", "aload_0", "athrow"].map(opcodeOf);
      code.bytes.fill(NOP, pc, pc + length);
      code.bytes[pc] = random.pick(random.chance(0.7) ? likely : ONE_BYTE_OPCODES);
    },
  },
  {
    name: "swapped instructions",
    weight: 3,
    apply(model, random) {
      const { code, pc, length } = pickInstruction(model, random);
      const next = random.pick(code.instructions.filter((other) => other.pc === pc + length));
      const first = Buffer.from(code.bytes.subarray(pc, next.pc));
      code.bytes.copyWithin(pc, next.pc, next.pc + next.length);
      first.copy(code.bytes, pc + next.length);
    },
  },
  {
    name: "local index",
    weight: 4,
    apply(model, random) {
      const { code, pc } = pickInstruction(model, random, "local", "increment");
      code.bytes[pc + 1] = random.below(code.maxLocals + 1);
    },
  },
  {
    name: "branch target",
    weight: 6,
    apply(model, random) {
      const { code, pc } = pickInstruction(model, random, "branch");
      const frames = code.attributes.flatMap((attribute) => attribute.frames ?? []);
      const current = pc + code.bytes.readInt16BE(pc + 1);
      const target = frames.length > 0 && random.chance(0.7) ? random.pick(frames).pc : somePc(code, random, current);
      setWord(code.bytes, pc + 1, target - pc);
    },
  },
  {
    name: "switch table",
    weight: 3,
    apply(model, random) {
      const { code, pc, length } = pickInstruction(model, random, "tableswitch", "lookupswitch");
      const table = switchTableStart(pc);
      const field = table + 4 * random.below((pc + length - table) / 4);
      const current = code.bytes.readInt32BE(field);
      if (table > pc + 1 && random.chance(0.2)) code.bytes[pc + 1] = 1;
      else if (random.chance(0.5)) code.bytes.writeInt32BE((current + random.nudge()) | 0, field);
      else code.bytes.writeInt32BE((somePc(code, random, pc + current) - pc) | 0, field);
    },
  },
  {
    name: "pool operand",
    weight: 6,
    apply(model, random) {
      const shapes: Shape[] = ["narrowConstant", "constant", "field", "method", "interfaceMethod", "callSite", "class"];
      const { code, pc, length } = pickInstruction(model, random, ...shapes);
      if (length === 2) code.bytes[pc + 1] = someIndex(model, random, code.bytes.readUInt8(pc + 1));
      else setWord(code.bytes, pc + 1, someIndex(model, random, code.bytes.readUInt16BE(pc + 1)));
    },
  },
  {
    name: "class operand",
    weight: 4,
    apply(model, random) {
      const { code, pc } = pickInstruction(model, random, "class", "dimensions");
      setWord(code.bytes, pc + 1, someClass(model, random));
    },
  },
  { name: "member operand", weight: 12, apply: changeMember },
  {
    name: "immediate operand",
    weight: 2,
    apply(model, random) {
      const shapes: Shape[] = ["arrayType", "dimensions", "interfaceMethod", "callSite", "wide"];
      const { code, pc, length } = pickInstruction(model, random, ...shapes);
      const at = pc + random.between(Math.min(3, length - 1), length - 1);
      code.bytes[at] = code.bytes.readUInt8(at) + random.nudge();
    },
  },
  {
    name: "code length",
    weight: 2,
    apply(model, random) {
      const code = random.pick(codeOf(model));
      const tail = Buffer.from([random.pick([NOP, opcodeOf("athrow"), random.pick(OPCODES)])]);
      code.bytes = random.chance(0.5) ? code.bytes.subarray(0, -1) : Buffer.concat([code.bytes, tail]);
    },
  },
];
