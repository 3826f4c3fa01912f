// Questions about the classes of the code region, answered from the records that the class checker verified.
// The region is the whole world: a class that is not in it, or in the platform, cannot be there at run time.

import { findMember, firstWithKey } from "../class/members";
import { classNameAt, entryAt, kindAt, Named, Pool, readNamed, usePool, wordAt } from "../class/pool";
import {
  accessOf,
  blockOf,
  findClass,
  memberEntrySize,
  memberIndexOf,
  nameOf,
  requireClass,
  superOf,
  traitsOf,
} from "../class/records";
import { isInSamePackage } from "../class/supertypes";
import { ClassInfo, Unit } from "../class/unit";
import { fail } from "../core/fault";
import { findByte, hashText, i32At, u16At, uintAt } from "../core/read";
import { Access, Char, MemberInfo, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { BlockField, Kind, MEMBER_KEY_SIZE, RecordField, Trait } from "../format/hints";
import { Effect, INITIALIZER_BITS, INITIALIZER_KEY } from "../format/proofs";
import { PLATFORM } from "../format/regions";
import { resultLetterOf, Signature } from "./signature";

export class World {
  static firstRecord: i32 = 0;
  /** Where the record after the last would be. */
  static end: i32 = 0;
  /** The Effect bits of the classes that have an initialiser, and of the interfaces among them. */
  static initializers: i32 = 0;
  static interfaceInitializers: i32 = 0;
  /** The name of an interface that a class path class lists and the region lacks, or 0. It may have any code. */
  static absentInterface: i32 = 0;
}

export function recordAfter(record: i32): i32 {
  return record + i32At(blockOf(record) + BlockField.Size);
}

export function isInterface(record: i32): bool {
  return (accessOf(record) & Access.Interface) !== 0;
}

/** Whether a record is of a class with bytecode, and not of the platform or 0. */
export function isCode(record: i32): bool {
  return record !== 0 && record < PLATFORM;
}

export function classNamed(text: i32): i32 {
  return requireClass(text + 2, u16At(text));
}

/** As classNamed, but 0 for a class that is missing. */
export function findNamed(text: i32): i32 {
  return findClass(text + 2, u16At(text));
}

export function extendsClass(record: i32, ancestor: i32): bool {
  while (record !== 0 && record !== ancestor) record = superOf(record);
  return record !== 0;
}

export function memberCount(record: i32): i32 {
  return uintAt(record + RecordField.MemberCount, 3);
}

/** Makes the class's pool the one in use, and returns the address of one of its fields and methods. */
export function memberAt(record: i32, index: i32): i32 {
  usePool(record);
  const entry = memberIndexOf(record) + index * memberEntrySize(record);
  return Pool.classStart + uintAt(entry + MEMBER_KEY_SIZE, Pool.offsetSize);
}

/** The address of the text. */
export function descriptorOf(member: i32): i32 {
  return entryAt(u16At(member + MemberInfo.Descriptor));
}

export function isMethod(member: i32): bool {
  return kindAt(u16At(member + MemberInfo.Descriptor)) >= Kind.MethodDescriptor;
}

export function isInitializer(member: i32): bool {
  return wordAt(u16At(member + MemberInfo.Name)) === Word.Clinit && isMethod(member);
}

export function hasAccess(member: i32, flags: i32): bool {
  return (u16At(member + MemberInfo.Access) & flags) !== 0;
}

export class Found {
  /** The class that declares the member last looked up or, if none did, the first platform class above. */
  static home: i32 = 0;
}

/** The wanted member in a class or its superclasses with bytecode, passing over any with a flag of `skipped`. */
export function lookUp(record: i32, skipped: i32): i32 {
  for (Found.home = record; isCode(Found.home); Found.home = superOf(Found.home)) {
    const member = findMember(Found.home, 0);
    if (member !== 0 && !hasAccess(member, skipped)) return member;
  }
  return 0;
}

/** JVMS 5.4.4, less the cases of `protected` and of nests: false means only that access may be refused. */
export function isSurelyAccessible(named: i32, home: i32, member: i32): bool {
  if ((accessOf(named) & Access.Public) === 0 && !isInSamePackage(named)) return false;
  if (home === Unit.record || hasAccess(member, Access.Public)) return true;
  return !hasAccess(member, Access.Private) && isInSamePackage(home);
}

/** Makes the class's pool the one in use, and returns where its number of interfaces stands. */
function interfacesOf(record: i32): i32 {
  usePool(record);
  return entryAt(Pool.count) - 1 + ClassInfo.InterfaceCount;
}

/** Whether a class, or a superclass with bytecode, lists any interface. */
export function hasInterfaces(record: i32): bool {
  while (isCode(record) && u16At(interfacesOf(record)) === 0) record = superOf(record);
  usePool(Unit.record);
  return isCode(record);
}

/** False only if a class surely does not implement `wanted`. A platform image does not list interfaces. */
export function mayImplement(record: i32, wanted: i32): bool {
  if (!isCode(wanted)) return true;
  for (; isCode(record); record = superOf(record)) {
    const list = interfacesOf(record);
    for (let left = u16At(list); left > 0; left--) {
      usePool(record);
      const listed = classNamed(classNameAt(u16At(list + 2 * left)));
      usePool(Unit.record);
      if (listed === wanted || hasInterfaces(listed)) return true;
    }
  }
  usePool(Unit.record);
  return false;
}

/** Whether any class has an invokedynamic that gives an interface, which a class outside the region then implements. */
export function hasLambdas(): bool {
  let isFound = false;
  for (let record = World.firstRecord; record < World.end; record = recordAfter(record)) {
    usePool(record);
    for (let index = 1; index < Pool.count; index++) {
      if (kindAt(index) !== Tag.InvokeDynamic) continue;
      readNamed(index);
      if (resultLetterOf(entryAt(Named.descriptor)) !== Char.L) continue;
      const name = Signature.at + 2;
      if (isInterface(requireClass(name, findByte(name, Char.Semicolon) - name))) isFound = true;
    }
  }
  usePool(Unit.record);
  return isFound;
}

export function initializerBit(record: i32): i32 {
  return Effect.FirstInitializer << ((hashText(0, nameOf(record)) >>> 16) % INITIALIZER_BITS);
}

/** Never misses `<clinit>()V`: only the key in the member index is compared. */
function mayHaveInitializer(record: i32): bool {
  return firstWithKey(record, INITIALIZER_KEY) !== 0;
}

export function surveyClasses(firstBlock: i32, count: i32): void {
  World.firstRecord = firstBlock + BlockField.Record;
  World.initializers = 0;
  World.interfaceInitializers = 0;
  World.absentInterface = 0;
  for (World.end = World.firstRecord; count > 0; count--) {
    // Nothing has checked the record of a class path class that is not in the index.
    if (traitsOf(World.end) & Trait.Unlisted) fail(Fault.BadHint);
    if (mayHaveInitializer(World.end)) {
      World.initializers |= initializerBit(World.end);
      if (isInterface(World.end)) World.interfaceInitializers |= initializerBit(World.end);
    }
    const list = interfacesOf(World.end);
    for (let left = u16At(list); left > 0; left--) {
      const name = classNameAt(u16At(list + 2 * left));
      if (findNamed(name) === 0) World.absentInterface = name;
    }
    World.end = recordAfter(World.end);
  }
}

/** JVMS 5.5: the Effect bits of the initialisers that the first use of a class, or of a static it inherits, may run. */
export function initializersOf(record: i32): i32 {
  if (World.absentInterface !== 0 && hasInterfaces(record)) classNamed(World.absentInterface);
  if (World.initializers === 0) return 0;
  let bits = World.interfaceInitializers !== 0 && hasInterfaces(record) ? World.interfaceInitializers : 0;
  for (; isCode(record); record = superOf(record)) if (mayHaveInitializer(record)) bits |= initializerBit(record);
  return bits;
}
