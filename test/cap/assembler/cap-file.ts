// Lays a package out as the components of a CAP file, JCVM chapter 6.
import { Component, PoolTag } from "../../../assembly/format/cap.js";
import { aidBytes, flagBits, intern, packageInfo, text, u16, u32 } from "./bytes.js";
import { assembleCode, type Code, methodHeader } from "./code.js";
import {
  type Class,
  exportedClasses,
  findClass,
  findMember,
  formatOf,
  isConstructor,
  isInterface,
  isReference,
  isShareable,
  isStatic,
  type Member,
  NO_TOKEN,
  type Package,
  typesIn,
} from "./source.js";

const typeCode = (letter = "") => " VZBSIL".indexOf(letter);
const sizeOf = (letter = "") => ({ Z: 1, B: 1, I: 4 })[letter] ?? 2;
const valuesOf = ({ rest, descriptor }: Member) =>
  rest.slice(1).flatMap((word) => u32(Number(word)).slice(-sizeOf(descriptor.at(-1))));

/** JCVM 6.12. */
function distances(offsets: readonly number[]): number[] {
  const bytes = offsets.flatMap((offset, index) => {
    const distance = offset - (offsets[index - 1] ?? 0);
    return [...new Array<number>(Math.floor(distance / 255)).fill(255), distance % 255];
  });
  return [...u16(bytes.length), ...bytes];
}

export class Layout {
  /** Of classes, methods and static fields, each in its own component or image. */
  readonly offsets = new Map<Class | Member, number>();
  /** Entry 0 cannot be a catch type, so it is given away first. */
  readonly pool = [`${PoolTag.Class} Object`];
  readonly contents = new Map<Component, number[]>();
  private readonly code = new Map<Member, Code>();
  private readonly format: number;

  constructor(readonly home: Package) {
    this.format = formatOf(home);
    for (const method of home.classes.flatMap((entry) => (isInterface(entry) ? [] : entry.methods))) {
      this.code.set(
        method,
        assembleCode(method, (tag, name) => intern(this.pool, `${tag} ${name}`)),
      );
    }
    this.writeMethods();
    const staticSizes = this.writeStatics();
    this.writeClasses();
    this.contents.set(Component.ConstantPool, [
      ...u16(this.pool.length),
      ...this.pool.flatMap((entry) => this.poolEntry(entry)),
    ]);
    this.contents.set(Component.Import, [home.imports.length, ...home.imports.flatMap(packageInfo)]);
    this.writeEntryPoints();
    this.writeDescriptor();
    if (home.options.has(".debug")) this.writeDebug();
    this.writeHeaderAndDirectory(staticSizes);
  }

  private at(item: Class | Member): number[] {
    return u16(this.offsets.get(item) ?? 0);
  }

  private classRef(entry: Class): number[] {
    return entry.home === this.home ? this.at(entry) : [0x80 | this.home.imports.indexOf(entry.home), entry.token];
  }

  private writeMethods(): void {
    const handlerCount = [...this.code.values()].flatMap(({ handlers }) => handlers).length;
    const [table, bodies, narrow, wide, caught]: [number[], number[], number[], number[], number[]] = [
      [handlerCount],
      [],
      [],
      [],
      [],
    ];
    for (const [method, { bytes, indexes, handlers }] of this.code) {
      const offset = 1 + 8 * handlerCount + bodies.length;
      const base = offset + methodHeader(method).length;
      this.offsets.set(method, offset);
      bodies.push(...methodHeader(method), ...bytes);
      narrow.push(...indexes[1].map((pc) => base + pc));
      wide.push(...indexes[2].map((pc) => base + pc));
      for (const [index, { start, end, target, catchType }] of handlers.entries()) {
        const stopBit = handlers.slice(index + 1).some((later) => later.start < end && start < later.end) ? 0 : 0x8000;
        if (catchType) caught.push(table.length + 6);
        table.push(...[base + start, stopBit | (end - start), base + target, catchType].flatMap(u16));
      }
    }
    this.contents.set(Component.Method, [...table, ...bodies]);
    this.contents.set(Component.RefLocation, [...distances(narrow), ...distances([...caught, ...wide])]);
  }

