// Loading a class: the format checks of JVMS 4.8, and that its record in the certificate tells the truth.

import { fail, failWith } from "../core/fault";
import { byteAt, i32At, sameText, u16At, uintAt } from "../core/read";
import { Char, CLASS_MAGIC, Java, MAX_CLASS_LENGTH, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { BlockField, BY_NAME, RecordField, Trait } from "../format/hints";
import { takeClassIndex, takeClassList } from "./attributes";
import { checkClassAttributes, namesArray } from "./class-attributes";
import { checkClassFlags } from "./flags";
import { loadMembers, Members } from "./load-members";
import { loadPool } from "./load-pool";
import { classNameAt, indexIn, Pool, requireTag, usePool } from "./pool";
import { accessOf, blockOf, findClass, findInPlatform, mayBeInPlatform, nameOf, traitsOf } from "./records";
import { classType, OBJECT } from "./types";
import { ClassInfo, Input, takeI32, takeU16, Unit } from "./unit";
import { wordText } from "./words";

const PREVIEW_MINOR = 0xffff;
/** "java" */
const JAVA = 0x6a617661;

/** Makes `record` and its class the unit. The class's place in the code region has been checked. */
export function selectUnit(record: i32): void {
  Unit.record = record;
  Unit.traits = traitsOf(record);
  usePool(record);
  Unit.start = Pool.classStart;
  Unit.end = Unit.start + i32At(Unit.start - 4);
  Input.at = Unit.start;
}

/** JVMS 4.1. */
export function readVersion(): void {
  if (takeI32() !== CLASS_MAGIC) fail(Fault.BadMagic);
  const minor = takeU16();
  Unit.major = takeU16();
  const hasMinor = Unit.major >= Java.V12 && minor !== 0;
  if (Unit.major < Java.V1 || (hasMinor && minor !== PREVIEW_MINOR)) failWith(Fault.BadVersion, 0, Unit.major, minor);
  if (Unit.major > Java.Newest || hasMinor) failWith(Fault.UnsupportedVersion, Java.Newest, Unit.major, minor);
}

/** Reads access_flags and this_class at the cursor. */
export function readHeader(): void {
  Unit.header = Input.at;
  Unit.access = takeU16();
  Unit.type = classType(takeClassIndex());
}

function requireHint(isTrue: bool): void {
  if (!isTrue) fail(Fault.BadHint);
}

function checkSuperLink(): void {
  const index = takeU16();
  const link = i32At(Unit.record + RecordField.Super);
  if (index === 0) {
    if (Unit.type !== OBJECT) fail(Fault.BadSuperclass);
    requireHint(link === 0);
    return;
  }
  const name = classNameAt(requireTag(index, Tag.Class));
  if (namesArray(index)) failWith(Fault.BadSuperclass, 0, name, 0);
  requireHint(
    link & BY_NAME ? sameText(link ^ BY_NAME, name) : link !== 0 && link === findClass(name + 2, u16At(name)),
  );
}

/** A JVM lets no class but the platform's own into `java/`. Without a platform, the code brings those itself. */
function isInPlatformPackage(name: i32): bool {
  if (u16At(name) < 5 || i32At(name + 2) !== JAVA || byteAt(name + 6) !== Char.Slash) return false;
  const object = wordText(Word.Object);
  return findInPlatform(object + 2, u16At(object)) !== 0;
}

/** The index must give this very record for the class's name, and the platform must not have the name. */
function checkListing(): void {
  const index = u16At(Unit.header + ClassInfo.This);
  if (namesArray(index)) failWith(Fault.BadName, 0, 0, indexIn(index, 0));
  const name = nameOf(Unit.record);
  requireHint(sameText(name, classNameAt(index)));
  const isTaken = mayBeInPlatform(name + 2, u16At(name)) && findInPlatform(name + 2, u16At(name)) !== 0;
  if (isTaken || isInPlatformPackage(name)) failWith(Fault.ShadowsPlatform, 0, name, 0);
  const listed = findClass(name + 2, u16At(name));
  if (listed !== Unit.record) failWith(listed ? Fault.DuplicateClass : Fault.BadHint, 0, name, 0);
}

export function loadClass(): void {
  if (Unit.end - Unit.start > MAX_CLASS_LENGTH) fail(Fault.ClassTooLarge);
  readVersion();
  requireHint(takeU16() === Pool.count);
  if (Unit.traits & Trait.Unlisted) {
    // In a broken pool the hints stop short. Name the break, not a reference to an entry past it.
    const first = Input.at;
    loadPool(false);
    Input.at = first;
  }
  loadPool(true);
  readHeader();
  checkClassFlags(Unit.access);
  checkSuperLink();
  takeClassList();

  Members.count = 0;
  Members.hasFinalMethod = false;
  loadMembers(false);
  loadMembers(true);
  const permitted = checkClassAttributes();
  if (Input.at !== Unit.end) fail(Fault.TrailingBytes);

  const record = Unit.record;
  const traits = (Members.hasFinalMethod ? Trait.HasFinalMethods : 0) | (permitted ? Trait.Sealed : 0);
  requireHint((Unit.traits & (Trait.HasFinalMethods | Trait.Sealed)) === traits);
  requireHint(accessOf(record) === Unit.access);
  requireHint(uintAt(record + RecordField.MemberCount, 3) === Members.count);
  requireHint(uintAt(blockOf(record) + BlockField.Permitted, 3) === permitted);
  checkListing();
}
