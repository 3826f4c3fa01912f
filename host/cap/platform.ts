// The Java Card packages of a platform image, as the producer and the reports need them.
import { ClassFlag, MAX_AID } from "../../assembly/format/cap.js";
import {
  CapType,
  ClassRecord,
  MEMBER_SIZE,
  MemberTable,
  PAYLOAD_SHIFT,
  PackageRecord,
} from "../../assembly/format/cap-hints.js";
import { Section } from "../../assembly/format/regions.js";
import { readSections } from "../format/container.js";
import type { Platform } from "../platform/image.js";
import { type PackageId, readPackageId } from "./cap-file.js";
import { Reader, unlessMalformed } from "./reader.js";

export interface PlatformClass {
  readonly type: number;
  readonly token: number;
  readonly name: string;
  readonly flags: number;
  readonly superType: number;
  /** Names by MemberTable and token. */
  readonly members: readonly (readonly string[])[];
}

export interface PlatformPackage extends PackageId {
  readonly name: string;
  readonly classes: readonly PlatformClass[];
}

export function hasCapPackages({ region }: Platform): boolean {
  return readSections(region).has(Section.CapPackages);
}

function readPackages({ region }: Platform): PlatformPackage[] {
  const sections = readSections(region);
  const content = (id: Section) => region.subarray(sections.get(id)?.start ?? 0, sections.get(id)?.end ?? 0);
  const names: string[] = [];
  for (const reader = new Reader(content(Section.CapNames)); !reader.isAtEnd; ) names.push(reader.text(reader.u16()));
  const packageCount = Math.floor(content(Section.CapPackages).length / PackageRecord.Size);
  const classCount = Math.floor(content(Section.CapClasses).length / ClassRecord.Size);

  const records = new Reader(content(Section.CapClasses));
  const classes = records.list(classCount, (number): PlatformClass => {
    const [flags, token, superType] = [records.u8(), records.u8(), records.u16()];
    let next =
      packageCount + classCount + (records.uint(3) - (sections.get(Section.CapMembers)?.start ?? 0)) / MEMBER_SIZE;
    const members = records.list(MemberTable.Interfaces + 1, () =>
      records.list(records.u8(), () => names[next++] ?? ""),
    );
    const type = CapType.Imported | (number << PAYLOAD_SHIFT);
    return { type, token, flags, superType, members, name: names[packageCount + number] ?? "" };
  });
  const reader = new Reader(content(Section.CapPackages));
  return reader.list(packageCount, (index) => {
    const id = readPackageId(reader);
    reader.bytes(MAX_AID - id.aid.length / 2);
    const own = classes.slice(reader.u16()).filter(({ token, flags }, at) => token === at && flags & ClassFlag.Present);
    return { ...id, name: names[index] ?? "", classes: own };
  });
}

const opened = new WeakMap<Platform, readonly PlatformPackage[]>();

/** None for an image that is malformed, which the checker will report. */
export function packagesOf(platform: Platform): readonly PlatformPackage[] {
  const packages = opened.get(platform) ?? unlessMalformed(() => readPackages(platform)) ?? [];
  opened.set(platform, packages);
  return packages;
}
