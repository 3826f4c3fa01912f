// Builds a platform image. It keeps what verifying other code can ask: each class's flags and superclass, and the
// members that decide final and protected.
import { Access } from "../../assembly/format/classfile.js";
import {
  BY_NAME,
  CLASS_KEY_SIZE,
  COMMON_CLASSES,
  MEMBER_KEY_SIZE,
  RecordField,
  Trait,
} from "../../assembly/format/hints.js";
import { PLATFORM, PLATFORM_MAGIC, Region, Section } from "../../assembly/format/regions.js";
import { ClassFile, type Member } from "../classfile/class-file.js";
import { InputError } from "../errors.js";
import { ByteWriter } from "../format/byte-writer.js";
import { ContainerWriter } from "../format/container.js";
import { MerkleTree } from "../format/merkle.js";
import {
  classKey,
  type IndexEntry,
  memberKey,
  nameBytes,
  sortIndex,
  writeIndex,
  writeRecord,
} from "../format/records.js";
import type { ClassEntry } from "../load/classes.js";
import { NEWEST_RELEASE } from "../load/multi-release.js";
import { viewFor } from "../load/views.js";
import { Platform } from "./image.js";
import { COMMON_INDEX_SIZE, commonClasses, prefixFilter } from "./shortcuts.js";

export interface BuiltPlatform {
  readonly platform: Platform;
  readonly classCount: number;
  readonly notes: readonly string[];
}

type Classes = ReadonlyMap<string, ClassFile>;
const THROWABLE = "java/lang/Throwable";
const OFFSET_SIZE = 3;
/** Index slots for each class. The spare ones keep an entry close to where its key points. */
const INDEX_SPREAD = 1.25;

