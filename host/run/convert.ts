// Between Java values and the plain data that arguments and results are written in.
import { InputError } from "../errors.js";
import { STRING } from "./classes.js";
import { primitiveOf, primitiveText } from "./library/primitives.js";
import type { Machine } from "./machine.js";
import { elementsOf, JavaObject, type Value } from "./values.js";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const INTEGERS: Readonly<Record<string, readonly [name: string, low: bigint, high: bigint]>> = {
  B: ["a byte", -128n, 127n],
  S: ["a short", -32768n, 32767n],
  C: ["a character, or its code", 0n, 65535n],
  I: ["an int", -(2n ** 31n), 2n ** 31n - 1n],
  J: ["a long", -(2n ** 63n), 2n ** 63n - 1n],
};
/** The floating-point values that JSON has no number for. */
const SPECIAL = /^(NaN|-?Infinity|-0\.0)$/;
/** An array may hold itself, and shared arrays may double at each level. */
const MAX_RESULT_DEPTH = 16;
const MAX_RESULT_VALUES = 2 ** 22;

function toInteger(descriptor: string, data: unknown): bigint | undefined {
  if (typeof data === "bigint") return data;
  if (Number.isSafeInteger(data)) return BigInt(data as number);
  if (typeof data !== "string") return undefined;
  if (descriptor === "C") return data.length === 1 ? BigInt(data.charCodeAt(0)) : undefined;
  return descriptor === "J" && /^-?\d+$/.test(data) ? BigInt(data) : undefined;
}

/** `what` names the value in an error. */
export function toJava(machine: Machine, descriptor: string, data: unknown, what: string): Value {
  const wrong = (wanted: string) => {
    const shown = JSON.stringify(data, (_, value) => (typeof value === "bigint" ? String(value) : value));
    return new InputError(`${what} must be ${wanted}, not ${shown}`);
  };
  const [name, low = 0n, high = 0n] = INTEGERS[descriptor] ?? [];
  if (name) {
    const value = toInteger(descriptor, data);
    if (value === undefined || value < low || value > high) throw wrong(`${name} from ${low} to ${high}`);
    return descriptor === "J" ? value : Number(value);
  }
  if (descriptor === "Z") {
    if (typeof data !== "boolean") throw wrong("true or false");
    return Number(data);
  }
  if (descriptor === "F" || descriptor === "D") {
    if (typeof data !== "number" && typeof data !== "bigint" && !SPECIAL.test(String(data))) throw wrong("a number");
    return descriptor === "F" ? Math.fround(Number(data)) : Number(data);
  }
  if (data === null) return null;
  const type = machine.loader.named(descriptor);
  if (data instanceof JavaObject) {
    if (data.type.isSubtypeOf(type)) return data;
    throw new InputError(`${what} must be a ${type.name}, not a ${data.type.name}`);
  }
  if (type.elementKind) {
    if (!Array.isArray(data) && !ArrayBuffer.isView(data)) throw wrong("an array, such as [3,1,2]");
    const items = Array.from(data as ArrayLike<unknown>);
    const array = machine.heap.array(type, items.length);
    for (const [index, item] of items.entries()) {
      (elementsOf(array) as Value[])[index] = toJava(machine, descriptor.slice(1), item, `element ${index} of ${what}`);
    }
    return array;
  }
  if (!machine.loader.core(STRING).isSubtypeOf(type)) throw wrong(`null, as no ${type.name} can be written as JSON`);
  if (typeof data !== "string") throw wrong("a string");
  return machine.heap.string(data);
}

/** Reads a word of a command line. A whole number keeps all its digits, and a String needs no quotes. */
export function readWord(descriptor: string, word: string, what: string): unknown {
  const isText = descriptor === `L${STRING};` || descriptor === "C";
  const isLong = descriptor.endsWith("J");
  try {
    const data: unknown = JSON.parse(isLong ? word.replace(/(?<![\w".+-])-?\d{16,}(?![\w".])/g, '"$&"') : word);
    return isText && descriptor !== "C" && data !== null && typeof data !== "string" ? word : data;
  } catch {
    if (isText || SPECIAL.test(word)) return word;
    throw new InputError(`${what} is not JSON: ${word}. Write, for example, 5, true or [3,1,2]`);
  }
}

function primitiveJson(descriptor: string, value: Value): Json {
  if (descriptor === "Z") return value !== 0;
  const text = primitiveText(descriptor, value);
  const isExact = descriptor !== "J" || Number.isSafeInteger(Number(text));
  return descriptor === "C" || !isExact || SPECIAL.test(text) ? text : Number(text);
}

export function toJson(descriptor: string, result: Value | undefined): Json {
  let valuesLeft = MAX_RESULT_VALUES;
  const write = (type: string, value: Value | undefined, depth: number): Json => {
    if (value === undefined || value === null || type === "V") return null;
    if (!(value instanceof JavaObject)) return primitiveJson(type, value);
    const { name, elementKind } = value.type;
    const boxed = primitiveOf(value.type);
    if (boxed) return primitiveJson(boxed, value.data as Value);
    valuesLeft -= name === STRING ? (value.data as string).length : value.length;
    if (valuesLeft < 0 || depth > MAX_RESULT_DEPTH) return { class: name };
    if (name === STRING) return value.data as string;
    if (!elementKind) return { class: name };
    return Array.from(elementsOf(value) as Value[], (element) => write(name.slice(1), element, depth + 1));
  };
  return write(descriptor, result, 0);
}
