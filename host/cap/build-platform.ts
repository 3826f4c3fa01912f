// Makes a platform image of export files. assembly/format/cap-hints.ts draws its sections.
import { ClassFlag, MAX_AID, NO_TOKEN } from "../../assembly/format/cap.js";
import {
  ARRAY,
  CapType,
  MAX_PLATFORM_CLASSES,
  MEMBER_SIZE,
  MemberFlag,
  MemberTable,
  PAYLOAD_SHIFT,
} from "../../assembly/format/cap-hints.js";
import { PLATFORM_MAGIC, Region, Section } from "../../assembly/format/regions.js";
import { InputError } from "../errors.js";
import { ByteWriter } from "../format/byte-writer.js";
import { ContainerWriter } from "../format/container.js";
import { MerkleTree } from "../format/merkle.js";
import { encodeModifiedUtf8 } from "../format/records.js";
import type { BuiltPlatform } from "../platform/build.js";
import { Platform } from "../platform/image.js";
import {
  ExportAccess,
  type ExportedClass,
  type ExportedMember,
  type ExportFile,
  isStaticMember,
  virtualMethodsOf,
} from "./export-file.js";

const ROOT_CLASSES = ["java/lang/Object", "java/lang/Throwable"];
const PRIMITIVES: Record<string, CapType> = {
  V: CapType.Void,
  Z: CapType.Boolean,
  B: CapType.Byte,
  S: CapType.Short,
  I: CapType.Int,
};
const VALUE = String.raw`\[?(?:[ZBSI]|L[^;]+;)`;
const FIELD_DESCRIPTOR = new RegExp(`^${VALUE}$`);
const METHOD_DESCRIPTOR = new RegExp(String.raw`^\((?:${VALUE}){0,255}\)(?:V|${VALUE})$`);

function typesIn(descriptor: string): string[] {
  return descriptor.match(new RegExp(`V|${VALUE}`, "g")) ?? [];
}

