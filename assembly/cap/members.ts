// Finds the field or method that a card would find, by offset or token, and leaves it in `Member`.
import { byteAt, u16At, uintAt } from "../core/read";
import { ClassInfo, MethodFlag, NONE, PACKAGE_TOKEN } from "../format/cap";
import { CapType, MAX_TABLES_SIZE, METHOD_FLAG_SHIFT, MemberFlag, MemberTable, MethodHint } from "../format/cap-hints";
import { PLATFORM } from "../format/regions";
import { Cap } from "./components";
import { Hint, isValue, nameAt, ownType, tableOf, typeAt } from "./hints";
import { importedCount, importedEntry } from "./imports";
import { infoOf, isOwn, superOf } from "./types";

export class Member {
  static flags: i32 = 0;
  /** The class that it was found in. Not set for the package's own static fields. */
  static owner: i32 = 0;
  /** A field's type, or the address of a method's signature. */
  static type: i32 = 0;
}

export function memberIs(flags: i32): bool {
  return (Member.flags & flags) !== 0;
}

export function findImported(owner: i32, table: MemberTable, token: i32): bool {
  if (token >= importedCount(owner, table)) return false;
  const entry = importedEntry(owner, table, token);
  Member.flags = byteAt(entry);
  Member.owner = owner;
  Member.type = uintAt(entry + 1, 3) + (table <= MemberTable.StaticMethods ? PLATFORM : 0);
  return memberIs(MemberFlag.Present);
}

export function methodOffset(index: i32): i32 {
  return u16At(Hint.methods + index * MethodHint.Size + MethodHint.Offset);
}

export function selectMethod(index: i32): void {
  const hint = Hint.methods + index * MethodHint.Size;
  const signature = u16At(hint + MethodHint.Signature);
  Member.type = Hint.tables + (signature & (MAX_TABLES_SIZE - 1));
  Member.owner = ownType(nameAt(byteAt(hint + MethodHint.Owner)));
  Member.flags = signature >> METHOD_FLAG_SHIFT;
  if (byteAt(Cap.methods + methodOffset(index)) & MethodFlag.Abstract) Member.flags |= MemberFlag.Abstract;
}

/** The method that starts exactly at this offset in the Method component. */
export function findMethodAt(offset: i32): bool {
  let low = 0;
  for (let high = Hint.methodCount; low < high; ) {
    const middle = (low + high) >> 1;
    const found = methodOffset(middle);
    if (found === offset) {
      selectMethod(middle);
      return true;
    }
    if (found < offset) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** The address of the base of the public or the package method table. Its count follows. */
export function tableBounds(info: i32, token: i32): i32 {
  return info + (token & PACKAGE_TOKEN ? ClassInfo.PackageBase : ClassInfo.PublicBase);
}

/** The entry for a token in an own class's method tables, or NONE. */
export function tableEntry(info: i32, token: i32): i32 {
  const bounds = tableBounds(info, token);
  const index = (token & ~PACKAGE_TOKEN) - byteAt(bounds);
  if (index < 0 || index >= byteAt(bounds + 1)) return NONE;
  const before = token & PACKAGE_TOKEN ? byteAt(info + ClassInfo.PublicCount) : 0;
  return u16At(info + ClassInfo.Tables + 2 * (before + index));
}

/** JCVM 6.9.2.3. `type` is a class, not an interface. */
export function findVirtual(type: i32, token: i32): bool {
  for (; isOwn(type); type = superOf(type)) {
    const entry = tableEntry(infoOf(type), token);
    if (entry !== NONE) return findMethodAt(entry);
  }
  return token < PACKAGE_TOKEN && findImported(type, MemberTable.Methods, token);
}

export function interfaceMethodCount(type: i32): i32 {
  return isOwn(type) ? byteAt(tableOf(type)) : importedCount(type, MemberTable.Methods);
}

export function findInterfaceMethod(type: i32, token: i32): bool {
  if (!isOwn(type)) return findImported(type, MemberTable.Methods, token);
  Member.flags = 0;
  Member.owner = type;
  Member.type = Hint.tables + u16At(tableOf(type) + 1 + 2 * token);
  return token < interfaceMethodCount(type);
}

function findOwnField(address: i32): bool {
  Member.flags = 0;
  Member.type = typeAt(address);
  return isValue(Member.type);
}

/** JCVM 6.8.2: `type` is the class that declares the field. */
export function findField(type: i32, token: i32): bool {
  if (!isOwn(type)) return findImported(type, MemberTable.Fields, token);
  Member.owner = type;
  return (
    token < byteAt(infoOf(type) + ClassInfo.InstanceSize) && findOwnField(tableOf(type) + 1 + token * Hint.typeSize)
  );
}

/** The field that starts exactly at this offset in the static field image, JCVM 6.11. */
export function findStaticAt(offset: i32): bool {
  const references = u16At(Cap.statics + 2);
  const isReference = offset < 2 * references;
  if (offset >= u16At(Cap.statics) || (isReference && (offset & 1) !== 0)) return false;
  Member.owner = CapType.Top;
  return findOwnField(Hint.tables + (isReference ? offset >> 1 : offset - references) * Hint.typeSize);
}
