// JVMS 4.10.1.8: a protected member of a superclass in another run-time package may be used only on objects of
// this class or its subclasses.

import { failWith } from "../../core/fault";
import { u16At } from "../../core/read";
import { Access, MemberInfo, Word } from "../../format/classfile";
import { Fault } from "../../format/faults";
import { findMember, wantMember } from "../members";
import { classNameAt, Named, wordAt } from "../pool";
import { superOf } from "../records";
import { findAncestor, isInSamePackage } from "../supertypes";
import { dimensionsOf, isAssignable, OBJECT } from "../types";
import { Unit } from "../unit";

function isProtectedElsewhere(): bool {
  let record = findAncestor(classNameAt(Named.owner));
  if (record !== 0) wantMember(Named.name, Named.descriptor);
  for (; record !== 0; record = superOf(record)) {
    const member = findMember(record, 0);
    if (member) return (u16At(member + MemberInfo.Access) & Access.Protected) !== 0 && !isInSamePackage(record);
  }
  return false;
}

/** Checks the use of the `Named` member, whose class is `owner`, on an object of type `receiver`. */
export function checkProtected(owner: i32, receiver: i32): void {
  if (receiver === Unit.type || owner === Unit.type || !isProtectedElsewhere()) return;
  // Arrays make Object's clone public.
  if (owner === OBJECT && dimensionsOf(receiver) > 0 && wordAt(Named.name) === Word.Clone) return;
  // Anything passes for an interface, but HotSpot draws the line at a plain Object.
  if (receiver === OBJECT || !isAssignable(receiver, Unit.type))
    failWith(Fault.ProtectedAccess, Unit.type, receiver, 0);
}
