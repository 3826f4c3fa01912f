/** A class file as plain mutable data. `read.ts` makes one from a sound class; `write.ts` writes whatever it holds. */
import { ByteWriter, words } from "../assembler/bytes.js";
import { TAGS } from "../assembler/pool.js";

/** Tag 0 with an empty body stands for index 0 and for the slot after a long or double. */
export interface Constant {
  tag: number;
  /** What follows the tag. */
  body: Buffer;
}

export interface FrameType {
  tag: number;
  /** The pool index of an object type, or the pc of an uninitialised one. */
  operand: number;
}

export const OBJECT_TYPE = 7;
export const UNINITIALIZED_TYPE = 8;

export interface Frame {
  pc: number;
  full: boolean;
  chopped: number;
  /** All the locals of a full frame; otherwise those appended. */
  locals: FrameType[];
  stack: FrameType[];
}

export interface Handler {
  start: number;
  end: number;
  target: number;
  type: number;
}

export interface Code {
  maxStack: number;
  maxLocals: number;
  bytes: Buffer;
  /** The instructions as they were read, whatever has been written over them since. */
  instructions: { pc: number; opcode: number; length: number }[];
  handlers: Handler[];
  attributes: Attribute[];
}

export interface Attribute {
  name: number;
  /** Written when neither `code` nor `frames` is present. */
  data: Buffer;
  code?: Code;
  frames?: Frame[];
  /** Added to the true length. */
  lengthError: number;
}

export interface Member {
  flags: number;
  name: number;
  descriptor: number;
  attributes: Attribute[];
}

export interface ClassModel {
  minor: number;
  major: number;
  pool: Constant[];
  flags: number;
  thisClass: number;
  superclass: number;
  interfaces: number[];
  fields: Member[];
  methods: Member[];
  attributes: Attribute[];
}

/** A Utf8 entry with one character per byte, so that any bytes survive; empty for other entries. */
export function textAt(pool: readonly Constant[], index: number): string {
  const entry = pool[index];
  return entry?.tag === TAGS.utf8 ? entry.body.toString("latin1", 2) : "";
}

export function textBody(text: string): Buffer {
  return Buffer.from(new ByteWriter().u2(text.length).raw(Buffer.from(text, "latin1")).finish());
}

export function addConstant(model: ClassModel, tag: number, body: Uint8Array): number {
  return model.pool.push({ tag, body: Buffer.from(body) }) - 1;
}

export const addText = (model: ClassModel, text: string) => addConstant(model, TAGS.utf8, textBody(text));

export const addClass = (model: ClassModel, name: string) =>
  addConstant(model, TAGS.class, words(addText(model, name)));

export function indicesOf(model: ClassModel, ...tags: number[]): number[] {
  return [...model.pool.keys()].filter((index) => tags.includes(model.pool[index]?.tag ?? 0));
}

export function codeOf(model: ClassModel): Code[] {
  return model.methods.flatMap((method) => method.attributes.flatMap(({ code }) => code ?? []));
}

/** The attribute lists of the class, its members and their code. */
export function attributeLists(model: ClassModel): Attribute[][] {
  return [model, ...model.fields, ...model.methods, ...codeOf(model)].map((owner) => owner.attributes);
}

export function attributesNamed(model: ClassModel, ...names: string[]): Attribute[] {
  return attributeLists(model)
    .flat()
    .filter(({ name }) => names.includes(textAt(model.pool, name)));
}

/** Stores a two-byte field, wrapping as the hardware would. */
export function setWord(bytes: Buffer, offset: number, value: number): void {
  bytes.writeUInt16BE(value & 0xffff, offset);
}
