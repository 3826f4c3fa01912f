// Binds the Import component (JCVM 6.7) to the packages of the platform image, and reads what they export.
import { failAt } from "../core/fault";
import { byteAt, u16At, uintAt } from "../core/read";
import { findSection, sectionLength, sectionStart } from "../core/session";
import { Arena } from "../format/abi";
import { ClassFlag, EXTERNAL, MAX_IMPORTS, Unsupported } from "../format/cap";
import { CapType, ClassRecord, MEMBER_SIZE, MemberTable, PAYLOAD_SHIFT, PackageRecord } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { PLATFORM, PLATFORM_MAGIC, Section } from "../format/regions";
import { Cap, sameAid } from "./components";
import { closeComponent, nextAid, nextByte, openComponent, refuse, requireThat } from "./cursor";

export class Platform {
  static packages: i32 = 0;
  static packagesEnd: i32 = 0;
  static classes: i32 = 0;
  static classesEnd: i32 = 0;
  static importCount: i32 = 0;
  /** True once every class_ref of the components and the hints has been looked up, which then need not be repeated. */
  static areTokensChecked: bool = false;
}

export function openPlatform(): void {
  let entry = findSection(PLATFORM, PLATFORM_MAGIC, Section.CapPackages, Fault.BadPlatform);
  Platform.packages = sectionStart(entry, PLATFORM);
  Platform.packagesEnd = Platform.packages + sectionLength(entry);
  entry = findSection(PLATFORM, PLATFORM_MAGIC, Section.CapClasses, Fault.BadPlatform);
  Platform.classes = sectionStart(entry, PLATFORM);
  Platform.classesEnd = Platform.classes + sectionLength(entry);
}

export function findPackage(aid: i32): i32 {
  for (let record = Platform.packages; record < Platform.packagesEnd; record += PackageRecord.Size) {
    if (sameAid(aid, record + PackageRecord.AidLength)) return record;
  }
  return 0;
}

/** JCVM 4.5.2: the major versions are equal, and the device's minor version is no lower. */
export function bindImports(): void {
  openComponent(Cap.imports);
  Platform.importCount = nextByte();
  if (Platform.importCount > MAX_IMPORTS) failAt(Fault.UnsupportedCap, Unsupported.Imports);
  for (let index = 0; index < Platform.importCount; index++) {
    const minor = nextByte();
    const major = nextByte();
    const aid = nextAid();
    requireThat(!sameAid(aid, Cap.aid), Fault.BadComponent);
    const record = findPackage(aid);
    if (record === 0) failAt(Fault.MissingPackage, index);
    if (byteAt(record + PackageRecord.Major) !== major || byteAt(record + PackageRecord.Minor) < minor) {
      failAt(Fault.PackageVersion, index);
    }
    store<u16>(index << 1, u16At(record + PackageRecord.FirstClass), Arena.Memo);
  }
  closeComponent();
}

export function recordOf(type: i32): i32 {
  return Platform.classes + (type >> PAYLOAD_SHIFT) * ClassRecord.Size;
}

/** The type for an external class_ref. A token past its package's last reaches a record with a lower token. */
export function importedClass(reference: i32): i32 {
  const index = (reference ^ EXTERNAL) >> 8;
  const token = reference & 0xff;
  if (index >= Platform.importCount) refuse(Fault.BadLink, reference << 8);
  const type = CapType.Imported | ((<i32>load<u16>(index << 1, Arena.Memo) + token) << PAYLOAD_SHIFT);
  if (Platform.areTokensChecked) return type;
  const record = recordOf(type);
  if (
    record >= Platform.classesEnd ||
    byteAt(record + ClassRecord.Token) !== token ||
    (byteAt(record + ClassRecord.Flags) & ClassFlag.Present) === 0
  ) {
    refuse(Fault.BadLink, reference << 8);
  }
  return type;
}

export function importedCount(type: i32, table: MemberTable): i32 {
  return byteAt(recordOf(type) + ClassRecord.Counts + table);
}

/** The address of the entry for a token that is below the table's count. */
export function importedEntry(type: i32, table: MemberTable, token: i32): i32 {
  for (let before = 0; before < table; before++) token += importedCount(type, before);
  return PLATFORM + uintAt(recordOf(type) + ClassRecord.Members, 3) + token * MEMBER_SIZE;
}
