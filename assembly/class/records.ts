// The class table: the certificate's records for the code's classes, and the platform image's for the device's.
// No record of the certificate is relied on until load.ts has checked them all.

import { failWith } from "../core/fault";
import { byteAt, hashBytes, i32At, sameBytes, u16At, uintAt } from "../core/read";
import { Fault } from "../format/faults";
import {
  BlockField,
  BY_NAME,
  CLASS_ENTRY_SIZE,
  CLASS_KEY_SIZE,
  COMMON_CLASSES,
  FILTER_SIZE,
  FilterShift,
  MEMBER_KEY_SIZE,
  PREFIX_LENGTH,
  RecordField,
  Trait,
} from "../format/hints";
import { PLATFORM } from "../format/regions";

export class Table {
  static certificateIndex: i32 = 0;
  static certificateCount: i32 = 0;
  static platformIndex: i32 = 0;
  static platformCount: i32 = 0;
  /** 0 for an image that has none. */
  static shortcuts: i32 = 0;
  static names: i32 = 0;
  /** The last superclass link that was looked up by name, and its record. Most chains end in the same class. */
  static link: i32 = 0;
  static linked: i32 = 0;
}

export function blockOf(record: i32): i32 {
  return record - BlockField.Record;
}

export function accessOf(record: i32): i32 {
  return u16At(record + RecordField.Access);
}

export function traitsOf(record: i32): i32 {
  return byteAt(record + RecordField.Traits);
}

export function nameOf(record: i32): i32 {
  return record + RecordField.Name;
}

export function offsetSize(record: i32): i32 {
  return traitsOf(record) & Trait.WideOffsets ? 3 : 2;
}

export function memberIndexOf(record: i32): i32 {
  return nameOf(record) + 2 + u16At(nameOf(record));
}

export function memberEntrySize(record: i32): i32 {
  return MEMBER_KEY_SIZE + offsetSize(record);
}

export function memberIndexEnd(record: i32): i32 {
  return memberIndexOf(record) + uintAt(record + RecordField.MemberCount, 3) * memberEntrySize(record);
}

/**
 * The first entry of an index with a key not below `key`. Keys are hashes, so it lies near where the key points.
 * The result depends on the key alone, sorted index or not: what one search found, every later search finds.
 */
export function seek(index: i32, count: i32, keySize: i32, entrySize: i32, key: i32): i32 {
  const end = index + count * entrySize;
  let entry = index + <i32>((<i64>key * <i64>count) >> ((<i64>keySize) << 3)) * entrySize;
  while (entry > index && uintAt(entry - entrySize, keySize) >= key) entry -= entrySize;
  while (entry < end && uintAt(entry, keySize) < key) entry += entrySize;
  return entry;
}

function search(index: i32, count: i32, name: i32, length: i32): i32 {
  const key = hashBytes(0, name, length) >>> 8;
  const end = index + count * CLASS_ENTRY_SIZE;
  let entry = seek(index, count, CLASS_KEY_SIZE, CLASS_ENTRY_SIZE, key);
  for (; entry < end && uintAt(entry, CLASS_KEY_SIZE) === key; entry += CLASS_ENTRY_SIZE) {
    const record = i32At(entry + CLASS_KEY_SIZE);
    if (u16At(nameOf(record)) === length && sameBytes(nameOf(record) + 2, name, length)) return record;
  }
  return 0;
}

/** False only if no class of the platform starts as this name does. */
export function mayBeInPlatform(name: i32, length: i32): bool {
  if (Table.shortcuts === 0) return true;
  const hash = hashBytes(0, name, min(length, PREFIX_LENGTH));
  const bits = byteAt(Table.shortcuts + (hash >>> FilterShift.Byte));
  return ((bits >> ((hash >> FilterShift.FirstBit) & 7)) & (bits >> ((hash >> FilterShift.SecondBit) & 7)) & 1) !== 0;
}

export function findInPlatform(name: i32, length: i32): i32 {
  const common = Table.shortcuts ? search(Table.shortcuts + FILTER_SIZE, COMMON_CLASSES, name, length) : 0;
  return common ? common : search(Table.platformIndex, Table.platformCount, name, length);
}

/** The record for a name, or 0. No name is in both indexes, so their order does not matter. */
export function findClass(name: i32, length: i32): i32 {
  const record = search(Table.certificateIndex, Table.certificateCount, name, length);
  return record ? record : findInPlatform(name, length);
}

export function requireClass(name: i32, length: i32): i32 {
  const record = findClass(name, length);
  if (record === 0) failWith(Fault.MissingClass, 0, name, length);
  return record;
}

/** The record that a superclass link stands for; 0 if there is none or it is missing. */
function followLink(link: i32): i32 {
  if ((link & BY_NAME) === 0) return link;
  if (link !== Table.link) {
    Table.linked = findInPlatform((link ^ BY_NAME) + 2, u16At(link ^ BY_NAME));
    Table.link = link;
  }
  return Table.linked;
}

/** Ranks fall along every supertype edge, so no walk can go round. The platform is trusted to have no cycle. */
export function requireAbove(record: i32, supertype: i32): void {
  if (supertype < PLATFORM && u16At(supertype + RecordField.Rank) >= u16At(record + RecordField.Rank)) {
    failWith(Fault.CyclicClass, 0, nameOf(supertype), 0);
  }
}

/** The superclass's record, or 0 for Object. */
export function superOf(record: i32): i32 {
  const link = i32At(record + RecordField.Super);
  if (link === 0) return 0;
  const parent = followLink(link);
  if (parent === 0) failWith(Fault.MissingClass, 0, (link ^ BY_NAME) + 2, u16At(link ^ BY_NAME));
  requireAbove(record, parent);
  return parent;
}
