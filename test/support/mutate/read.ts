import { fixedLength, opcodeOf, shapeOf } from "../assembler/opcodes.js";
import { TAGS } from "../assembler/pool.js";
import {
  type Attribute,
  type ClassModel,
  type Code,
  type Constant,
  type Frame,
  type FrameType,
  type Member,
  OBJECT_TYPE,
  textAt,
} from "./model.js";

class Reader {
  private position = 0;

  constructor(private readonly bytes: Buffer) {}

  u1 = () => this.bytes.readUInt8(this.advance(1));
  u2 = () => this.bytes.readUInt16BE(this.advance(2));
  u4 = () => this.bytes.readUInt32BE(this.advance(4));
  peekU2 = () => this.bytes.readUInt16BE(this.position);

  take(length: number): Buffer {
    return this.bytes.subarray(this.advance(length), this.position);
  }

  list<T>(read: () => T, count = this.u2()): T[] {
    return Array.from({ length: count }, read);
  }

  private advance(length: number): number {
    this.position += length;
    return this.position - length;
  }
}

/** Reads a well-formed class. The model shares nothing with `bytes`. */
export function readClass(bytes: Uint8Array): ClassModel {
  const input = new Reader(Buffer.from(bytes));
  input.u4();
  const minor = input.u2();
  const major = input.u2();
  const pool = readPool(input);
  const readMember = (): Member => ({
    flags: input.u2(),
    name: input.u2(),
    descriptor: input.u2(),
    attributes: readAttributes(input, pool),
  });
  return {
    minor,
    major,
    pool,
    flags: input.u2(),
    thisClass: input.u2(),
    superclass: input.u2(),
    interfaces: input.list(input.u2),
    fields: input.list(readMember),
    methods: input.list(readMember),
    attributes: readAttributes(input, pool),
  };
}

/** The size of what follows each tag but Utf8's. */
export function bodySize(tag: number): number {
  if (tag === TAGS.long || tag === TAGS.double) return 8;
  if (tag === TAGS.class || tag === TAGS.string || tag === TAGS.methodtype) return 2;
  return tag === TAGS.handle ? 3 : 4;
}

function readPool(input: Reader): Constant[] {
  const unusable = (): Constant => ({ tag: 0, body: Buffer.alloc(0) });
  const pool = [unusable()];
  for (const count = input.u2(); pool.length < count; ) {
    const tag = input.u1();
    pool.push({ tag, body: input.take(tag === TAGS.utf8 ? 2 + input.peekU2() : bodySize(tag)) });
    if (tag === TAGS.long || tag === TAGS.double) pool.push(unusable());
  }
  return pool;
}

function readAttributes(input: Reader, pool: Constant[]): Attribute[] {
  return input.list(() => {
    const attribute: Attribute = { name: input.u2(), data: input.take(input.u4()), lengthError: 0 };
    const name = textAt(pool, attribute.name);
    if (name === "Code") attribute.code = readCode(new Reader(attribute.data), pool);
    if (name === "StackMapTable") attribute.frames = readFrames(new Reader(attribute.data));
    return attribute;
  });
}

function readCode(input: Reader, pool: Constant[]): Code {
  const maxStack = input.u2();
  const maxLocals = input.u2();
  const bytes = input.take(input.u4());
  const handlers = input.list(() => ({ start: input.u2(), end: input.u2(), target: input.u2(), type: input.u2() }));
  const instructions: Code["instructions"] = [];
  for (let pc = 0; pc < bytes.length; ) {
    const length = instructionLength(bytes, pc);
    instructions.push({ pc, opcode: bytes.readUInt8(pc), length });
    pc += length;
  }
  return { maxStack, maxLocals, bytes, instructions, handlers, attributes: readAttributes(input, pool) };
}

/** Where the switch at `pc` keeps its default offset. */
export const switchTableStart = (pc: number) => (pc + 4) & ~3;

function instructionLength(code: Buffer, pc: number): number {
  const opcode = code.readUInt8(pc);
  const table = switchTableStart(pc);
  switch (shapeOf(opcode)) {
    case "wide":
      return code[pc + 1] === opcodeOf("iinc") ? 6 : 4;
    case "tableswitch":
      return table + 12 + 4 * (code.readInt32BE(table + 8) - code.readInt32BE(table + 4) + 1) - pc;
    case "lookupswitch":
      return table + 8 + 8 * code.readInt32BE(table + 4) - pc;
    default:
      return fixedLength(opcode);
  }
}

/** JVMS 4.7.4. */
function readFrames(input: Reader): Frame[] {
  const readType = (): FrameType => {
    const tag = input.u1();
    return { tag, operand: tag >= OBJECT_TYPE ? input.u2() : 0 };
  };
  let pc = -1;
  return input.list(() => {
    const kind = input.u1();
    pc += 1 + (kind < 128 ? kind % 64 : input.u2());
    if (kind === 255) return { pc, full: true, chopped: 0, locals: input.list(readType), stack: input.list(readType) };
    return {
      pc,
      full: false,
      chopped: kind >= 248 ? Math.max(251 - kind, 0) : 0,
      locals: input.list(readType, Math.max(kind - 251, 0)),
      stack: kind >= 64 && kind <= 247 ? [readType()] : [],
    };
  });
}
