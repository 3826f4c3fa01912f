// Random access to a constant pool through the certificate's pool hints, which load-pool.ts checks.

import { failAt, failWith } from "../core/fault";
import { byteAt, i32At, u16At, uintAt } from "../core/read";
import { isBelow } from "../core/words";
import { Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { BlockField, Kind, POOL_GROUP, POOL_GROUP_SHIFT, Shape } from "../format/hints";
import { blockOf, memberIndexEnd, offsetSize } from "./records";
import { shapeOf } from "./strings";

/** The pool in use: the unit's, except while another class's members are compared. */
export class Pool {
  static record: i32 = 0;
  static classStart: i32 = 0;
  static hints: i32 = 0;
  static count: i32 = 0;
  static offsetSize: i32 = 0;
}

export function usePool(record: i32): void {
  if (record === Pool.record) return;
  Pool.record = 0;
  Pool.classStart = i32At(blockOf(record) + BlockField.ClassAddress);
  Pool.count = u16At(blockOf(record) + BlockField.PoolCount);
  Pool.offsetSize = offsetSize(record);
  Pool.hints = memberIndexEnd(record);
  Pool.record = record;
}

export function groupOf(index: i32): i32 {
  return Pool.hints + (index >> POOL_GROUP_SHIFT) * (POOL_GROUP + Pool.offsetSize);
}

export function groupStart(group: i32): i32 {
  return Pool.classStart + uintAt(group + POOL_GROUP, Pool.offsetSize);
}

export function kindAt(index: i32): i32 {
  return isBelow(index, Pool.count) ? byteAt(groupOf(index) + (index & (POOL_GROUP - 1))) : Tag.Unusable;
}

// JVMS 4.4: the tags whose entries take 3, 4, 5 and 9 bytes, each as a set of bits.
const ONE_INDEX = (1 << Tag.Class) | (1 << Tag.String) | (1 << Tag.MethodType);
const HANDLE = 1 << Tag.MethodHandle;
const ONE_WORD =
  (1 << Tag.Integer) |
  (1 << Tag.Float) |
  (1 << Tag.Fieldref) |
  (1 << Tag.Methodref) |
  (1 << Tag.InterfaceMethodref) |
  (1 << Tag.NameAndType) |
  (1 << Tag.Dynamic) |
  (1 << Tag.InvokeDynamic);
const TWO_WORDS = (1 << Tag.Long) | (1 << Tag.Double);

/** The size of an entry other than Utf8, with its tag; 0 for an unknown tag. */
export function entrySize(tag: i32): i32 {
  const bit = tag < 32 ? 1 << tag : 0;
  return bit & ONE_WORD ? 5 : bit & ONE_INDEX ? 3 : bit & TWO_WORDS ? 9 : bit & HANDLE ? 4 : 0;
}

/** The address just after an entry's tag. For a Utf8 entry that is its text. `Pool.count` gives the pool's end. */
export function entryAt(index: i32): i32 {
  const group = groupOf(index);
  let address = groupStart(group) + 1;
  let before = index & (POOL_GROUP - 1);
  for (let kinds = before ? i32At(group) : 0; before > 0; before--) {
    const kind = kinds >>> 24;
    address += kind >= Kind.Text ? 3 + u16At(address) : entrySize(kind);
    kinds <<= 8;
  }
  return address;
}

/** The pool index that stands at `offset` in an entry. */
export function indexIn(index: i32, offset: i32): i32 {
  return u16At(entryAt(index) + offset);
}

/** Returns the entry's kind. Its tag must be one of `tags`, a set of bits. */
export function requireTags(index: i32, tags: i32): i32 {
  const kind = kindAt(index);
  const tag = kind >= Kind.Text ? Tag.Utf8 : kind;
  if (((tags >> tag) & 1) === 0) failWith(Fault.BadPoolReference, tags, tag, index);
  return kind;
}

export function requireTag(index: i32, tag: Tag): i32 {
  requireTags(index, 1 << tag);
  return index;
}

/** Returns the entry's kind. */
export function requireUtf8(index: i32): i32 {
  return requireTags(index, 1 << Tag.Utf8);
}

/** Returns the entry's kind. */
export function requireShape(index: i32, shape: Shape): i32 {
  const kind = requireUtf8(index);
  if ((shapeOf(kind) & shape) === 0)
    failAt(shape === Shape.FieldDescriptor ? Fault.BadDescriptor : Fault.BadName, index);
  return kind;
}

/** Returns the entry's kind. */
export function requireMethodDescriptor(index: i32): i32 {
  const kind = requireUtf8(index);
  if (kind < Kind.MethodDescriptor) failAt(Fault.BadDescriptor, index);
  return kind;
}

export function wordAt(index: i32): Word {
  const word = kindAt(index) - Kind.Word;
  return isBelow(word, Word.Count) ? word : Word.None;
}

/** The text that a Class entry names. */
export function classNameAt(index: i32): i32 {
  return entryAt(indexIn(index, 0));
}

/** The Utf8 indices of the name and descriptor that a field, method or dynamic entry refers to. */
export class Named {
  static owner: i32 = 0;
  static name: i32 = 0;
  static descriptor: i32 = 0;
}

export function readNamed(index: i32): void {
  const entry = entryAt(index);
  Named.owner = u16At(entry);
  const pair = entryAt(requireTag(u16At(entry + 2), Tag.NameAndType));
  Named.name = u16At(pair);
  Named.descriptor = u16At(pair + 2);
}
