// The ConstantPool component, JCVM 6.8. Every entry must link, whether or not the code uses it.
import { failWith } from "../core/fault";
import { byteAt, u16At, uintAt } from "../core/read";
import { isBetween } from "../core/words";
import { EXTERNAL, POOL_ENTRY_SIZE, PoolTag } from "../format/cap";
import { MemberTable } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Cursor, closeComponent, nextU16, openComponent, refuse, requireThat, take } from "./cursor";
import { classOf } from "./hints";
import { findField, findImported, findMethodAt, findStaticAt, findVirtual } from "./members";
import { isInterface, isOwn, superOf } from "./types";

function entryAt(index: i32): i32 {
  return Cap.pool + 2 + index * POOL_ENTRY_SIZE;
}

/** 0 for an index past the pool. */
export function tagOf(index: i32): i32 {
  return index < u16At(Cap.pool) ? byteAt(entryAt(index)) : 0;
}

export function requireTag(index: i32, tag: PoolTag): void {
  if (tagOf(index) !== tag) failWith(Fault.BadPoolReference, tag, tagOf(index), index);
}

/** The class that an entry names, for any but a reference to an own static field or method. */
export function poolClass(index: i32): i32 {
  return classOf(u16At(entryAt(index) + 1));
}

function findStatic(index: i32, isField: bool): bool {
  const entry = entryAt(index);
  if (u16At(entry + 1) & EXTERNAL) {
    const table = isField ? MemberTable.StaticFields : MemberTable.StaticMethods;
    return findImported(poolClass(index), table, byteAt(entry + 3));
  }
  // With its byte of padding, which must be zero.
  const offset = uintAt(entry + 1, 3);
  return isField ? findStaticAt(offset) : findMethodAt(offset);
}

function findEntry(index: i32): bool {
  const tag = tagOf(index);
  if (tag >= PoolTag.StaticField) return findStatic(index, tag === PoolTag.StaticField);
  const token = byteAt(entryAt(index) + 3);
  const type = poolClass(index);
  if (tag === PoolTag.Class) return token === 0;
  if (isInterface(type)) return false;
  if (tag === PoolTag.InstanceField) return findField(type, token);
  if (tag === PoolTag.VirtualMethod) return findVirtual(type, token);
  return isOwn(type) && findVirtual(superOf(type), token);
}

/** Leaves the field or method of an entry in `Member`. */
export function resolve(index: i32): void {
  if (!findEntry(index)) refuse(Fault.BadLink, uintAt(entryAt(index) + 1, 3));
}

export function checkPool(): void {
  openComponent(Cap.pool);
  const count = nextU16();
  take(count * POOL_ENTRY_SIZE);
  closeComponent();
  for (let index = 0; index < count; index++) {
    Cursor.at = entryAt(index);
    requireThat(isBetween(tagOf(index), PoolTag.Class, PoolTag.StaticMethod), Fault.BadComponent);
    resolve(index);
  }
}
