// The second pass over the Class component, JCVM 6.9.2. Whatever a call through a class or an interface can reach,
// in this package or from another, must have the signature that the caller was checked with.
import { failAt } from "../core/fault";
import { byteAt } from "../core/read";
import { isBelow } from "../core/words";
import { ClassFlag, ClassInfo, MAX_CELLS, NO_TOKEN, NONE, PACKAGE_TOKEN, Unsupported } from "../format/cap";
import { CapType, MemberFlag, MemberTable } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Cursor, openComponent, refuse, requireThat } from "./cursor";
import { Hint, isValue, nameAt, ownType, sameSignature, tableOf, typeAt } from "./hints";
import { importedCount } from "./imports";
import {
  findInterfaceMethod,
  findMethodAt,
  findVirtual,
  interfaceMethodCount,
  Member,
  memberIs,
  tableBounds,
  tableEntry,
} from "./members";
import {
  hasFlag,
  implementedAt,
  infoOf,
  interfaceCount,
  interfaceOf,
  isAbstract,
  isAssignable,
  isInterface,
  isOwn,
  isReference,
  superOf,
} from "./types";

/** The fields fill the instance, and the references are those that a garbage collector will follow. */
function checkFields(type: i32): void {
  const info = infoOf(type);
  const size = byteAt(info + ClassInfo.InstanceSize);
  const first = byteAt(info + ClassInfo.FirstReference);
  const references = byteAt(info + ClassInfo.ReferenceCount);
  requireThat(references === 0 ? first === NO_TOKEN : first + references <= size, Fault.BadClassInfo);
  const types = tableOf(type) + 1;
  let isInsideInt = false;
  for (let token = 0; token < size; token++) {
    const field = typeAt(types + token * Hint.typeSize);
    requireThat(isInsideInt ? field === CapType.Top : isValue(field), Fault.BadClassInfo);
    requireThat(isReference(field) === isBelow(token - first, references), Fault.BadClassInfo);
    isInsideInt = field === CapType.Int;
  }
  // A linker may add up the sizes to turn a token into an offset of one byte.
  let cells = 0;
  for (; isOwn(type); type = superOf(type)) cells += byteAt(infoOf(type) + ClassInfo.InstanceSize);
  requireThat(!isInsideInt && cells <= MAX_CELLS, Fault.BadClassInfo);
}

/** How many public tokens a class has or, with PACKAGE_TOKEN as `visibility`, how many package tokens. */
export function tokenCount(type: i32, visibility: i32): i32 {
  if (!isOwn(type)) return visibility ? 0 : importedCount(type, MemberTable.Methods);
  const bounds = tableBounds(infoOf(type), visibility);
  return byteAt(bounds) + byteAt(bounds + 1);
}

function checkTableEntry(type: i32, token: i32): void {
  const entry = tableEntry(infoOf(type), token);
  const isInherited = findVirtual(superOf(type), token);
  if (entry === NONE) {
    if (!isInherited || isOwn(Member.owner)) refuse(Fault.BadMethodTable, token);
    return;
  }
  if (isInherited && memberIs(MemberFlag.Final)) refuse(Fault.FinalOverride, token);
  const inherited = Member.type;
  if (
    !findMethodAt(entry) ||
    memberIs(MemberFlag.Static | MemberFlag.Constructor) ||
    !isAssignable(type, Member.owner)
  ) {
    refuse(Fault.BadMethodTable, token);
  }
  if (isInherited && !sameSignature(inherited, Member.type)) refuse(Fault.BadOverride, token);
}

/** A card may index the table with any inherited token from its base on, so the table must reach the last. */
function checkMethodTable(type: i32, visibility: i32): void {
  const base = byteAt(tableBounds(infoOf(type), visibility));
  const count = tokenCount(type, visibility);
  const inherited = tokenCount(superOf(type), visibility);
  if (base > inherited || count < inherited || count > PACKAGE_TOKEN) refuse(Fault.BadMethodTable, -1);
  for (let token = visibility; token < visibility + count; token++) {
    if (token >= visibility + base) checkTableEntry(type, token);
    if (!isAbstract(type) && findVirtual(type, token) && memberIs(MemberFlag.Abstract)) refuse(Fault.AbstractUse, type);
  }
}

/** JCVM 6.9.2.7. The checks above take a token to mean the same in a class and in its superclass. */
function keepsTokens(type: i32, superclass: i32): bool {
  if (Cap.minor < 3) return isOwn(superclass) || !hasFlag(superclass, ClassFlag.Grown);
  const mapping = implementedAt(infoOf(type), interfaceCount(type));
  const count = tokenCount(type, 0);
  for (let token = 0; token < count; token++) {
    if (byteAt(mapping + token) !== (token < tokenCount(superclass, 0) ? token : NO_TOKEN)) return false;
  }
  // How many a subclass in an older format inherits. Only the classes of a library can have one.
  return Cap.applets !== 0 || byteAt(mapping + count) === count;
}

/** JCVM 6.9.2.5. */
function checkImplementation(type: i32, implemented: i32, entry: i32): void {
  const count = byteAt(entry + 2);
  if (count !== interfaceMethodCount(implemented)) refuse(Fault.BadInterfaceTable, implemented);
  for (let index = 0; index < count; index++) {
    const token = byteAt(entry + 3 + index);
    if (token >= PACKAGE_TOKEN || !findVirtual(type, token)) refuse(Fault.BadInterfaceTable, implemented);
    const signature = Member.type;
    if (!findInterfaceMethod(implemented, index) || !sameSignature(signature, Member.type)) {
      refuse(Fault.BadOverride, token);
    }
  }
}

/** Returns whether one of the interfaces is shareable. */
function checkInterfaces(type: i32): bool {
  let isShareable = false;
  for (let index = 0; index < interfaceCount(type); index++) {
    const listed = interfaceOf(type, index);
    if (hasFlag(listed, ClassFlag.Shareable)) isShareable = true;
    for (let above = 0; above < interfaceCount(listed); above++) {
      const implied = interfaceOf(listed, above);
      if (!isAssignable(type, implied)) refuse(Fault.BadInterfaceTable, implied);
    }
    if (!isInterface(type)) checkImplementation(type, listed, implementedAt(infoOf(type), index));
  }
  return isShareable;
}

function checkClass(type: i32): void {
  const superclass = superOf(type);
  if (!isOwn(superclass) && hasFlag(superclass, ClassFlag.Final)) refuse(Fault.FinalSuperclass, superclass);
  checkFields(type);
  if (!keepsTokens(type, superclass)) failAt(Fault.UnsupportedCap, Unsupported.TokenMapping);
  checkMethodTable(type, 0);
  checkMethodTable(type, PACKAGE_TOKEN);
}

export function checkClasses(): void {
  openComponent(Cap.classes);
  for (let index = 0; index < Hint.ownCount; index++) {
    const type = ownType(nameAt(index));
    Cursor.at = infoOf(type);
    if (!isInterface(type)) checkClass(type);
    // The firewall lets calls through by this flag.
    const isShareable = checkInterfaces(type) || (!isInterface(type) && hasFlag(superOf(type), ClassFlag.Shareable));
    requireThat(isShareable === hasFlag(type, ClassFlag.Shareable), Fault.BadClassInfo);
  }
}
