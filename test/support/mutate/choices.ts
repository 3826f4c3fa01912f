/** Replacement values that are plausible enough to pass the format checks most of the time. */
import { TAGS } from "../assembler/pool.js";
import { addClass, type ClassModel, type Code, indicesOf, textAt } from "./model.js";
import type { Random } from "./random.js";

export interface Mutation {
  readonly name: string;
  readonly weight: number;
  /** Changes the model, or throws `NothingToPick` if the class has nothing of the kind. */
  apply(model: ClassModel, random: Random): void;
}

const WELL_KNOWN_CLASSES = [
  ...["Object", "Object", "String", "Throwable", "Exception", "Number", "Integer", "Class", "ClassLoader", "Enum"],
  ...["Record", "Cloneable", "Comparable", "Runnable", "constant/ConstantDesc", "AbstractStringBuilder"],
]
  .map((name) => `java/lang/${name}`)
  .concat("java/io/Serializable", "java/util/List", "java/util/AbstractList", "java/util/ArrayList", "absent/Type");
const ARRAY_CLASSES = [
  "[I",
  "[B",
  "[Z",
  "[J",
  "[[I",
  "[Ljava/lang/Object;",
  "[Ljava/lang/String;",
  "[Ljava/util/List;",
];
const MEMBER_NAMES = ["<init>", "<clinit>", "clone", "finalize", "getClass", "notify", "toString", "modCount", "other"];
/** One character per byte: separators, NUL, and overlong, cut-short, four-byte and sound encodings. */
const ODD_TEXT = [
  ..."./;[<>()LVIJ$- 1",
  ...["//", "\0", "\xc0\x80", "\xc1\x81", "\xc0\xaf", "\xe0\x81\x81", "\x80", "\xc3", "\xf0\x9f\x98\x80"],
  ...["\xc3\xa9", "\xe2\x82\xac", "\xed\xa0\x80"],
];

export function someClassName(model: ClassModel, random: Random): string {
  if (random.chance(0.5)) return random.pick(random.chance(0.75) ? WELL_KNOWN_CLASSES : ARRAY_CLASSES);
  const entry = model.pool[random.pick(indicesOf(model, TAGS.class))];
  return textAt(model.pool, entry?.body.readUInt16BE(0) ?? 0);
}

/** The index of a Class entry, which may be new. */
export function someClass(model: ClassModel, random: Random): number {
  if (random.chance(0.15)) return model.thisClass;
  if (random.chance(0.1)) return model.superclass;
  return addClass(model, someClassName(model, random));
}

export function someMemberName(model: ClassModel, random: Random): string {
  if (random.chance(0.6)) return random.pick(MEMBER_NAMES);
  return textAt(model.pool, random.pick([...model.fields, ...model.methods]).name);
}

/** Usually another entry of the same kind as `current`; otherwise any index, in range or not. */
export function someIndex(model: ClassModel, random: Random, current: number): number {
  if (random.chance(0.7)) return random.pick(indicesOf(model, model.pool[current]?.tag ?? TAGS.utf8));
  return random.chance(0.8) ? random.below(model.pool.length) : random.pick([0, model.pool.length, 0xffff]);
}

/** Usually the start of an instruction; otherwise near `current` or at the end of the code. */
export function somePc(code: Code, random: Random, current: number): number {
  if (random.chance(0.65)) return random.pick(code.instructions).pc;
  return random.chance(0.75) ? current + random.nudge() : code.bytes.length;
}

function someFieldType(model: ClassModel, random: Random): string {
  if (random.chance(0.35)) return random.pick([..."IZBCSJFD"]);
  const name = someClassName(model, random);
  return name.startsWith("[") ? name : `L${name};`;
}

/** The descriptor with one of its types replaced, removed, doubled or made an array. */
export function nearbyDescriptor(model: ClassModel, random: Random, descriptor: string): string {
  const { 0: type, index } = random.pick([...descriptor.matchAll(/\[*(?:L[^;]*;|[A-Z])/g)]);
  const replacement = random.chance(0.75)
    ? someFieldType(model, random)
    : random.pick([`[${type}`, `[${type}`, type.replace("[", ""), type + type, "", "V"]);
  return descriptor.slice(0, index) + replacement + descriptor.slice(index + type.length);
}

/** The text cut short, or with a troublesome character put in. */
export function damagedText(random: Random, text: string): string {
  const at = random.pick([0, text.length, random.below(text.length), random.below(text.length)]);
  if (random.chance(0.15)) return text.slice(0, at);
  return text.slice(0, at) + random.pick(ODD_TEXT) + text.slice(at + random.below(2));
}

export function flippedFlags(random: Random, flags: number): number {
  const flipped = flags ^ (1 << random.below(16));
  return random.chance(0.25) ? flipped ^ (1 << random.below(12)) : flipped;
}