  private writeStatics(): number[] {
    const fields = this.home.classes.flatMap((entry) => entry.fields).filter(isStatic);
    const segment = (references: boolean, initialised: boolean) =>
      fields.filter((field) => isReference(field) === references && field.rest.length > 0 === initialised);
    const [arrays, nulls, zeroed, valued] = [
      segment(true, true),
      segment(true, false),
      segment(false, false),
      segment(false, true),
    ];
    let size = 0;
    for (const field of [...arrays, ...nulls, ...zeroed, ...valued]) {
      this.offsets.set(field, size);
      size += sizeOf(field.descriptor);
    }
    const [references, values] = [arrays.length + nulls.length, valued.flatMap(valuesOf)];
    this.contents.set(Component.StaticField, [
      ...[size, references, arrays.length].flatMap(u16),
      ...arrays.flatMap((field) => [typeCode(field.descriptor[1]), ...u16(valuesOf(field).length), ...valuesOf(field)]),
      ...[size - 2 * references - values.length, values.length].flatMap(u16),
      ...values,
    ]);
    return [size, arrays.length, arrays.flatMap(valuesOf).length].flatMap(u16);
  }

  private classInfo(entry: Class): number[] {
    const { superclass, interfaces, publicMethods, packageMethods } = entry;
    const flags = (isShareable(entry) ? 0x40 : 0) | interfaces.length;
    if (isInterface(entry)) return [0x80 | flags, ...interfaces.flatMap((each) => this.classRef(each))];
    const fields = entry.fields.filter((field) => !isStatic(field));
    const references = fields.filter(isReference).length;
    const tables = [publicMethods, packageMethods].map((methods) => {
      const first = methods.findIndex(({ owner }) => owner === entry);
      return { base: first < 0 ? methods.length : first, methods: first < 0 ? [] : methods.slice(first) };
    });
    const inherited = superclass?.publicMethods.length ?? 0;
    const tokenOf = ({ name }: Member) => findMember(entry, name).token;
    return [
      flags,
      ...(superclass ? this.classRef(superclass) : u16(0xffff)),
      ...[
        fields.length + fields.filter(({ descriptor }) => descriptor === "I").length,
        references ? 0 : NO_TOKEN,
        references,
      ],
      ...tables.flatMap(({ base, methods }) => [base, methods.length]),
      ...tables.flatMap(({ methods }) => methods.flatMap((method) => u16(this.offsets.get(method) ?? 0xffff))),
      ...interfaces.flatMap((each) => [
        ...this.classRef(each),
        each.publicMethods.length,
        ...each.publicMethods.map(tokenOf),
      ]),
      ...(this.format >= 3
        ? [...publicMethods.map((_, token) => (token < inherited ? token : NO_TOKEN)), publicMethods.length]
        : []),
    ];
  }

  private writeClasses(): void {
    const bytes = this.format >= 2 ? u16(0) : [];
    for (const entry of this.home.classes) {
      this.offsets.set(entry, bytes.length);
      bytes.push(...this.classInfo(entry));
    }
    this.contents.set(Component.Class, bytes);
  }

  private resolve(entry: string): { tag: PoolTag; owner: Class; member: Member | undefined } {
    const [tag, className = "", name] = entry.split(/[ .]/);
    const owner = findClass(this.home, className);
    return { tag: Number(tag), owner, member: name === undefined ? undefined : findMember(owner, name) };
  }

  private poolEntry(entry: string): number[] {
    const { tag, owner, member } = this.resolve(entry);
    if (member && tag >= PoolTag.StaticField && owner.home === this.home) return [tag, 0, ...this.at(member)];
    return [tag, ...this.classRef(owner), member?.token ?? 0];
  }

  private writeEntryPoints(): void {
    const { options, aid } = this.home;
    const applets = (options.get(".applet") ?? []).map((name, index) => [
      ...aidBytes(`${aid}0${index + 1}`),
      ...this.at(findMember(findClass(this.home, name), "install")),
    ]);
    if (applets.length > 0) this.contents.set(Component.Applet, [applets.length, ...applets.flat()]);
    if (!options.has(".export")) return;
    const exported = exportedClasses(this.home).map((entry) => {
      const fields = entry.fields.filter(isStatic).sort((a, b) => a.token - b.token);
      const methods = entry.methods.filter((method) => isStatic(method) || isConstructor(method));
      return [
        ...this.at(entry),
        fields.length,
        methods.length,
        ...[...fields, ...methods].flatMap((member) => this.at(member)),
      ];
    });
    this.contents.set(Component.Export, [exported.length, ...exported.flat()]);
  }

