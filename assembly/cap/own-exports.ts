// Later packages are checked against this one's export file. If the platform has that, for this very version, then
// all that it promises must be true of the package, with the types that the hints have chosen.
import { failWith } from "../core/fault";
import { byteAt, u16At } from "../core/read";
import { ClassFlag } from "../format/cap";
import {
  ARRAY,
  CapType,
  ClassRecord,
  KIND_MASK,
  MemberFlag,
  MemberTable,
  PAYLOAD_SHIFT,
  PackageRecord,
} from "../format/cap-hints";
import { Fault } from "../format/faults";
import { tokenCount } from "./class-rules";
import { Cap } from "./components";
import { ownType, parameterCount, signatureType } from "./hints";
import { findPackage, importedCount, Platform, recordOf } from "./imports";
import {
  findField,
  findImported,
  findInterfaceMethod,
  findMethodAt,
  findStaticAt,
  findVirtual,
  interfaceMethodCount,
  Member,
} from "./members";
import { hasFlag, interfaceCount, interfaceOf, isAbstract, isAssignable, isInterface, superOf } from "./types";

/** JCVM 6.13: a class_export_info. */
enum ClassExport {
  Offset = 0,
  FieldCount = 2,
  MethodCount = 3,
  Offsets = 4,
}

/** An export file may add these to a method, but not drop them. */
const RESTRICTIONS = MemberFlag.Abstract | MemberFlag.Final | MemberFlag.Protected;

class Exported {
  /** The number in the platform of the class with token 0. */
  static first: i32 = 0;
}

function exportAt(token: i32): i32 {
  let entry = Cap.exports + 1;
  for (; token > 0; token--) {
    entry +=
      ClassExport.Offsets + 2 * (byteAt(entry + ClassExport.FieldCount) + byteAt(entry + ClassExport.MethodCount));
  }
  return entry;
}

/** Past the export file's last class come those of the next package, whose tokens start again. */
function isPublished(type: i32): bool {
  return (
    (type & KIND_MASK) === CapType.Imported &&
    recordOf(type) < Platform.classesEnd &&
    byteAt(recordOf(type) + ClassRecord.Token) === (type >> PAYLOAD_SHIFT) - Exported.first
  );
}

/** What a type of the export file is inside the package. */
function inside(type: i32): i32 {
  if (!isPublished(type)) return type;
  const token = (type >> PAYLOAD_SHIFT) - Exported.first;
  if (Cap.exports === 0 || token >= byteAt(Cap.exports)) failWith(Fault.ExportFileMismatch, type, -1, 0);
  return ownType(u16At(exportAt(token))) | (type & ARRAY);
}

/** Finds the member as a linker would. */
function findOwn(entry: i32, table: MemberTable, token: i32): bool {
  const type = ownType(u16At(entry));
  if (isInterface(type)) return table === MemberTable.Methods && findInterfaceMethod(type, token);
  if (table === MemberTable.Methods) return findVirtual(type, token);
  if (table === MemberTable.Fields) return findField(type, token);
  const fields = byteAt(entry + ClassExport.FieldCount);
  const offset = entry + ClassExport.Offsets + 2 * token;
  if (table === MemberTable.StaticFields) return token < fields && findStaticAt(u16At(offset));
  return token < byteAt(entry + ClassExport.MethodCount) && findMethodAt(u16At(offset + 2 * fields));
}

/** For the member of the export file that stands in `Member`. */
function isMemberKept(entry: i32, table: MemberTable, token: i32): bool {
  const promised = Member.type;
  const flags = Member.flags;
  if (!findOwn(entry, table, token)) return false;
  if (table >= MemberTable.Fields) return inside(promised) === inside(Member.type);
  if ((Member.flags ^ flags) & MemberFlag.Constructor || Member.flags & ~flags & RESTRICTIONS) return false;
  const count = parameterCount(promised);
  if (count !== parameterCount(Member.type)) return false;
  for (let index = 0; index <= count; index++) {
    if (inside(signatureType(promised, index)) !== signatureType(Member.type, index)) return false;
  }
  return true;
}

function isListed(promised: i32, superinterface: i32): bool {
  for (let index = 0; index < interfaceCount(promised); index++) {
    if (inside(interfaceOf(promised, index)) === superinterface) return true;
  }
  return false;
}

/** A method token or a superinterface that the export file hides is one that a later class would get wrong. */
function isClassKept(promised: i32, type: i32): bool {
  if (isInterface(promised) !== isInterface(type)) return false;
  if (hasFlag(promised, ClassFlag.Shareable) !== hasFlag(type, ClassFlag.Shareable)) return false;
  if (!isAssignable(type, inside(superOf(promised))) || (isAbstract(type) && !isAbstract(promised))) return false;
  for (let index = 0; index < interfaceCount(promised); index++) {
    if (!isAssignable(type, inside(interfaceOf(promised, index)))) return false;
  }
  const methods = importedCount(promised, MemberTable.Methods);
  if (!isInterface(type)) return methods === tokenCount(type, 0);
  for (let index = 0; index < interfaceCount(type); index++) {
    if (!isListed(promised, interfaceOf(type, index))) return false;
  }
  return methods === interfaceMethodCount(type);
}

function checkPromises(promised: i32, token: i32): void {
  if (!isClassKept(promised, inside(promised))) failWith(Fault.ExportFileMismatch, promised, -1, 0);
  for (let table = MemberTable.Methods; table < MemberTable.Interfaces; table++) {
    for (let member = 0; member < importedCount(promised, table); member++) {
      if (findImported(promised, table, member) && !isMemberKept(exportAt(token), table, member)) {
        failWith(Fault.ExportFileMismatch, promised, table, member);
      }
    }
  }
}

export function checkOwnExportFile(): void {
  const record = findPackage(Cap.aid);
  // The version stands just before the AID, in both.
  if (record === 0 || u16At(record + PackageRecord.Minor) !== u16At(Cap.aid - PackageRecord.AidLength)) return;
  Exported.first = u16At(record + PackageRecord.FirstClass);
  for (let token = 0; ; token++) {
    const promised = CapType.Imported | ((Exported.first + token) << PAYLOAD_SHIFT);
    if (!isPublished(promised)) return;
    if (hasFlag(promised, ClassFlag.Present)) checkPromises(promised, token);
  }
}
