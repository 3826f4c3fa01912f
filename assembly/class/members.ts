// Finds a field or method of any class by name and descriptor, through the member index in its record.

import { hashText, sameText, u16At, uintAt } from "../core/read";
import { MemberInfo } from "../format/classfile";
import { MEMBER_KEY_SIZE, RecordField } from "../format/hints";
import { PLATFORM } from "../format/regions";
import { entryAt, Pool, usePool } from "./pool";
import { memberEntrySize, memberIndexEnd, memberIndexOf, seek } from "./records";
import { Unit } from "./unit";

/** The member to look for: two texts and their key. */
export class Wanted {
  static name: i32 = 0;
  static descriptor: i32 = 0;
  static key: i32 = 0;
}

/** Takes the Utf8 indices of a name and a descriptor. */
export function wantMember(name: i32, descriptor: i32): void {
  Wanted.name = entryAt(name);
  const hash = hashText(0, Wanted.name);
  Wanted.descriptor = entryAt(descriptor);
  Wanted.key = hashText(hash, Wanted.descriptor) >>> 16;
}

export function wantMemberAt(member: i32): void {
  wantMember(u16At(member + MemberInfo.Name), u16At(member + MemberInfo.Descriptor));
}

/** The first entry of a record's member index with this key, or 0. */
export function firstWithKey(record: i32, key: i32): i32 {
  const index = memberIndexOf(record);
  const count = uintAt(record + RecordField.MemberCount, 3);
  const size = memberEntrySize(record);
  const entry = seek(index, count, MEMBER_KEY_SIZE, size, key);
  return entry < index + count * size && u16At(entry) === key ? entry : 0;
}

function isWanted(record: i32, member: i32): bool {
  if (record >= PLATFORM) {
    const name = member + 2;
    return sameText(name, Wanted.name) && sameText(name + 2 + u16At(name), Wanted.descriptor);
  }
  return (
    sameText(entryAt(u16At(member + MemberInfo.Name)), Wanted.name) &&
    sameText(entryAt(u16At(member + MemberInfo.Descriptor)), Wanted.descriptor)
  );
}

/**
 * The address of the wanted member in one class, where its access flags stand, or 0.
 * `known` is a member that is already known to be the wanted one, or 0.
 */
export function findMember(record: i32, known: i32): i32 {
  let entry = firstWithKey(record, Wanted.key);
  if (entry === 0) return 0;
  const size = memberEntrySize(record);
  const end = memberIndexEnd(record);
  if (record < PLATFORM) usePool(record);
  const base = record < PLATFORM ? Pool.classStart : record;
  let found = 0;
  for (; found === 0 && entry < end && u16At(entry) === Wanted.key; entry += size) {
    const member = base + uintAt(entry + MEMBER_KEY_SIZE, size - MEMBER_KEY_SIZE);
    if (member === known || isWanted(record, member)) found = member;
  }
  usePool(Unit.record);
  return found;
}
