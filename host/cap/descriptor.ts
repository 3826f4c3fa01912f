// Reads the Descriptor component, JCVM 6.14: the only place where a CAP file gives types. None of it is trusted.
import { Component, EXTERNAL, NONE } from "../../assembly/format/cap.js";
import { ARRAY, CapType } from "../../assembly/format/cap-hints.js";
import { type CapFile, contentOf } from "./cap-file.js";
import type { PortableType } from "./linked.js";
import { Malformed, Reader } from "./reader.js";

export enum DescriptorAccess {
  Static = 0x08,
  Interface = 0x40,
  Constructor = 0x80,
}
export const ABSTRACT_CLASS = 0x80;

/** The nibbles of a type_descriptor, JCVM 6.9.1. Those below Reference are numbered as CapType's. */
const REFERENCE = 6;
const ARRAY_NIBBLE = 8;

/** The parameters and then the result, or one type for a field. */
export type Signature = readonly PortableType[];

export interface DescribedField {
  readonly isStatic: boolean;
  /** The offset in the static field image, or the token. */
  readonly place: number;
  readonly type: PortableType;
}

export interface DescribedMethod {
  readonly token: number;
  readonly access: number;
  readonly offset: number;
  readonly signature: Signature;
  readonly codeLength: number;
  readonly handlerCount: number;
  readonly firstHandler: number;
  /** The offset of its class. */
  readonly owner: number;
}

export interface DescribedClass {
  readonly token: number;
  readonly access: number;
  readonly offset: number;
  readonly fields: readonly DescribedField[];
  readonly methods: readonly DescribedMethod[];
}

export interface Descriptor {
  /** In the order of the Class component. */
  readonly classes: readonly DescribedClass[];
  /** Those of classes, in the order of the Method component. */
  readonly methods: readonly DescribedMethod[];
  /** Absent for a class. */
  readonly poolTypes: readonly (Signature | undefined)[];
}

function readSignature(types: Uint8Array, offset: number): Signature {
  const reader = new Reader(types, offset);
  const count = reader.u8();
  const nibbles = [...reader.bytes((count + 1) >> 1)].flatMap((byte) => [byte >> 4, byte & 15]).slice(0, count);
  const signature: PortableType[] = [];
  for (let nibble = nibbles.shift(); nibble !== undefined; nibble = nibbles.shift()) {
    const [kind, word] = [nibble & ~ARRAY_NIBBLE, nibble & ARRAY_NIBBLE ? ARRAY : 0];
    const isResult = nibbles.length === 0 && word === 0;
    if (kind === REFERENCE && nibbles.length >= 4) {
      signature.push({ word, reference: nibbles.splice(0, 4).reduce((high, low) => (high << 4) | low) });
    } else if (kind >= (isResult ? CapType.Void : CapType.Boolean) && kind < REFERENCE) {
      signature.push({ word: word | kind });
    } else throw new Malformed("a type is unknown");
  }
  if (count === 0) throw new Malformed("a type is empty");
  return signature;
}

function readField(reader: Reader, typeAt: (offset: number) => Signature): DescribedField {
  reader.u8();
  const isStatic = (reader.u8() & DescriptorAccess.Static) !== 0;
  const place = reader.uint(3) & (isStatic ? 0xffff : 0xff);
  const code = reader.u16();
  const primitive = code ^ EXTERNAL;
  const isPrimitive = primitive >= CapType.Boolean && primitive <= CapType.Int;
  const [type, ...others] = isPrimitive ? [{ word: primitive }] : typeAt(code);
  if (type === undefined || others.length > 0) throw new Malformed("a field has no single type");
  return { isStatic, place, type };
}

function readClass(reader: Reader, typeAt: (offset: number) => Signature): DescribedClass {
  const [token, access, offset] = [reader.u8(), reader.u8(), reader.u16()];
  const [interfaceCount, fieldCount, methodCount] = [reader.u8(), reader.u16(), reader.u16()];
  reader.bytes(2 * interfaceCount);
  const fields = reader.list(fieldCount, () => readField(reader, typeAt));
  const methods = reader.list(methodCount, () => ({
    token: reader.u8(),
    access: reader.u8(),
    offset: reader.u16(),
    signature: typeAt(reader.u16()),
    codeLength: reader.u16(),
    handlerCount: reader.u16(),
    firstHandler: reader.u16(),
    owner: offset,
  }));
  return { token, access, offset, fields, methods };
}

export function isInterface({ access }: DescribedClass): boolean {
  return (access & DescriptorAccess.Interface) !== 0;
}

/** Throws `Malformed`. */
export function readDescriptor(cap: CapFile): Descriptor {
  const content = contentOf(cap, Component.Descriptor);
  // The types follow the classes, so the first reading only finds them.
  const scout = new Reader(content);
  scout.list(scout.u8(), () => readClass(scout, () => [{ word: CapType.Top }]));
  const types = content.subarray(scout.at);
  const typeAt = (offset: number) => readSignature(types, offset);
  const poolTypes = scout.list(scout.u16(), () => scout.u16()).map((at) => (at === NONE ? undefined : typeAt(at)));

  const reader = new Reader(content);
  const byOffset = (a: { offset: number }, b: { offset: number }) => a.offset - b.offset;
  const classes = reader.list(reader.u8(), () => readClass(reader, typeAt)).sort(byOffset);
  const methods = classes.flatMap((entry) => (isInterface(entry) ? [] : entry.methods)).sort(byOffset);
  return { classes, methods, poolTypes };
}

/** What a DescriptorMismatch is about: one of these, or FirstPoolEntry plus the index of a pool entry. */
export enum Mismatch {
  Unreadable = 0,
  Size = 1,
  Classes = 2,
  Methods = 3,
  FirstPoolEntry = 16,
}