function classIn(type: string): string[] {
  return /^\[?L(.*);$/s.exec(type)?.slice(1) ?? [];
}

function namedClasses({ classes }: ExportFile): string[] {
  return classes.flatMap(({ supers, interfaces, fields, methods }) => [
    ...supers,
    ...interfaces,
    ...[...fields, ...methods].flatMap(({ descriptor }) => typesIn(descriptor).flatMap(classIn)),
  ]);
}

function hasRootClasses({ classes }: ExportFile): boolean {
  return ROOT_CLASSES.every((root, token) => classes.some((entry) => entry.name === root && entry.token === token));
}

/**
 * A card has one package of each AID, and export files name classes without one. So two packages of one name are both
 * passed over: else an applet's own export file could stand in for the API's. java.lang comes first.
 */
function choosePackages(files: readonly ExportFile[], notes: string[]): ExportFile[] {
  let chosen: ExportFile[] = [];
  for (const file of files.toSorted(
    (a, b) => b.major - a.major || b.minor - a.minor || (a.aid < b.aid ? -1 : Number(a.aid > b.aid)),
  )) {
    const rival = files.find(({ aid, name }) => (aid === file.aid) !== (name === file.name));
    if (rival) notes.push(`${file.path}: passed over: ${rival.path} is another package of the same name or AID`);
    else if (!chosen.some(({ aid }) => aid === file.aid)) chosen.push(file);
  }
  for (let before = -1; before !== chosen.length; ) {
    before = chosen.length;
    const known = new Set(chosen.flatMap(({ classes }) => classes.map(({ name }) => name)));
    const needed = chosen.some(hasRootClasses) ? [] : ROOT_CLASSES;
    chosen = chosen.filter((file) => {
      const missing = needed[0] ?? namedClasses(file).find((name) => !known.has(name));
      if (missing) notes.push(`${file.path}: passed over: it needs ${missing}, which no usable export file has`);
      return missing === undefined;
    });
  }
  return chosen.sort((a, b) => Number(hasRootClasses(b)) - Number(hasRootClasses(a)) || (a.aid < b.aid ? -1 : 1));
}

/** Places each item at its token, and leaves holes where there is none. */
function byToken<Item extends { token: number; name: string }>(
  path: string,
  items: readonly Item[],
): (Item | undefined)[] {
  const table: Item[] = [];
  for (const item of items) {
    if (table[item.token] || item.token === NO_TOKEN) {
      throw new InputError(`${path}: malformed export file: ${item.name} cannot have token ${item.token}`);
    }
    table[item.token] = item;
  }
  return [...table];
}

/** In the order of MemberTable. Constants have no token, as the converter inlines them. */
function memberTables(path: string, { fields, methods }: ExportedClass): (ExportedMember | undefined)[][] {
  const linked = fields.filter((field) => field.token !== NO_TOKEN || !isStaticMember(field));
  return [methods, linked]
    .flatMap((members) => [members.filter((member) => !isStaticMember(member)), members.filter(isStaticMember)])
    .map((members) => byToken(path, members));
}

function translateFlags(access: number, pairs: readonly (readonly [ExportAccess, number])[]): number {
  return pairs.reduce((flags, [from, to]) => (access & from ? flags | to : flags), 0);
}

function memberFlags({ access, name }: ExportedMember): number {
  const flags = translateFlags(access, [
    [ExportAccess.Static, MemberFlag.Static],
    [ExportAccess.Abstract, MemberFlag.Abstract],
    [ExportAccess.Final, MemberFlag.Final],
    [ExportAccess.Protected, MemberFlag.Protected],
  ]);
  return flags | MemberFlag.Present | (name === "<init>" ? MemberFlag.Constructor : 0);
}

function classFlags(entry: ExportedClass): number {
  const flags = translateFlags(entry.access, [
    [ExportAccess.Interface, ClassFlag.Interface],
    [ExportAccess.Shareable, ClassFlag.Shareable],
    [ExportAccess.Final, ClassFlag.Final],
    [ExportAccess.Abstract, ClassFlag.Abstract],
  ]);
  const hasGrown = (entry.inheritableTokens ?? Infinity) < virtualMethodsOf(entry).length;
  return flags | ClassFlag.Present | (hasGrown && (flags & ClassFlag.Interface) === 0 ? ClassFlag.Grown : 0);
}

interface Numbered {
  readonly path: string;
  readonly token: number;
  /** Absent for a token that the package does not export. */
  readonly entry: ExportedClass | undefined;
}

class ImageWriter {
  readonly container = new ContainerWriter(PLATFORM_MAGIC, 5);
  private readonly numbers: Map<string | undefined, number>;
  private readonly signatures = new Map<string, number>();
  private readonly records = new ByteWriter();
  private readonly memberNames: string[] = [];

  constructor(private readonly classes: readonly Numbered[]) {
    this.numbers = new Map(classes.map(({ entry }, number) => [entry?.name, number]));
  }

  private classType(name: string): number {
    return CapType.Imported | ((this.numbers.get(name) ?? 0) << PAYLOAD_SHIFT);
  }

  private typeOf(text: string): number {
    const [name] = classIn(text);
    const element = name === undefined ? (PRIMITIVES[text.slice(-1)] ?? CapType.Top) : this.classType(name);
    return element | (text.startsWith("[") ? ARRAY : 0);
  }

  /** The nearest superclass has the most superclasses itself. Having fewer than its subclass, it is in no cycle. */
  private superOf({ supers }: ExportedClass): number {
    const depthOf = (name: string) => this.classes[this.numbers.get(name) ?? 0]?.entry?.supers.length ?? 0;
    const [nearest] = supers.filter((name) => depthOf(name) < supers.length).sort((a, b) => depthOf(b) - depthOf(a));
    return nearest === undefined ? CapType.Top : this.classType(nearest);
  }

  private writeSignatures(out: ByteWriter): void {
    for (const { descriptor } of this.classes.flatMap(({ entry }) => entry?.methods ?? [])) {
      if (this.signatures.has(descriptor)) continue;
      this.signatures.set(descriptor, out.length);
      const types = typesIn(descriptor);
      out.byte(types.length - 1);
      for (const type of types) out.uint(2, this.typeOf(type));
    }
  }

  private writeMember(out: ByteWriter, path: string, isMethod: boolean, member: ExportedMember | undefined): void {
    this.memberNames.push(member?.name ?? "");
    if (member === undefined) {
      out.reserve(MEMBER_SIZE);
      return;
    }
    if (!(isMethod ? METHOD_DESCRIPTOR : FIELD_DESCRIPTOR).test(member.descriptor)) {
      throw new InputError(`${path}: malformed export file: ${member.name} has the descriptor ${member.descriptor}`);
    }
    out.byte(memberFlags(member));
    out.uint(3, this.signatures.get(member.descriptor) ?? this.typeOf(member.descriptor));
  }

  private writeClass(out: ByteWriter, { path, token, entry }: Numbered): void {
    this.records.byte(entry ? classFlags(entry) : 0);
    this.records.byte(token);
    this.records.uint(2, entry ? this.superOf(entry) : CapType.Top);
    this.records.uint(3, out.length);
    for (const [table, members] of (entry ? memberTables(path, entry) : [[], [], [], []]).entries()) {
      this.records.byte(members.length);
      for (const member of members) this.writeMember(out, path, table <= MemberTable.StaticMethods, member);
    }
    this.records.byte(entry?.interfaces.length ?? 0);
    for (const name of entry?.interfaces ?? []) {
      this.memberNames.push("");
      out.uint(MEMBER_SIZE, this.classType(name));
    }
  }

  write(packages: readonly ExportFile[]): Uint8Array {
    const { container, classes } = this;
    container.section(Section.CapPackages, (out) => {
      for (const {
        minor,
        major,
        aid,
        classes: [first],
      } of packages) {
        for (const byte of [minor, major, aid.length / 2]) out.byte(byte);
        for (const pair of aid.padEnd(2 * MAX_AID, "0").match(/../g) ?? []) out.byte(Number.parseInt(pair, 16));
        out.uint(2, first ? classes.findIndex(({ entry }) => entry === first) - first.token : classes.length);
      }
    });
    container.section(Section.CapSignatures, (out) => this.writeSignatures(out));
    container.section(Section.CapMembers, (out) => {
      for (const numbered of classes) this.writeClass(out, numbered);
    });
    container.section(Section.CapClasses, (out) => out.append(this.records.bytes));
    container.section(Section.CapNames, (out) => {
      const names = [...packages.map(({ name }) => name), ...classes.map(({ entry }) => entry?.name ?? "")];
      for (const name of [...names, ...this.memberNames]) out.text(encodeModifiedUtf8(name));
    });
    container.out.append(new MerkleTree(Region.Platform, container.finish()).root);
    return container.out.bytes;
  }
}

/** Of several versions of a package it takes the newest. */
export function buildCapPlatform(files: readonly ExportFile[]): BuiltPlatform {
  const notes: string[] = [];
  const packages = choosePackages(files, notes);
  const classes = packages.flatMap(({ path, classes }) =>
    byToken(path, classes).map((entry, token) => ({ path, token, entry })),
  );
  if (classes.length > MAX_PLATFORM_CLASSES) {
    throw new InputError(`the export files have ${classes.length} classes; the limit is ${MAX_PLATFORM_CLASSES}`);
  }
  const platform = new Platform(new ImageWriter(classes).write(packages));
  return { platform, classCount: classes.filter(({ entry }) => entry).length, notes };
}
