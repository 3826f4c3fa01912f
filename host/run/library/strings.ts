// String. Its state is the text itself.
import { requireWithin } from "../ceilings.js";
import { STRING, type Task } from "../classes.js";
import type { Machine } from "../machine.js";
import { cast } from "../perform.js";
import { elementsOf, type JavaObject, Raise, type Reference, type Value } from "../values.js";
import { forEach, type Methods, PRIMITIVE_NAMES } from "./define.js";
import { primitiveText } from "./primitives.js";

/** The primitives that `valueOf`, `append` and `print` take, as descriptor and name. */
export const PRINTABLE = (["Z", "C", "I", "J", "F", "D"] as const).map(
  (letter) => [letter, PRIMITIVE_NAMES[letter]] as const,
);
const MAX_SPREAD = 4096;

export function unitsText(units: Uint16Array): string {
  const parts: string[] = [];
  for (let at = 0; at < units.length; at += MAX_SPREAD)
    parts.push(String.fromCharCode(...units.subarray(at, at + MAX_SPREAD)));
  return parts.join("");
}

export function writeUnits(text: string, units: Uint16Array, at = 0): void {
  for (let index = 0; index < text.length; index++) units[at + index] = text.charCodeAt(index);
}

export function requireIndex(index: number, length: number): number {
  if (index >= 0 && index < length) return index;
  throw new Raise("StringIndexOutOfBoundsException", `String index out of range: ${index}`);
}

export function requireRange(begin: number, end: number, length: number): void {
  if (begin >= 0 && begin <= end && end <= length) return;
  throw new Raise("StringIndexOutOfBoundsException", `begin ${begin}, end ${end}, length ${length}`);
}

export function charsText(array: JavaObject, offset = 0, count = array.length): string {
  requireRange(offset, offset + count, array.length);
  return unitsText((array.data as Uint16Array).subarray(offset, offset + count));
}

export function compareTexts(a: string, b: string): number {
  let at = 0;
  while (at < a.length && at < b.length && a[at] === b[at]) at++;
  return at < a.length && at < b.length ? a.charCodeAt(at) - b.charCodeAt(at) : a.length - b.length;
}

function hashText(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

function substring(text: string, begin: number, end = text.length): string {
  requireRange(begin, end, text.length);
  return text.slice(begin, end);
}

function trim(text: string): string {
  let [begin, end] = [0, text.length];
  while (begin < end && text.charCodeAt(begin) <= 0x20) begin++;
  while (begin < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(begin, end);
}

function search(machine: Machine, name: "indexOf" | "lastIndexOf") {
  return (text: string, sought: string | number, from?: number) => {
    if (typeof sought === "number" && (sought < 0 || sought > 0x10ffff)) return -1;
    if (name === "lastIndexOf" && (from ?? 0) < 0) return -1;
    if (typeof sought === "string") machine.workToFind(sought, text);
    return text[name](typeof sought === "number" ? String.fromCodePoint(sought) : sought, from);
  };
}

function constructors({ heap }: Machine): Methods {
  const from =
    <Args extends unknown[]>(make: (...args: Args) => string) =>
    (self: JavaObject, ...args: Args) => {
      const text = make(...args);
      heap.payForText(text.length);
      self.data = text;
    };
  return {
    "<init>()": from(() => ""),
    "<init>(String)": from((text: string) => text),
    "<init>(char[])": from(charsText),
    "<init>(char[], int, int)": from(charsText),
    "<init>(byte[])": from((bytes: JavaObject) =>
      new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.data as Int8Array<ArrayBuffer>),
    ),
  };
}

export function stringMethods(machine: Machine): Methods {
  const { heap, loader } = machine;
  const textOf = (other: Reference) => (other?.type.name === STRING ? (other.data as string) : undefined);
  const fold = (text: string) => text.toUpperCase().toLowerCase();
  return {
    ...constructors(machine),
    ...forEach(PRINTABLE, ([letter, name]) => ({
      [`static String valueOf(${name})`]: (value: Value) => primitiveText(letter, value),
    })),
    "static String valueOf(char[])": charsText,
    *"static String valueOf(Object?) calls toString"(object: Reference): Task<Value> {
      return object ? yield* machine.invoke("toString", object) : heap.intern("null");
    },
    *"static String join(CharSequence, CharSequence[]) calls toString"(separator: JavaObject, items: JavaObject) {
      const parts: string[] = [];
      for (const item of elementsOf(items)) parts.push(yield* machine.text(item as Reference));
      return machine.join(parts, yield* machine.text(separator));
    },
    "String toString()": (self: JavaObject) => self,
    "String intern()": (self: JavaObject) => heap.intern(self.data as string, self),
    "int length()": (text: string) => text.length,
    "boolean isEmpty()": (text: string) => text === "",
    "char charAt(int)": (text: string, index: number) => text.charCodeAt(requireIndex(index, text.length)),
    "int hashCode()": hashText,
    "boolean equals(Object?)": (text: string, other: Reference) => text === textOf(other),
    "boolean equalsIgnoreCase(String?)": (text: string, other: Reference) =>
      textOf(other)?.length === text.length && fold(text) === fold(textOf(other) ?? ""),
    "int compareTo(String)": compareTexts,
    "int compareTo(Object)": (text: string, other: JavaObject) =>
      compareTexts(text, cast(other, loader.core(STRING))?.data as string),
    "boolean startsWith(String)": (text: string, start: string) => text.startsWith(start),
    "boolean endsWith(String)": (text: string, end: string) => text.endsWith(end),
    *"boolean contains(CharSequence) calls toString"(text: string, part: JavaObject) {
      const sought = yield* machine.text(part);
      machine.workToFind(sought, text);
      return text.includes(sought);
    },
    ...forEach(["int", "int, int", "String", "String, int"], (parameters) => ({
      [`int indexOf(${parameters})`]: search(machine, "indexOf"),
      [`int lastIndexOf(${parameters})`]: search(machine, "lastIndexOf"),
    })),
    "String substring(int)": substring,
    "String substring(int, int)": substring,
    "CharSequence subSequence(int, int)": substring,
    "String concat(String)": (text: string, more: string) => machine.join([text, more]),
    "String trim()": trim,
    "String toUpperCase()": (text: string) => text.toUpperCase(),
    "String toLowerCase()": (text: string) => text.toLowerCase(),
    "String replace(char, char)": (text: string, old: number, fresh: number) =>
      text.replaceAll(String.fromCharCode(old), () => String.fromCharCode(fresh)),
    *"String replace(CharSequence, CharSequence) calls toString"(text: string, old: JavaObject, fresh: JavaObject) {
      const [sought, replacement] = [yield* machine.text(old), yield* machine.text(fresh)];
      machine.workToFind(sought, text);
      return machine.join(sought === "" ? ["", ...text.split(""), ""] : text.split(sought), replacement);
    },
    "String repeat(int)": (text: string, count: number) => {
      if (count < 0) throw new Raise("IllegalArgumentException", `count is negative: ${count}`);
      requireWithin("characters in a string", text.length * count);
      return text.repeat(count);
    },
    "char[] toCharArray()": (text: string) => {
      const array = heap.array(loader.load("[C"), text.length);
      writeUnits(text, array.data as Uint16Array);
      return array;
    },
    "byte[] getBytes()": (text: string) => {
      const bytes = new TextEncoder().encode(text.replace(/\p{Cs}/gu, "?"));
      const array = heap.array(loader.load("[B"), bytes.length);
      (array.data as Int8Array).set(bytes);
      return array;
    },
  };
}
