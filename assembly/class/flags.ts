// Legal combinations of access flags. Where old compilers broke the rules, a JVM allows it for their versions.

import { failWith } from "../core/fault";
import { Access, Java } from "../format/classfile";
import { Fault } from "../format/faults";
import { Unit } from "./unit";

const VISIBILITY = Access.Public | Access.Private | Access.Protected;

function requireFlags(flags: i32, required: i32, forbidden: i32): void {
  if ((flags & required) !== required || flags & forbidden) {
    failWith(Fault.BadFlags, required & ~flags, flags & forbidden, flags);
  }
}

/** The given flags from `version` on, and none before it. */
function since(version: Java, flags: i32): i32 {
  return Unit.major >= version ? flags : 0;
}

/** All visibility flags but the lowest that is set. */
function surplusVisibility(flags: i32): i32 {
  const visibility = flags & VISIBILITY;
  return visibility & (visibility - 1);
}

/** JVMS 4.1; also for InnerClasses entries. */
export function checkClassFlags(flags: i32): void {
  let forbidden = since(Java.V9, Access.Module);
  if (flags & (Access.Abstract | Access.Interface)) forbidden |= Access.Final;
  if (flags & Access.Interface) {
    requireFlags(flags, since(Java.V6, Access.Abstract), forbidden | since(Java.V5, Access.Super | Access.Enum));
  } else {
    requireFlags(flags, 0, forbidden | since(Java.V5, Access.Annotation));
  }
}

/** JVMS 4.5. */
export function checkFieldFlags(flags: i32): void {
  const forbidden = surplusVisibility(flags) | (flags & Access.Final ? Access.Volatile : 0);
  if (Unit.access & Access.Interface) {
    const constant = Access.Public | Access.Static | Access.Final;
    requireFlags(flags, constant, forbidden | Access.Transient | since(Java.V5, Access.Enum));
  } else {
    requireFlags(flags, 0, forbidden);
  }
}

/** JVMS 4.6, for any method but `<clinit>`. */
export function checkMethodFlags(flags: i32, isConstructor: bool): void {
  let required = 0;
  let forbidden = surplusVisibility(flags);
  if (flags & Access.Abstract) {
    forbidden |= Access.Private | Access.Static | Access.Final | Access.Native;
    forbidden |= since(Java.V5, Access.Synchronized | Access.Strict) ^ since(Java.V17, Access.Strict);
  }
  if (Unit.access & Access.Interface) {
    forbidden |= Access.Protected | Access.Final | Access.Native | since(Java.V5, Access.Synchronized);
    if (Unit.major < Java.V8) required = Access.Public | Access.Abstract;
    else if ((flags & Access.Private) === 0) required = Access.Public;
  }
  if (isConstructor) {
    forbidden |= Access.Static | Access.Final | Access.Synchronized | Access.Native | Access.Abstract;
    forbidden |= since(Java.V5, Access.Bridge);
  }
  requireFlags(flags, required, forbidden);
}

/** JVMS 4.6: the flags that count for `<clinit>`. */
export function initializerFlags(flags: i32): i32 {
  requireFlags(flags, since(Java.V7, Access.Static), 0);
  return Access.Static;
}
