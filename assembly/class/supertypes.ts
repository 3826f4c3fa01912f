// What a class owes its supertypes: JVMS 5.3.5, and the rules on final in 4.10.1.

import { failWith, Where } from "../core/fault";
import { byteAt, sameBytes, sameText, u16At, uintAt } from "../core/read";
import { isBetween } from "../core/words";
import { Access, Char, MemberInfo, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { BlockField, Kind, MEMBER_KEY_SIZE, Trait } from "../format/hints";
import { PLATFORM } from "../format/regions";
import { namesArray } from "./class-attributes";
import { findMember, firstWithKey, wantMemberAt } from "./members";
import { classNameAt, kindAt, Pool, usePool, wordAt } from "./pool";
import { accessOf, blockOf, memberIndexOf, nameOf, requireAbove, requireClass, superOf, traitsOf } from "./records";
import { classType, OBJECT } from "./types";
import { ClassInfo, Unit } from "./unit";

class Ancestors {
  /** A bit for each superclass's name, to say quickly that a class is none of them. */
  static filter: u64 = 0;
}

function filterBit(name: i32): u64 {
  const length = u16At(name);
  return (<u64>1) << (<u64>(length + byteAt(name + 1 + length)));
}

/** The record of the unit's proper superclass with this name, or 0. Loads nothing new. */
export function findAncestor(name: i32): i32 {
  if ((Ancestors.filter & filterBit(name)) === 0) return 0;
  let record = superOf(Unit.record);
  while (record !== 0 && !sameText(nameOf(record), name)) record = superOf(record);
  return record;
}

function packageLength(name: i32): i32 {
  let length = u16At(name);
  while (length > 0 && byteAt(name + 1 + length) !== Char.Slash) length--;
  return length;
}

/** JVMS 5.3. The platform has a loader of its own, so it shares no run-time package with the code. */
export function isInSamePackage(record: i32): bool {
  if (record >= PLATFORM) return false;
  const length = packageLength(nameOf(record));
  const own = nameOf(Unit.record);
  return length === packageLength(own) && sameBytes(nameOf(record) + 2, own + 2, length);
}

/** A sealed class of the platform is in another module, so it permits nothing here. */
function isPermittedBy(record: i32): bool {
  if (record >= PLATFORM || ((Unit.access & Access.Public) === 0 && !isInSamePackage(record))) return false;
  usePool(record);
  const list = Pool.classStart + uintAt(blockOf(record) + BlockField.Permitted, 3);
  let left = u16At(list);
  while (left > 0 && !sameText(classNameAt(u16At(list + 2 * left)), nameOf(Unit.record))) left--;
  usePool(Unit.record);
  return left > 0;
}

function failAgainst(fault: Fault, record: i32): void {
  failWith(fault, 0, nameOf(record), 0);
}

function checkDirectSupertype(record: i32): void {
  if (traitsOf(record) & Trait.Sealed && !isPermittedBy(record)) failAgainst(Fault.SealedSupertype, record);
  if ((accessOf(record) & Access.Public) === 0 && !isInSamePackage(record)) {
    failAgainst(Fault.InaccessibleSupertype, record);
  }
}

/** The position, from 1, of the first direct superinterface with this name, or 0. */
export function findInterface(name: i32): i32 {
  const count = u16At(Unit.header + ClassInfo.InterfaceCount);
  for (let position = 1; position <= count; position++) {
    if (sameText(classNameAt(u16At(Unit.header + ClassInfo.InterfaceCount + 2 * position)), name)) return position;
  }
  return 0;
}

function checkInterfaces(): void {
  for (let position = u16At(Unit.header + ClassInfo.InterfaceCount); position > 0; position--) {
    const index = u16At(Unit.header + ClassInfo.InterfaceCount + 2 * position);
    const name = classNameAt(index);
    if (namesArray(index) || findInterface(name) !== position) failWith(Fault.BadInterface, 0, name, 0);
    const record = requireClass(name + 2, u16At(name));
    requireAbove(Unit.record, record);
    if ((accessOf(record) & Access.Interface) === 0) failAgainst(Fault.BadInterface, record);
    checkDirectSupertype(record);
  }
}

function canOverride(member: i32): bool {
  return (
    (u16At(member + MemberInfo.Access) & (Access.Private | Access.Static)) === 0 &&
    kindAt(u16At(member + MemberInfo.Descriptor)) >= Kind.MethodDescriptor &&
    !isBetween(wordAt(u16At(member + MemberInfo.Name)), Word.Init, Word.Clinit)
  );
}

/** Compares the two member indexes by key, so that names are read only where they are likely to be equal. */
function checkFinalMethods(ancestor: i32): void {
  for (let entry = memberIndexOf(Unit.record); entry < Pool.hints; entry += MEMBER_KEY_SIZE + Pool.offsetSize) {
    if (firstWithKey(ancestor, u16At(entry)) === 0) continue;
    const member = Unit.start + uintAt(entry + MEMBER_KEY_SIZE, Pool.offsetSize);
    if (!canOverride(member)) continue;
    wantMemberAt(member);
    const inherited = findMember(ancestor, 0);
    if (inherited === 0) continue;
    const access = u16At(inherited + MemberInfo.Access);
    if ((access & (Access.Final | Access.Private | Access.Static)) !== Access.Final) continue;
    if (access & (Access.Public | Access.Protected) || isInSamePackage(ancestor)) {
      Where.member = member - Unit.start;
      failAgainst(Fault.FinalOverride, ancestor);
    }
  }
}

export function checkSupertypes(): void {
  Ancestors.filter = 0;
  const parent = superOf(Unit.record);
  if (parent !== 0) {
    const mayExtend =
      (Unit.access & Access.Interface) === 0 || classType(u16At(Unit.header + ClassInfo.Super)) === OBJECT;
    if (!mayExtend || accessOf(parent) & Access.Interface) failAgainst(Fault.BadSuperclass, parent);
    if (accessOf(parent) & Access.Final) failAgainst(Fault.FinalSuperclass, parent);
    checkDirectSupertype(parent);
  }
  checkInterfaces();
  for (let record = parent; record !== 0; record = superOf(record)) {
    Ancestors.filter |= filterBit(nameOf(record));
    if (traitsOf(record) & Trait.HasFinalMethods) checkFinalMethods(record);
  }
}
