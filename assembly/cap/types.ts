// Classes, own or imported, and which types fit which. Unlike a JVM, a card need not test at run time that an
// object implements an interface, so interfaces are checked here like classes.
import { byteAt, u16At, uintAt } from "../core/read";
import { isBetween } from "../core/words";
import { ClassFlag, ClassInfo } from "../format/cap";
import { ARRAY, CapType, ClassRecord, KIND_MASK, MemberTable, OBJECT, PAYLOAD_SHIFT } from "../format/cap-hints";
import { Cap } from "./components";
import { classOf, tableOf } from "./hints";
import { importedCount, importedEntry, recordOf } from "./imports";

export function isOwn(type: i32): bool {
  return (type & KIND_MASK) === CapType.Own;
}

function isClass(type: i32): bool {
  return isBetween(type & (KIND_MASK | ARRAY), CapType.Own, CapType.Imported);
}

/** An initialised object, an array or null. */
export function isReference(type: i32): bool {
  return (type & ARRAY) !== 0 || isBetween(type & KIND_MASK, CapType.Own, CapType.Null);
}

export function infoOf(type: i32): i32 {
  return Cap.classes + (type >> PAYLOAD_SHIFT);
}

export function hasFlag(type: i32, flag: ClassFlag): bool {
  return (byteAt(isOwn(type) ? infoOf(type) : recordOf(type)) & flag) !== 0;
}

export function isInterface(type: i32): bool {
  return hasFlag(type, ClassFlag.Interface);
}

export function isAbstract(type: i32): bool {
  return isInterface(type) || (isOwn(type) ? byteAt(tableOf(type)) !== 0 : hasFlag(type, ClassFlag.Abstract));
}

/** Top if there is none. */
export function superOf(type: i32): i32 {
  if (!isOwn(type)) return u16At(recordOf(type) + ClassRecord.Super);
  return isInterface(type) ? CapType.Top : classOf(u16At(infoOf(type) + ClassInfo.Super));
}

export function interfaceCount(type: i32): i32 {
  return isOwn(type) ? byteAt(infoOf(type)) & ClassFlag.InterfaceCount : importedCount(type, MemberTable.Interfaces);
}

/** JCVM 6.9.2.5: the address of an own class's implemented_interface_info or, after the last, of what follows. */
export function implementedAt(info: i32, index: i32): i32 {
  let at = info + ClassInfo.Tables + 2 * (byteAt(info + ClassInfo.PublicCount) + byteAt(info + ClassInfo.PackageCount));
  for (; index > 0; index--) at += 3 + byteAt(at + 2);
  return at;
}

export function interfaceOf(type: i32, index: i32): i32 {
  if (!isOwn(type)) return uintAt(importedEntry(type, MemberTable.Interfaces, index) + 1, 3);
  const info = infoOf(type);
  return classOf(u16At(isInterface(type) ? info + 1 + 2 * index : implementedAt(info, index)));
}

/** Each class lists the superinterfaces of its interfaces too, so only superclasses need to be followed. */
function isSubtype(from: i32, to: i32): bool {
  const wantsInterface = isInterface(to);
  for (; from !== CapType.Top; from = superOf(from)) {
    if (from === to) return true;
    for (let left = wantsInterface ? interfaceCount(from) : 0; left > 0; left--) {
      if (interfaceOf(from, left - 1) === to) return true;
    }
  }
  return false;
}

export function isAssignable(from: i32, to: i32): bool {
  if (from === to || to === CapType.Top) return true;
  if (from === CapType.Null) return isReference(to);
  if (to === OBJECT) return isReference(from);
  if (from & to & ARRAY) {
    from ^= ARRAY;
    to ^= ARRAY;
  }
  return isClass(from) && isClass(to) && (to === OBJECT || isSubtype(from, to));
}