function readAll(entries: readonly ClassEntry[]): Classes {
  const classes = new Map<string, ClassFile>();
  for (const { path, bytes } of viewFor(entries, NEWEST_RELEASE)) {
    const file = new ClassFile(bytes);
    const lacksSuper = file.superName === undefined && file.name !== "java/lang/Object";
    if (file.name === undefined || file.attributes === undefined || lacksSuper) {
      throw new InputError(`${path} is not a well-formed class file; \`pinhole verify\` will say why`);
    }
    if (!classes.has(file.name)) classes.set(file.name, file);
  }
  return new Map([...classes].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function ancestorsOf(file: ClassFile, classes: Classes): ClassFile[] {
  const ancestors: ClassFile[] = [];
  for (let next = classes.get(file.superName ?? ""); next; next = classes.get(next.superName ?? "")) {
    if (ancestors.push(next) > classes.size) throw new InputError(`the superclasses of ${file.name} form a cycle`);
  }
  return ancestors;
}

function throwableSubclasses(classes: Classes): Set<string> {
  const isBelowThrowable = (file: ClassFile) => ancestorsOf(file, classes).some(({ name }) => name === THROWABLE);
  return new Set([...classes].filter(([, file]) => isBelowThrowable(file)).map(([name]) => name));
}

function isFinalMethod(file: ClassFile, member: Member): boolean {
  const kind = member.access & (Access.Final | Access.Private | Access.Static);
  return (
    kind === Access.Final && (member.access & (Access.Public | Access.Protected)) !== 0 && file.methods.includes(member)
  );
}

/** Protected members, final methods, and members that hide a protected one further up. */
function decisiveMembers(file: ClassFile, classes: Classes): Member[] {
  const membersOf = (owner: ClassFile) => [...owner.fields, ...owner.methods];
  const isProtected = (member: Member) => (member.access & Access.Protected) !== 0;
  const inherited = new Set(
    ancestorsOf(file, classes).flatMap((ancestor) =>
      membersOf(ancestor)
        .filter(isProtected)
        .map((member) => ancestor.idOf(member)),
    ),
  );
  return membersOf(file).filter(
    (member) => isProtected(member) || isFinalMethod(file, member) || inherited.has(file.idOf(member)),
  );
}

/** The classes that other code can have among its superclasses. Only their members are ever looked up. */
function extensibleClasses(classes: Classes): Set<ClassFile> {
  const extensible = new Set<ClassFile>();
  for (const file of classes.values()) {
    const ancestors = ancestorsOf(file, classes);
    if ((file.access & (Access.Public | Access.Final | Access.Interface)) !== Access.Public) continue;
    for (const member of [file, ...ancestors]) extensible.add(member);
  }
  return extensible;
}

function writeClass(out: ByteWriter, file: ClassFile, members: readonly Member[], isThrowable: boolean): number {
  const hasFinalMethods = members.some((member) => isFinalMethod(file, member));
  const traits =
    Trait.WideOffsets | (hasFinalMethods ? Trait.HasFinalMethods : 0) | (file.permitted ? Trait.Sealed : 0);
  const record = writeRecord(out, file, traits | (isThrowable ? Trait.Throwable : 0), 0, members.length);
  const bodies = new ByteWriter();
  const firstBody = out.length - record + members.length * (MEMBER_KEY_SIZE + OFFSET_SIZE);
  const entries = members.map((member) => {
    const value = firstBody + bodies.length;
    bodies.uint(2, member.access);
    bodies.text(file.pool.utf8(member.name));
    bodies.text(file.pool.utf8(member.descriptor));
    return { key: memberKey(file, member), value };
  });
  if (firstBody + bodies.length >= 1 << (8 * OFFSET_SIZE)) throw new InputError(`${file.name} has too many members`);
  writeIndex(out, sortIndex(entries), MEMBER_KEY_SIZE, OFFSET_SIZE);
  out.append(bodies.bytes);
  return record;
}

/** Repeats entries until each stands no earlier than where its key points. */
function spread(entries: readonly IndexEntry[]): IndexEntry[] {
  const slots = Math.ceil(entries.length * INDEX_SPREAD);
  const result: IndexEntry[] = [];
  for (const entry of entries) {
    const place = Math.floor((entry.key * slots) / 2 ** (8 * CLASS_KEY_SIZE));
    do result.push(entry);
    while (result.length <= place);
  }
  return result;
}

/** Of two classes with one name, the first is kept. No classes give the empty platform. */
export function buildPlatform(entries: readonly ClassEntry[]): BuiltPlatform {
  const classes = readAll(entries);
  const extensible = extensibleClasses(classes);
  const records = new Map<ClassFile, number>();
  const missing = new Set<string>();
  const throwables = throwableSubclasses(classes);
  const common = commonClasses(classes, (name) => name === THROWABLE || throwables.has(name));
  const indexOf = (files: readonly ClassFile[]) =>
    sortIndex(
      files.map((file) => ({
        key: classKey(nameBytes(file, file.thisClass)),
        value: PLATFORM + (records.get(file) ?? 0),
      })),
    );
  const container = new ContainerWriter(PLATFORM_MAGIC, 4);
  let commonIndex = 0;
  container.section(Section.Shortcuts, (out) => {
    out.append(prefixFilter(classes.values()));
    commonIndex = out.reserve(COMMON_INDEX_SIZE);
  });
  container.section(Section.Classes, (out) => {
    for (const file of new Set([...common, ...classes.values()])) {
      const members = extensible.has(file) ? decisiveMembers(file, classes) : [];
      records.set(file, writeClass(out, file, members, throwables.has(file.name ?? "")));
    }
    // Fewer classes than entries are repeated. With none, the entries stay zero, which a search takes for no record.
    const repeated = Array.from({ length: COMMON_CLASSES }, (_, at) => common[at % common.length] ?? []).flat();
    const entries = new ByteWriter();
    writeIndex(entries, indexOf(repeated), CLASS_KEY_SIZE, 4);
    out.bytes.set(entries.bytes, commonIndex);
  });
  container.section(Section.Names, (out) => {
    for (const [file, record] of records) {
      if (file.superName === undefined) continue;
      const parent = classes.get(file.superName);
      const link = parent ? PLATFORM + (records.get(parent) ?? 0) : BY_NAME + PLATFORM + out.length;
      out.set(record + RecordField.Super, 4, link);
      if (parent) continue;
      missing.add(file.superName);
      out.text(nameBytes(file, file.superClass));
    }
  });
  container.section(Section.ClassIndex, (out) =>
    writeIndex(out, spread(indexOf([...classes.values()])), CLASS_KEY_SIZE, 4),
  );
  container.out.append(new MerkleTree(Region.Platform, container.finish()).root);

  const examples = [...missing].sort().slice(0, 3).join(", ");
  const others = missing.size > 3 ? ` and ${missing.size - 3} more` : "";
  const notes = missing.size
    ? [`superclasses that the image lacks: ${examples}${others}. Add their JARs, or a JDK, to the inputs`]
    : [];
  return { platform: new Platform(container.out.bytes), classCount: classes.size, notes };
}

/** The platform with no classes, for verifying a JDK's own. */
export function emptyPlatform(): Platform {
  return buildPlatform([]).platform;
}
