// Class records and their indexes, as both certificates and platform images hold them.
// assembly/format/hints.ts draws them.
import { Tag } from "../../assembly/format/classfile.js";
import { CLASS_KEY_SIZE, HASH_MULTIPLIER, MEMBER_KEY_SIZE, RecordField } from "../../assembly/format/hints.js";
import type { ClassFile, Member } from "../classfile/class-file.js";
import type { ConstantPool } from "../classfile/pool.js";
import { decodeModifiedUtf8, viewOf } from "../load/bytes.js";
import type { ByteWriter } from "./byte-writer.js";

export interface IndexEntry {
  readonly key: number;
  readonly value: number;
}

function hashBytes(seed: number, bytes: Uint8Array, start: number, end: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = Math.imul(hash + (bytes[at] as number), HASH_MULTIPLIER);
  return hash;
}

function hashUtf8(seed: number, pool: ConstantPool, index: number): number {
  if (pool.tag(index) !== Tag.Utf8) return seed;
  const start = pool.body(index) + 2;
  return hashBytes(seed, pool.bytes, start, start + pool.reference(index, 0));
}

export function hashName(name: Uint8Array): number {
  return hashBytes(0, name, 0, name.length);
}

export function classKey(name: Uint8Array): number {
  return hashName(name) >>> (32 - 8 * CLASS_KEY_SIZE);
}

export function memberKey({ pool }: ClassFile, member: Member): number {
  return hashUtf8(hashUtf8(0, pool, member.name), pool, member.descriptor) >>> (32 - 8 * MEMBER_KEY_SIZE);
}

export function sortIndex(entries: IndexEntry[]): IndexEntry[] {
  return entries.sort((a, b) => a.key - b.key || a.value - b.value);
}

export function writeIndex(out: ByteWriter, entries: readonly IndexEntry[], keySize: number, valueSize: number): void {
  for (const { key, value } of entries) {
    out.uint(keySize, key);
    out.uint(valueSize, value);
  }
}

export function nameBytes(file: ClassFile, classIndex: number): Uint8Array {
  return file.pool.utf8(file.pool.classNameIndex(classIndex));
}

/** Writes a record up to the end of its name, with its superclass link left for later. Returns its offset. */
export function writeRecord(out: ByteWriter, file: ClassFile, traits: number, rank: number, members: number): number {
  const record = out.reserve(RecordField.Name);
  out.set(record + RecordField.Access, 2, file.access);
  out.set(record + RecordField.Traits, 1, traits);
  out.set(record + RecordField.Rank, 2, rank);
  out.set(record + RecordField.MemberCount, 3, members);
  out.text(nameBytes(file, file.thisClass));
  return record;
}

/** The u16 length and the bytes at `offset`, decoded. */
export function readText(bytes: Uint8Array, offset: number): string | undefined {
  if (offset < 0 || offset + 2 > bytes.length) return undefined;
  return decodeModifiedUtf8(bytes, offset + 2, offset + 2 + viewOf(bytes).getUint16(offset));
}

export function readUint(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let at = offset; at < offset + size; at++) value = value * 256 + (bytes[at] ?? 0);
  return value;
}

/** JVMS 4.4.7. */
export function encodeModifiedUtf8(text: string): Uint8Array {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0 && unit < 0x80) bytes.push(unit);
    else if (unit < 0x800) bytes.push(0xc0 | (unit >> 6), 0x80 | (unit & 0x3f));
    else bytes.push(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  }
  return Uint8Array.from(bytes);
}
