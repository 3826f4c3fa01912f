// Writes a package's export file, JCVM chapter 5.
import { flagBits, intern, packageInfo, text, u16, u32 } from "./bytes.js";
import {
  type Class,
  exportedClasses,
  findClass,
  formatOf,
  isConstructor,
  isInterface,
  isShareable,
  isStatic,
  type Member,
  type Package,
} from "./source.js";

const ACCESS = { static: 0x8, final: 0x10, interface: 0x600, abstract: 0x400 };

function superclassesOf({ superclass }: Class): Class[] {
  return superclass ? [...superclassesOf(superclass), superclass] : [];
}

export function exportFileOf(home: Package): Uint8Array {
  const constants: string[] = [];
  const constant = (...bytes: number[]) => u16(intern(constants, bytes.join()));
  const utf8 = (value: string) => constant(1, ...text(value));
  const fullName = (entry: Class) => `${entry.home.name}/${entry.name}`;
  const classRef = (entry: Class) => constant(7, ...utf8(fullName(entry)));
  const packageRef = (each: Package) => constant(13, 1, ...utf8(each.name), ...packageInfo(each));
  const member = (each: Member, token = each.token) => [
    token,
    ...u16(flagBits(each.flags, ACCESS) | (each.flags.has("protected") ? 4 : 1)),
    ...utf8(each.name),
    ...utf8(each.descriptor.replace(/L([^;]+);/g, (_, name) => `L${fullName(findClass(home, name))};`)),
  ];
  const isNew = formatOf(home) >= 3;

  const exported = exportedClasses(home);
  const classes = exported.flatMap((entry) => {
    const supers = superclassesOf(entry);
    const interfaces = [...new Set([...supers, entry].flatMap((each) => each.interfaces))];
    const methods = [
      ...entry.methods.filter((each) => isStatic(each) || isConstructor(each)).map((each) => member(each)),
      ...entry.publicMethods.map((each, token) => member(each, token)),
    ];
    return [
      entry.token,
      ...u16(1 | flagBits(entry.flags, ACCESS) | (isShareable(entry) ? 0x800 : 0)),
      ...classRef(entry),
      ...[...u16(supers.length), ...supers.flatMap(classRef)],
      ...[interfaces.length, ...interfaces.flatMap(classRef)],
      ...[...u16(entry.fields.length), ...entry.fields.flatMap((each) => [...member(each), ...u16(0)])],
      ...[...u16(methods.length), ...methods.flat()],
      ...(isNew ? [isInterface(entry) ? 0 : entry.publicMethods.length] : []),
    ];
  });
  const packages = [...packageRef(home), ...(isNew ? [home.imports.length, ...home.imports.flatMap(packageRef)] : [])];
  const pool = constants.flatMap((bytes) => bytes.split(",").map(Number));
  return Uint8Array.from([
    ...u32(0x00facade),
    formatOf(home),
    2,
    ...u16(constants.length),
    ...pool,
    ...packages,
    exported.length,
    ...classes,
  ]);
}
