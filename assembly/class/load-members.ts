// Fields and methods, JVMS 4.5 and 4.6, up to but not inside their Code attributes.

import { fail, failAt, failWith, Where } from "../core/fault";
import { u16At } from "../core/read";
import { digestCodeUpTo } from "../core/session";
import { Access, MAX_ARGUMENT_SLOTS, MemberInfo, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Type } from "../format/types";
import { Attribute, badAttribute, closeAttribute, ON_FIELD, ON_METHOD, openAttribute } from "./attributes";
import { argumentSlots, fieldType } from "./descriptors";
import { checkFieldFlags, checkMethodFlags, initializerFlags } from "./flags";
import { checkFieldSignature, checkMethodSignature } from "./load-pool";
import { findMember, wantMemberAt } from "./members";
import { requireTags, wordAt } from "./pool";
import { isReference, STRING } from "./types";
import { Input, skip, takeByte, takeU16, Unit } from "./unit";

/** JVMS 4.7.2. */
function checkConstantValue(descriptor: i32): void {
  const type = fieldType(descriptor);
  let tags = 1 << Tag.Integer;
  if (type === Type.Float) tags = 1 << Tag.Float;
  if (type === Type.Long) tags = 1 << Tag.Long;
  if (type === Type.Double) tags = 1 << Tag.Double;
  if (isReference(type)) tags = type === STRING ? 1 << Tag.String : 0;
  requireTags(takeU16(), tags);
}

/** Returns the set of attributes found. */
function checkMemberAttributes(allowed: i32, descriptor: i32): i32 {
  let seen = 0;
  for (let left = takeU16(); left > 0; left--) {
    seen = openAttribute(allowed, seen);
    if (Attribute.word === Word.ConstantValue) checkConstantValue(descriptor);
    if (Attribute.word === Word.MethodParameters) skip(4 * takeByte());
    if (Attribute.word === Word.Code) Input.at = Attribute.end;
    closeAttribute(Attribute.word, Attribute.end);
  }
  return seen;
}

/** A method's access flags as a JVM takes them. */
export function methodAccess(member: i32): i32 {
  const flags = u16At(member + MemberInfo.Access);
  return wordAt(u16At(member + MemberInfo.Name)) === Word.Clinit ? initializerFlags(flags) : flags;
}

function checkMethod(access: i32, name: i32, descriptor: i32): void {
  checkMethodSignature(name, descriptor);
  const word = wordAt(name);
  if (word === Word.Init && Unit.access & Access.Interface) failAt(Fault.BadName, name);
  if (word !== Word.Clinit) checkMethodFlags(access, word === Word.Init);
  if (argumentSlots(descriptor) + (access & Access.Static ? 0 : 1) > MAX_ARGUMENT_SLOTS) {
    failAt(Fault.BadDescriptor, descriptor);
  }
  const hasCode = (checkMemberAttributes(ON_METHOD, descriptor) & (1 << Word.Code)) !== 0;
  const needsCode = (access & (Access.Abstract | Access.Native)) === 0;
  if (needsCode && !hasCode) failWith(Fault.MissingAttribute, Word.Code, 0, 0);
  if (hasCode && !needsCode) badAttribute(Word.Code);
}

/** What the members of the unit add up to, for comparison with its record. */
export class Members {
  static count: i32 = 0;
  static hasFinalMethod: bool = false;
}

/**
 * Checks a table of fields or of methods. Each member must be what the member index gives for its own name, which
 * rules out duplicates. With the counts equal too, the index holds exactly the real members.
 */
export function loadMembers(areMethods: bool): void {
  for (let left = takeU16(); left > 0; left--) {
    const member = skip(MemberInfo.Attributes);
    Where.member = member - Unit.start;
    const name = u16At(member + MemberInfo.Name);
    const descriptor = u16At(member + MemberInfo.Descriptor);
    if (areMethods) {
      const access = methodAccess(member);
      checkMethod(access, name, descriptor);
      if (access & Access.Final) Members.hasFinalMethod = true;
    } else {
      const access = u16At(member + MemberInfo.Access);
      checkFieldFlags(access);
      checkFieldSignature(name, descriptor);
      checkMemberAttributes(access & Access.Static ? ON_FIELD | (1 << Word.ConstantValue) : ON_FIELD, descriptor);
    }
    digestCodeUpTo(Input.at);
    wantMemberAt(member);
    const listed = findMember(Unit.record, member);
    if (listed !== member) fail(listed ? Fault.DuplicateMember : Fault.BadHint);
    Members.count++;
  }
  Where.member = 0;
}
