// A Java Card package as the components of a CAP file (JCVM 6.2), and the code region that is made of them.
import { COMPONENT_PREFIX, Component } from "../../assembly/format/cap.js";
import { CAP_CODE_VERSION, CODE_MAGIC } from "../../assembly/format/regions.js";
import { InputError } from "../errors.js";
import { ByteWriter } from "../format/byte-writer.js";
import { toHex } from "../format/merkle.js";
import type { Limits } from "../load/limits.js";
import { checkDeclaredSizes, type Member } from "../load/members.js";
import { Reader, unlessMalformed } from "./reader.js";

export interface CapFile {
  /** For messages. */
  readonly path: string;
  /** The package's name as its folder in the archive gives it, such as `demo/wallet`. */
  readonly folder: string;
  /** Each with its tag and size. A malformed one is kept as it is, for the checker to judge. */
  readonly components: ReadonlyMap<Component, Uint8Array>;
}

/** A package_info, JCVM 6.4. */
export interface PackageId {
  /** In upper-case hexadecimal. */
  readonly aid: string;
  readonly major: number;
  readonly minor: number;
}

/** JCVM 6.3. The Descriptor, Debug and custom components are not loaded. */
export const LOAD_ORDER: readonly Component[] = [
  ...[Component.Header, Component.Directory, Component.Import, Component.Applet, Component.Class, Component.Method],
  ...[
    Component.StaticField,
    Component.Export,
    Component.ConstantPool,
    Component.RefLocation,
    Component.StaticResources,
  ],
];

export const CAP_FILE_NAME = /(^|\/)(?!\._)[^/]*\.capx?$/i;
const COMPONENT_FILE = /^(?:(.*)\/)?javacard\/([a-z]+)\.capx?$/i;
const TAGS = new Map(
  [...LOAD_ORDER, Component.Descriptor, Component.Debug].map((tag) => [Component[tag].toLowerCase(), tag]),
);

export function isComponentName(name: string): boolean {
  return TAGS.has(COMPONENT_FILE.exec(name)?.[2]?.toLowerCase() ?? "");
}

/** The packages whose components are among the members of an archive or a folder. File names ignore case. */
export function selectPackages(path: string, members: readonly Member[], limits: Limits = {}): CapFile[] {
  const folders = new Map<string, Map<Component, Member>>();
  for (const member of members) {
    const [, folder = "", name = ""] = COMPONENT_FILE.exec(member.name) ?? [];
    const tag = TAGS.get(name.toLowerCase());
    if (tag === undefined) continue;
    const files = folders.get(folder) ?? new Map<Component, Member>();
    if (files.has(tag)) throw new InputError(`${path}: ${member.name} is a second ${Component[tag]} component`);
    folders.set(folder, files.set(tag, member));
  }
  checkDeclaredSizes(
    path,
    [...folders.values()].flatMap((files) => [...files.values()]),
    limits,
  );
  return [...folders].map(([folder, files]) => ({
    path,
    folder,
    components: new Map([...files].map(([tag, member]) => [tag, member.read()])),
  }));
}

/** What a card receives. */
export function loadFileOf({ components }: CapFile): Uint8Array {
  const out = new ByteWriter();
  for (const tag of LOAD_ORDER) out.append(components.get(tag) ?? new Uint8Array());
  return out.bytes;
}

export function capCodeRegion(cap: CapFile): Uint8Array {
  const loadFile = loadFileOf(cap);
  const out = new ByteWriter();
  for (const word of [CODE_MAGIC, CAP_CODE_VERSION, 1, 1, loadFile.length]) out.uint(4, word);
  out.append(loadFile);
  return out.bytes;
}

/** A component without its tag and size; empty if it is absent. */
export function contentOf(cap: CapFile, tag: Component): Uint8Array {
  return cap.components.get(tag)?.subarray(COMPONENT_PREFIX) ?? new Uint8Array();
}

export function readPackageId(reader: Reader): PackageId {
  const [minor, major] = [reader.u8(), reader.u8()];
  return { minor, major, aid: toHex(reader.bytes(reader.u8())).toUpperCase() };
}

export interface CapHeader extends PackageId {
  readonly format: string;
}

export function readHeader(cap: CapFile): CapHeader | undefined {
  return unlessMalformed(() => {
    const reader = new Reader(contentOf(cap, Component.Header), 4);
    const [minor, major] = reader.bytes(3);
    return { format: `${major}.${minor}`, ...readPackageId(reader) };
  });
}

/** As many of the imports as can be read. */
export function readImports(cap: CapFile): PackageId[] {
  const reader = new Reader(contentOf(cap, Component.Import));
  const imports: PackageId[] = [];
  unlessMalformed(() => reader.list(reader.u8(), () => imports.push(readPackageId(reader))));
  return imports;
}
