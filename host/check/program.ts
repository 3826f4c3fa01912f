// A program is the code region: the input's classes, which are judged, and the class path classes that they may
// need. Producer and terminal build it the same way, from the same files.
import { Char, Tag } from "../../assembly/format/classfile.js";
import { CLASS_CODE_VERSION, CODE_MAGIC, CodeHeader, MAX_REGION_LENGTH } from "../../assembly/format/regions.js";
import { ClassFile } from "../classfile/class-file.js";
import { KNOWN_CLASSES } from "../classfile/words.js";
import { InputError } from "../errors.js";
import { viewOf } from "../load/bytes.js";
import type { ClassEntry, ClassPath } from "../load/classes.js";
import type { Platform } from "../platform/image.js";

export interface ProgramClass {
  readonly entry: ClassEntry;
  readonly file: ClassFile;
  /** The class's own name or, where that cannot be read, one made from its path. */
  readonly name: string;
  /** Where its bytes start in the code region. */
  readonly address: number;
}

export interface Program {
  readonly code: Uint8Array;
  /** The units, sorted by name, then the class path classes. */
  readonly classes: readonly ProgramClass[];
  readonly unitCount: number;
}

type Unplaced = Omit<ProgramClass, "address">;

function byName(a: Unplaced, b: Unplaced): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}

function readUnit(entry: ClassEntry): Unplaced {
  const file = new ClassFile(entry.bytes);
  return { entry, file, name: file.name ?? entry.path.replace(/^.*!\//, "").replace(/\.class$/, "") };
}

/** The same bytes given twice are one unit. Two different classes of one name are left for the checker to refuse. */
function withoutCopies(units: readonly Unplaced[]): Unplaced[] {
  return units.filter(({ name, entry: { bytes } }, index) => {
    const before = units[index - 1];
    if (before?.name !== name || before.entry.bytes.length !== bytes.length) return true;
    return before.entry.bytes.some((byte, at) => byte !== bytes[at]);
  });
}

/** Every class that checking this one could ask for, their superclasses aside. */
function* namedClasses({ pool }: ClassFile): Generator<string> {
  for (let index = 1; index < pool.count; index++) {
    if (pool.tag(index) === Tag.Class) yield pool.className(index) ?? "";
    const first = pool.tag(index) === Tag.Utf8 ? pool.bytes[pool.body(index) + 2] : undefined;
    if (first !== Char.Open && first !== Char.L && first !== Char.Bracket) continue;
    const text = pool.text(index) ?? "";
    for (let start = text.indexOf("L"); start >= 0; start = text.indexOf("L", start)) {
      const end = text.indexOf(";", start);
      if (end < 0) break;
      yield text.slice(start + 1, end);
      start = end;
    }
  }
}

function classPathClasses(units: readonly Unplaced[], classpath: ClassPath, platform: Platform): Unplaced[] {
  const own = new Set(units.map(({ name }) => name));
  const wanted = new Set<string>(KNOWN_CLASSES.keys());
  for (const { file } of units) for (const name of namedClasses(file)) wanted.add(name);
  const found: Unplaced[] = [];
  for (const name of wanted) {
    const bytes = own.has(name) || platform.find(name) ? undefined : classpath.find(name);
    const file = bytes && new ClassFile(bytes);
    if (file?.name !== name) continue;
    found.push({ entry: { path: name, bytes: file.bytes }, file, name });
    if (file.superName !== undefined) wanted.add(file.superName);
  }
  return found.sort(byName);
}

export function buildProgram(
  entries: readonly ClassEntry[],
  classpath: ClassPath | undefined,
  platform: Platform,
): Program {
  const units = withoutCopies(entries.map(readUnit).sort(byName));
  const all = classpath ? [...units, ...classPathClasses(units, classpath, platform)] : units;
  const length = all.reduce((sum, { file }) => sum + 4 + file.bytes.length, CodeHeader.Size);
  if (length > MAX_REGION_LENGTH) {
    throw new InputError(`the classes take ${length >> 20} MiB together; the limit is ${MAX_REGION_LENGTH >> 20} MiB`);
  }

  const code = new Uint8Array(length);
  const view = viewOf(code);
  view.setUint32(CodeHeader.Magic, CODE_MAGIC);
  view.setUint32(CodeHeader.Version, CLASS_CODE_VERSION);
  view.setUint32(CodeHeader.UnitCount, units.length);
  view.setUint32(CodeHeader.ClassCount, all.length);
  let end: number = CodeHeader.Size;
  const classes = all.map(({ entry, file, name }) => {
    const address = end + 4;
    view.setUint32(end, file.bytes.length);
    code.set(file.bytes, address);
    end = address + file.bytes.length;
    return { entry, file, name, address };
  });
  return { code, classes, unitCount: units.length };
}