  private typeDescriptor(descriptor: string): number[] {
    const nibbles = typesIn(descriptor).flatMap((type) => {
      const [, bracket, letter, name] = /^(\[?)(.)(?:(.*);)?$/.exec(type) ?? [];
      const reference = name ? this.classRef(findClass(this.home, name)) : [];
      return [typeCode(letter) + (bracket ? 8 : 0), ...reference.flatMap((byte) => [byte >> 4, byte & 15])];
    });
    return [nibbles.length, ...nibbles.flatMap((high, at) => (at % 2 ? [] : (high << 4) | (nibbles[at + 1] ?? 0)))];
  }

  private writeDescriptor(): void {
    const types: number[] = [];
    const typeAt = ({ descriptor }: Member) => {
      const offset = 2 + 2 * this.pool.length + types.length;
      types.push(...this.typeDescriptor(descriptor));
      return u16(offset);
    };
    let handlersBefore = 0;
    const method = (each: Member) => {
      const { bytes = [], handlers = [] } = this.code.get(each) ?? {};
      const access = flagBits(each.flags, { static: 8, abstract: 0x40 }) | (isConstructor(each) ? 0x80 : 0);
      const first = handlers.length > 0 ? handlersBefore : 0;
      handlersBefore += handlers.length;
      return [
        each.token,
        access,
        ...this.at(each),
        ...typeAt(each),
        ...[bytes.length, handlers.length, first].flatMap(u16),
      ];
    };
    const field = (each: Member) => [
      ...(isStatic(each) ? [each.token, 8, 0, ...this.at(each)] : [each.token, 0, ...this.at(each.owner), each.token]),
      ...(isReference(each) ? typeAt(each) : [0x80, typeCode(each.descriptor)]),
    ];
    const classes = this.home.classes.flatMap((entry) => [
      ...[entry.token, 1 | flagBits(entry.flags, { interface: 0xc0, abstract: 0x80 }), ...this.at(entry), 0],
      ...[entry.fields.length, (isInterface(entry) ? entry.publicMethods : entry.methods).length].flatMap(u16),
      ...entry.fields.flatMap(field),
      ...(isInterface(entry) ? entry.publicMethods.map((each, token) => ({ ...each, token })) : entry.methods).flatMap(
        method,
      ),
    ]);
    const poolTypes = this.pool
      .map((entry) => this.resolve(entry).member)
      .flatMap((member) => (member ? typeAt(member) : u16(0xffff)));
    this.contents.set(Component.Descriptor, [
      this.home.classes.length,
      ...classes,
      ...u16(this.pool.length),
      ...poolTypes,
      ...types,
    ]);
  }

  /** Each instruction is a line of its own, counted from 1 in its method. */
  private writeDebug(): void {
    const strings: string[] = [];
    const string = (value: string) => u16(intern(strings, value));
    const method = (each: Member) => {
      const { lines = [], bytes = [] } = this.code.get(each) ?? {};
      const sizes = [methodHeader(each).length, ...[bytes.length, 0, lines.length].flatMap(u16)];
      const table = lines.flatMap((pc, index) => [pc, pc, index + 1].flatMap(u16));
      return [...string(each.name), ...string(each.descriptor), ...u16(0), ...this.at(each), ...sizes, ...table];
    };
    const classes = this.home.classes.flatMap((entry) => [
      ...[...string(`${this.home.name}/${entry.name}`), ...u16(0), ...this.at(entry), ...string("Object")],
      ...[
        ...string(`${entry.name}.java`),
        0,
        ...u16(0),
        ...u16(entry.methods.length),
        ...entry.methods.flatMap(method),
      ],
    ]);
    const tail = [...string(this.home.name), ...u16(this.home.classes.length), ...classes];
    this.contents.set(Component.Debug, [...u16(strings.length), ...strings.flatMap(text), ...tail]);
  }

  private writeHeaderAndDirectory(staticSizes: number[]): void {
    const { contents, home, format } = this;
    const flags = flagBits(new Set(home.options.keys()), { ".int": 1, ".export": 2, ".applet": 4 });
    const name = format >= 2 ? text(home.name).slice(1) : [];
    contents.set(Component.Header, [...u32(0xdecaffed), format, 2, flags, ...packageInfo(home), ...name]);
    const directory = () => [
      ...Array.from({ length: format >= 2 ? 12 : 11 }, (_, index) => contents.get(index + 1)?.length ?? 0).flatMap(u16),
      ...(format >= 3 ? u32(0) : []),
      ...[...staticSizes, home.imports.length, contents.get(Component.Applet)?.[0] ?? 0, 0],
    ];
    // The Directory lists its own size.
    contents.set(Component.Directory, directory());
    contents.set(Component.Directory, directory());
  }
}
