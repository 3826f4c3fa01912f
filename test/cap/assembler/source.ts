// Parses the text of a Java Card package and assigns its tokens (JCVM 4.3.7). Lines end at a newline or a `|`.
//
//   .package demo/wallet F000000001 1.0     .format 2.3     .applet Wallet     .export     .debug     .int
//   .class [abstract final interface shareable] Name [extends Super] [implements I J]
//   .field [static final protected] name S [= values]
//   .method [static abstract final protected private package] name(S)V [stack 8] [locals 4]
//   label:     instruction operands     .bytes 1 2     .catch from to target Class|any
//
// Classes go by their simple names, as in `LObject;`, and members by their names alone, as in `Wallet.debit`.

export interface Member {
  readonly owner: Class;
  readonly name: string;
  readonly descriptor: string;
  readonly flags: ReadonlySet<string>;
  /** What follows the descriptor on its line. */
  readonly rest: readonly string[];
  readonly lines: string[][];
  token: number;
}

export interface Class {
  readonly home: Package;
  readonly name: string;
  readonly token: number;
  readonly flags: ReadonlySet<string>;
  readonly superclass: Class | undefined;
  /** With their superinterfaces. */
  readonly interfaces: readonly Class[];
  readonly fields: Member[];
  readonly methods: Member[];
  /** By token, inherited ones included. */
  readonly publicMethods: Member[];
  readonly packageMethods: Member[];
}

export interface Package {
  name: string;
  aid: string;
  version: string;
  readonly options: Map<string, string[]>;
  readonly classes: Class[];
  readonly imports: readonly Package[];
}

const FLAGS = new Set("abstract final interface shareable static protected private package".split(" "));
export const NO_TOKEN = 0xff;

export function need<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`the assembler cannot find ${what}`);
  return value;
}

export function findClass(home: Package, name: string): Class {
  return need(
    [home, ...home.imports].flatMap(({ classes }) => classes).find((entry) => entry.name === name),
    name,
  );
}

export function findMember(owner: Class, name: string): Member {
  const members = [...owner.fields, ...owner.methods, ...owner.publicMethods, ...owner.packageMethods];
  return need(
    members.find((member) => member.name === name),
    `${owner.name}.${name}`,
  );
}

export const formatOf = ({ options }: Package) => Number(options.get(".format")?.[0]?.slice(2) ?? 1);
export const isStatic = ({ flags }: Member) => flags.has("static");
export const isConstructor = ({ name }: Member) => name === "<init>";
export const isReference = ({ descriptor }: Member) => descriptor.length > 1;
export const isInterface = ({ flags }: Class) => flags.has("interface");
export const typesIn = (descriptor: string) => descriptor.match(/\[?(L[^;]+;|[VZBSI])/g) ?? [];

export function isShareable(entry: Class | undefined): boolean {
  return (
    entry !== undefined && (entry.flags.has("shareable") || [entry.superclass, ...entry.interfaces].some(isShareable))
  );
}

/** A package with applets exports only interfaces, which must then come first. */
export function exportedClasses({ classes, options }: Package): Class[] {
  return options.has(".applet") ? classes.filter(isInterface) : classes;
}

export function argumentWords(method: Member): number {
  const parameters = typesIn(method.descriptor).slice(0, -1);
  return parameters.length + parameters.filter((type) => type === "I").length + (isStatic(method) ? 0 : 1);
}

function declareClass(home: Package, flags: Set<string>, [name = "", ...words]: string[]): Class {
  const superName = words[0] === "extends" ? (words[1] ?? "") : "Object";
  const superclass = name === "Object" ? undefined : findClass(home, superName);
  const listed = words.includes("implements") ? words.slice(words.indexOf("implements") + 1) : [];
  const interfaces = [
    ...new Set(listed.map((each) => findClass(home, each)).flatMap((each) => [...each.interfaces, each])),
  ];
  const inherited = flags.has("interface")
    ? interfaces.flatMap(({ methods }) => methods)
    : (superclass?.publicMethods ?? []);
  const packageMethods = superclass?.home === home ? [...superclass.packageMethods] : [];
  const tables = { fields: [], methods: [], publicMethods: [...inherited], packageMethods };
  return { home, name, token: home.classes.length, flags, superclass, interfaces, ...tables };
}

/** A method overrides by its name alone, so that a test can give it another signature. */
function addMethod(method: Member): void {
  const { owner, flags, name } = method;
  const isLinkedStatically = (each: Member) => isStatic(each) || isConstructor(each);
  if (isLinkedStatically(method)) method.token = owner.methods.filter(isLinkedStatically).length;
  else if (!flags.has("private")) {
    const table = flags.has("package") ? owner.packageMethods : owner.publicMethods;
    const overridden = table.findIndex((each) => each.name === name);
    const index = overridden < 0 ? table.length : overridden;
    table[index] = method;
    method.token = index | (flags.has("package") ? 0x80 : 0);
  }
  owner.methods.push(method);
}

/** The references come first, so that their tokens are consecutive. An int takes two. */
function numberFields({ fields }: Class): void {
  const next = { instance: 0, static: 0 };
  for (const field of fields.toSorted((a, b) => Number(isReference(b)) - Number(isReference(a)))) {
    field.token = isStatic(field) ? next.static++ : next.instance;
    if (!isStatic(field)) next.instance += field.descriptor === "I" ? 2 : 1;
  }
}

export function parsePackage(source: string, imports: readonly Package[]): Package {
  const home: Package = { name: "test", aid: "F000000099", version: "1.0", options: new Map(), classes: [], imports };
  for (const line of source.replace(/#.*/g, "").split(/[\n|]/)) {
    const [directive = "", ...all] = line.trim().split(/\s+/);
    const flags = new Set(all.filter((word) => FLAGS.has(word)));
    const words = all.filter((word) => !FLAGS.has(word));
    const member = (name: string, descriptor: string, rest: string[]): Member => {
      return { owner: need(home.classes.at(-1), "a class"), name, descriptor, flags, rest, lines: [], token: NO_TOKEN };
    };
    const [first = "", second = "", ...others] = words;
    if (directive === ".package") Object.assign(home, { name: first, aid: second, version: others[0] });
    else if (directive === ".class") home.classes.push(declareClass(home, flags, words));
    else if (directive === ".field") home.classes.at(-1)?.fields.push(member(first, second, others));
    else if (directive === ".method")
      addMethod(member(first.replace(/\(.*/, ""), first.replace(/.*\(/, "("), words.slice(1)));
    else if (/^\.(format|applet|export|debug|int)$/.test(directive)) home.options.set(directive, all);
    else if (directive !== "")
      need(home.classes.at(-1)?.methods.at(-1), `a method for ${line}`).lines.push([directive, ...all]);
  }
  home.classes.forEach(numberFields);
  return home;
}
