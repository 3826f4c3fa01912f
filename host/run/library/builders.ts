// StringBuilder and StringBuffer. As on a JVM, the characters are in an array that doubles when it is full.
import type { JavaClass } from "../classes.js";
import type { Machine } from "../machine.js";
import { cast } from "../perform.js";
import { type JavaObject, Raise, type Reference, type Value } from "../values.js";
import { forEach, type Methods } from "./define.js";
import { primitiveText } from "./primitives.js";
import { charsText, compareTexts, PRINTABLE, requireIndex, requireRange, unitsText, writeUnits } from "./strings.js";

const SPARE = 16;

class Builder {
  units = new Uint16Array();
  length = 0;

  constructor(private readonly machine: Machine) {}

  reserve(capacity: number): void {
    this.machine.heap.payForText(capacity);
    const units = new Uint16Array(capacity);
    units.set(this.units);
    this.units = units;
  }

  resize(length: number): void {
    if (length > this.units.length) this.reserve(Math.max(length, 2 * this.units.length + 2));
    this.length = length;
  }

  replace(begin: number, end: number, text: string): void {
    const { length } = this;
    requireRange(begin, end, length);
    this.machine.work(length - end + text.length);
    this.resize(length + text.length - (end - begin));
    this.units.copyWithin(begin + text.length, end, length);
    writeUnits(text, this.units, begin);
  }

  text(begin = 0, end = this.length): string {
    requireRange(begin, end, this.length);
    this.machine.work(end - begin);
    return unitsText(this.units.subarray(begin, end));
  }
}

const state = (self: JavaObject) => self.data as Builder;

function edit(self: JavaObject, begin: number, end: number, text = ""): JavaObject {
  state(self).replace(begin, end, text);
  return self;
}

function append(self: JavaObject, text: string): JavaObject {
  return edit(self, state(self).length, state(self).length, text);
}

function splice(self: JavaObject, begin: number, end: number, text?: string): JavaObject {
  return edit(self, begin, Math.min(end, state(self).length), text);
}

function setLength(self: JavaObject, length: number): void {
  const builder = state(self);
  const before = builder.length;
  builder.resize(requireIndex(length, Infinity));
  builder.units.fill(0, before, length);
}

export function builderMethods(machine: Machine, type: JavaClass): Methods {
  const own = type.name.slice("java/lang/".length);
  const create = (self: JavaObject, capacity = SPARE) => {
    if (capacity < 0) throw new Raise("NegativeArraySizeException", String(capacity));
    self.data = new Builder(machine);
    state(self).reserve(capacity);
  };
  const orNull = (string: Reference) => (string?.data as string | undefined) ?? "null";
  const slice = (self: JavaObject, begin?: number, end?: number) => state(self).text(begin, end);
  return {
    "<init>()": create,
    "<init>(int)": create,
    "<init>(String)": (self: JavaObject, text: string) => {
      create(self, text.length + SPARE);
      append(self, text);
    },
    ...forEach(PRINTABLE, ([letter, name]) => ({
      [`${own} append(${name})`]: (self: JavaObject, value: Value) => append(self, primitiveText(letter, value)),
      [`${own} insert(int, ${name})`]: (self: JavaObject, at: number, value: Value) =>
        edit(self, at, at, primitiveText(letter, value)),
    })),
    ...forEach(["Object", "CharSequence"], (name) => ({
      *[`${own} append(${name}?) calls toString`](self: JavaObject, object: Reference) {
        return append(self, yield* machine.text(object));
      },
    })),
    [`${own} append(String?)`]: (self: JavaObject, string: Reference) => append(self, orNull(string)),
    [`${own} append(char[])`]: (self: JavaObject, chars: JavaObject) => append(self, charsText(chars)),
    [`${own} insert(int, String?)`]: (self: JavaObject, at: number, string: Reference) =>
      edit(self, at, at, orNull(string)),
    [`${own} delete(int, int)`]: splice,
    [`${own} replace(int, int, String)`]: splice,
    [`${own} deleteCharAt(int)`]: (self: JavaObject, at: number) => edit(self, at, at + 1),
    [`${own} reverse()`]: (self: JavaObject) => {
      // Reversing each surrogate pair first keeps it whole.
      const text = slice(self).replace(/([\ud800-\udbff])([\udc00-\udfff])/g, "$2$1");
      edit(self, 0, text.length, text);
      state(self).units.subarray(0, text.length).reverse();
      return self;
    },
    "void setLength(int)": (self: JavaObject, length: number) => {
      machine.work(length - state(self).length);
      setLength(self, length);
    },
    "void setCharAt(int, char)": (self: JavaObject, at: number, unit: number) => {
      state(self).units[requireIndex(at, state(self).length)] = unit;
    },
    "char charAt(int)": (self: JavaObject, at: number) => state(self).units[requireIndex(at, state(self).length)],
    "int length()": (self: JavaObject) => state(self).length,
    "boolean isEmpty()": (self: JavaObject) => state(self).length === 0,
    "int indexOf(String)": (self: JavaObject, sought: string) => {
      const text = slice(self);
      machine.workToFind(sought, text);
      return text.indexOf(sought);
    },
    "int compareTo(Object)": (self: JavaObject, other: JavaObject) =>
      compareTexts(slice(self), slice(cast(other, type) as JavaObject)),
    "String toString()": slice,
    "String substring(int)": slice,
    "String substring(int, int)": slice,
    "CharSequence subSequence(int, int)": slice,
  };
}
