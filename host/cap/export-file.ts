// Reads export files, JCVM chapter 5, and finds them in archives.
import { CAP_MAJOR, MAX_AID, MIN_AID, NEWEST_CAP_MINOR } from "../../assembly/format/cap.js";
import { InputError } from "../errors.js";
import { startsWith } from "../load/bytes.js";
import { checkDeclaredSizes } from "../load/members.js";
import { openZip, type ZipOptions } from "../load/zip.js";
import { type PackageId, readPackageId } from "./cap-file.js";
import { Malformed, Reader } from "./reader.js";

const MAGIC = [0x00, 0xfa, 0xca, 0xde];
export const EXPORT_FILE_NAME = /(^|[/\\])(?!\._)[^/\\]*\.exp$/i;

enum ConstantTag {
  Utf8 = 1,
  Integer = 3,
  Class = 7,
  Package = 13,
}

/** JCVM 5.7 to 5.9. */
export enum ExportAccess {
  Protected = 0x4,
  Static = 0x8,
  Final = 0x10,
  Interface = 0x200,
  Abstract = 0x400,
  Shareable = 0x800,
}

export interface ExportedMember {
  readonly token: number;
  readonly access: number;
  readonly name: string;
  readonly descriptor: string;
}

export interface ExportedClass {
  readonly token: number;
  readonly access: number;
  readonly name: string;
  /** All public superclasses, in any order. */
  readonly supers: readonly string[];
  readonly interfaces: readonly string[];
  readonly fields: readonly ExportedMember[];
  readonly methods: readonly ExportedMember[];
  /** From format 2.3 on: how many method tokens a subclass in an older CAP format inherits. */
  readonly inheritableTokens: number | undefined;
}

export interface ExportFile extends PackageId {
  readonly path: string;
  /** Such as `javacard/framework`. */
  readonly name: string;
  readonly classes: readonly ExportedClass[];
}

class Constants {
  private readonly texts = new Map<number, string>();
  private readonly classNames = new Map<number, number>();
  private readonly packages = new Map<number, PackageId & { nameIndex: number }>();

  constructor(reader: Reader) {
    reader.list(reader.u16(), (index) => {
      const tag = reader.u8();
      if (tag === ConstantTag.Utf8) this.texts.set(index, reader.text(reader.u16()));
      else if (tag === ConstantTag.Integer) reader.bytes(4);
      else if (tag === ConstantTag.Class) this.classNames.set(index, reader.u16());
      else if (tag !== ConstantTag.Package) throw new Malformed(`constant ${index} has the unknown tag ${tag}`);
      // The name's index follows a byte of flags.
      else this.packages.set(index, { nameIndex: reader.uint(3) & 0xffff, ...readPackageId(reader) });
    });
  }

  private entry<Value>(entries: ReadonlyMap<number, Value>, index: number): Value {
    const value = entries.get(index);
    if (value === undefined) throw new Malformed(`constant ${index} is missing or of the wrong kind`);
    return value;
  }

  text(index: number): string {
    return this.entry(this.texts, index);
  }

  className(index: number): string {
    return this.text(this.entry(this.classNames, index));
  }

  package(index: number): PackageId & { name: string } {
    const { nameIndex, ...id } = this.entry(this.packages, index);
    if (id.aid.length < 2 * MIN_AID || id.aid.length > 2 * MAX_AID) throw new Malformed("its AID has a wrong length");
    return { ...id, name: this.text(nameIndex).replaceAll(".", "/") };
  }
}

function readClass(reader: Reader, constants: Constants, minor: number): ExportedClass {
  const className = () => constants.className(reader.u16());
  const member = (): ExportedMember => ({
    token: reader.u8(),
    access: reader.u16(),
    name: constants.text(reader.u16()),
    descriptor: constants.text(reader.u16()),
  });
  const field = () => {
    const result = member();
    reader.list(reader.u16(), () => [reader.u16(), reader.bytes(reader.uint(4))]);
    return result;
  };
  return {
    token: reader.u8(),
    access: reader.u16(),
    name: className(),
    supers: reader.list(reader.u16(), className),
    interfaces: reader.list(reader.u8(), className),
    fields: reader.list(reader.u16(), field),
    methods: reader.list(reader.u16(), member),
    inheritableTokens: minor >= 3 ? reader.u8() : undefined,
  };
}

/** Constructors have their tokens among the static methods. */
export function isStaticMember({ access, name }: ExportedMember): boolean {
  return (access & ExportAccess.Static) !== 0 || name === "<init>";
}

export function virtualMethodsOf({ methods }: ExportedClass): ExportedMember[] {
  return methods.filter((method) => !isStaticMember(method));
}

/**
 * Other export files find a class by its name, so no package may take a name of another's. And a method token that
 * is left out could be overridden with any signature.
 */
function checkClass(home: string, entry: ExportedClass, all: readonly ExportedClass[]): void {
  const { name } = entry;
  if (name.slice(0, name.lastIndexOf("/") + 1) !== `${home}/`) throw new Malformed(`${name} is not a class of ${home}`);
  if (all.find((other) => other.name === name) !== entry) throw new Malformed(`it has ${name} twice`);
  const methods = virtualMethodsOf(entry);
  if (methods.some(({ token }) => token >= methods.length)) throw new Malformed(`${name} leaves out a method token`);
}

export function isExportFile(bytes: Uint8Array): boolean {
  return startsWith(bytes, MAGIC);
}

export function readExportFile(path: string, bytes: Uint8Array): ExportFile {
  if (!isExportFile(bytes)) throw new InputError(`${path}: not a Java Card export file`);
  const reader = new Reader(bytes, MAGIC.length);
  try {
    const [minor, major] = [reader.u8(), reader.u8()];
    if (major !== CAP_MAJOR || minor < 1 || minor > NEWEST_CAP_MINOR) {
      throw new InputError(`${path}: export file format ${major}.${minor}; Pinhole reads 2.1 to 2.3`);
    }
    const constants = new Constants(reader);
    const id = constants.package(reader.u16());
    // referenced_packages
    if (minor >= 3) reader.bytes(2 * reader.u8());
    const classes = reader.list(reader.u8(), () => readClass(reader, constants, minor));
    if (!reader.isAtEnd) throw new Malformed("bytes follow its last class");
    for (const entry of classes) checkClass(id.name, entry, classes);
    return { path, ...id, classes };
  } catch (error) {
    throw error instanceof Malformed ? new InputError(`${path}: malformed export file: ${error.message}`) : error;
  }
}

/** An export file, or those in an archive. */
export function readExports(path: string, bytes: Uint8Array, options: ZipOptions = {}): ExportFile[] {
  if (isExportFile(bytes) || EXPORT_FILE_NAME.test(path)) return [readExportFile(path, bytes)];
  const members = [...openZip(path, bytes, options).values()].filter(({ name }) => EXPORT_FILE_NAME.test(name));
  checkDeclaredSizes(path, members, options);
  return members.map((member) => readExportFile(member.path, member.read()));
}
