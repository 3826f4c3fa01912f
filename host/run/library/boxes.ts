// Number, the eight box classes, and Math.
import { Access } from "../../../assembly/format/classfile.js";
import { divisionByZero, toInt, toLong } from "../arithmetic.js";
import type { JavaClass } from "../classes.js";
import type { Machine } from "../machine.js";
import { cast } from "../perform.js";
import { type JavaObject, Raise, type Reference, type Value } from "../values.js";
import { type Classes, forEach, type Methods, PRIMITIVE_NAMES } from "./define.js";
import {
  BOX_NAMES,
  box,
  convert,
  doubleBits,
  floatBits,
  fromBits,
  hashOf,
  isSame,
  order,
  primitiveText,
} from "./primitives.js";

type Letter = keyof typeof PRIMITIVE_NAMES;
type Integer = number | bigint;
const NUMERIC: readonly Letter[] = ["B", "S", "I", "J", "F", "D"];
const BITS: Partial<Record<Letter, number>> = { B: 8, S: 16, I: 32, J: 64 };

function boxMethods(machine: Machine, type: JavaClass, letter: Letter): Methods {
  const [name, own] = [PRIMITIVE_NAMES[letter], BOX_NAMES[letter]];
  const compareTo = (self: JavaObject, other: JavaObject) =>
    order(letter, self.data as number, cast(other, type)?.data as number);
  return {
    [`<init>(${name})`]: (self: JavaObject, value: Value) => {
      self.data = value;
    },
    [`static ${own} valueOf(${name})`]: (value: Value) => box(machine, letter, value),
    [`static String toString(${name})`]: (value: Value) => primitiveText(letter, value),
    [`static int hashCode(${name})`]: (value: Value) => hashOf(letter, value),
    [`static int compare(${name}, ${name})`]: (a: number, b: number) => order(letter, a, b),
    "String toString()": (self: JavaObject) => primitiveText(letter, self.data as Value),
    "int hashCode()": (self: JavaObject) => hashOf(letter, self.data as Value),
    "boolean equals(Object?)": (self: JavaObject, other: Reference) =>
      other?.type === type && isSame(self.data, other.data),
    "int compareTo(Object)": compareTo,
    [`int compareTo(${own})`]: compareTo,
    ...forEach(NUMERIC.includes(letter) ? NUMERIC : [letter], (to) => ({
      [`${PRIMITIVE_NAMES[to]} ${PRIMITIVE_NAMES[to]}Value()`]: (self: JavaObject) =>
        convert(self.data as Value, letter, to),
    })),
  };
}

function wrap(letter: Letter, value: bigint): Integer {
  const wrapped = BigInt.asIntN(BITS[letter] ?? 0, value);
  return letter === "J" ? wrapped : Number(wrapped);
}

function digitOf(code: number, radix: number): number {
  const digit = radix >= 2 && radix <= 36 ? Number.parseInt(String.fromCharCode(code), radix) : Number.NaN;
  return Number.isNaN(digit) ? -1 : digit;
}

function notANumber(text: unknown, radix = 10): Raise {
  return new Raise(
    "NumberFormatException",
    `For input string: "${text}"${radix === 10 ? "" : ` under radix ${radix}`}`,
  );
}

function parseInteger(letter: Letter, string: Reference, radix = 10): Integer {
  const text = (string?.data ?? "") as string;
  const digits = text.replace(/^[+-]/, "");
  let size = 0n;
  for (const char of digits) {
    const digit = digitOf(char.charCodeAt(0), radix);
    if (digit < 0 || size > 2n ** 63n) throw notANumber(text, radix);
    size = size * BigInt(radix) + BigInt(digit);
  }
  const value = text.startsWith("-") ? -size : size;
  if (digits === "" || BigInt(wrap(letter, value)) !== value) throw notANumber(text, radix);
  return wrap(letter, value);
}

function parsers(machine: Machine, letter: Letter): Methods {
  const [name, own] = [PRIMITIVE_NAMES[letter], BOX_NAMES[letter]];
  const parse = (text: Reference, radix?: number) => parseInteger(letter, text, radix);
  return forEach(["String?", "String?, int"], (parameters) => ({
    [`static ${name} parse${letter === "I" ? "Int" : own}(${parameters})`]: parse,
    [`static ${own} valueOf(${parameters})`]: (text: Reference, radix?: number) =>
      box(machine, letter, parse(text, radix)),
  }));
}

function extremes(name: string): Methods {
  const pick = (choose: typeof Math.min, isLess: boolean) => (a: Integer, b: Integer) =>
    typeof a === "bigint" ? (a < b === isLess ? a : b) : choose(a, b as number);
  return {
    [`static ${name} min(${name}, ${name})`]: pick(Math.min, true),
    [`static ${name} max(${name}, ${name})`]: pick(Math.max, false),
  };
}

/** What Integer and Long share. */
function integerMethods(letter: "I" | "J"): Methods {
  const [name, bits] = [PRIMITIVE_NAMES[letter], BITS[letter] ?? 0];
  const unsigned = (value: Integer) => BigInt.asUintN(bits, BigInt(value));
  const binary = (value: Integer) => unsigned(value).toString(2).padStart(bits, "0");
  const rotate = (value: Integer, by: number) => {
    const shifted = unsigned(value) << BigInt(by & (bits - 1));
    return wrap(letter, shifted | (shifted >> BigInt(bits)));
  };
  const zeros = (digits: string) => `${digits}1`.indexOf("1");
  const reversed = (value: Integer) => [...binary(value)].reverse().join("");
  return {
    ...extremes(name),
    [`static ${name} sum(${name}, ${name})`]: (a: Integer, b: Integer) => wrap(letter, BigInt(a) + BigInt(b)),
    [`static int signum(${name})`]: (value: Integer) => Math.sign(Number(value)),
    [`static String toString(${name}, int)`]: (value: Integer, radix: number) =>
      value.toString(radix < 2 || radix > 36 ? 10 : radix),
    [`static String toHexString(${name})`]: (value: Integer) => unsigned(value).toString(16),
    [`static String toOctalString(${name})`]: (value: Integer) => unsigned(value).toString(8),
    [`static String toBinaryString(${name})`]: (value: Integer) => unsigned(value).toString(2),
    [`static int compareUnsigned(${name}, ${name})`]: (a: Integer, b: Integer) => order("J", unsigned(a), unsigned(b)),
    [`static int bitCount(${name})`]: (value: Integer) => binary(value).replaceAll("0", "").length,
    [`static int numberOfLeadingZeros(${name})`]: (value: Integer) => zeros(binary(value)),
    [`static int numberOfTrailingZeros(${name})`]: (value: Integer) => zeros(reversed(value)),
    [`static ${name} reverse(${name})`]: (value: Integer) => wrap(letter, BigInt(`0b${reversed(value)}`)),
    [`static ${name} rotateLeft(${name}, int)`]: rotate,
    [`static ${name} rotateRight(${name}, int)`]: (value: Integer, by: number) => rotate(value, -by),
  };
}

function parseDouble(text: string): number {
  const number = /^[\0- ]*([+-]?(?:NaN|Infinity)|[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)[fFdD]?[\0- ]*$/.exec(
    text,
  );
  if (!number) throw notANumber(text);
  return Number(number[1]);
}

function floatingMethods(letter: "F" | "D"): Methods {
  const [name, own] = [PRIMITIVE_NAMES[letter], BOX_NAMES[letter]];
  const [integer, Integer] = letter === "F" ? ["int", "Int"] : ["long", "Long"];
  return {
    ...extremes(name),
    [`static ${name} sum(${name}, ${name})`]: (a: number, b: number) => a + b,
    [`static boolean isNaN(${name})`]: Number.isNaN,
    [`static boolean isFinite(${name})`]: Number.isFinite,
    [`static boolean isInfinite(${name})`]: (value: number) => Math.abs(value) === Infinity,
    "boolean isNaN()": (self: JavaObject) => Number.isNaN(self.data),
    [`static ${name} ${integer}BitsTo${own}(${integer})`]: fromBits,
    ...forEach(["", "Raw"], (raw) => ({
      [`static ${integer} ${name}To${raw}${Integer}Bits(${name})`]: letter === "F" ? floatBits : doubleBits,
    })),
  };
}

const CHARACTER_CLASSES = {
  Digit: /\p{Nd}/u,
  Letter: /\p{L}/u,
  LetterOrDigit: /[\p{L}\p{Nd}]/u,
  UpperCase: /\p{Uppercase}/u,
  LowerCase: /\p{Lowercase}/u,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Java counts the four separators as white space
  Whitespace: /(?![\u00a0\u2007\u202f])[\p{Z}\t-\r\u{1c}-\u{1f}]/u,
};

function characterMethods(): Methods {
  return {
    ...forEach(Object.entries(CHARACTER_CLASSES), ([name, pattern]) => ({
      [`static boolean is${name}(char)`]: (code: number) => pattern.test(String.fromCharCode(code)),
    })),
    ...forEach(["toUpperCase", "toLowerCase"] as const, (name) => ({
      [`static char ${name}(char)`]: (code: number) => {
        const changed = String.fromCharCode(code)[name]();
        return changed.length === 1 ? changed.charCodeAt(0) : code;
      },
    })),
    "static int digit(char, int)": digitOf,
    "static char forDigit(int, int)": (digit: number, radix: number) =>
      radix >= 2 && radix <= 36 && digit >= 0 && digit < radix ? digit.toString(radix).charCodeAt(0) : 0,
  };
}

function booleanMethods(machine: Machine, type: JavaClass): Methods {
  for (const [value, name] of ["FALSE", "TRUE"].entries()) {
    const shared = machine.heap.gratis(() => machine.heap.object(type, value));
    machine.boxes.set(`Z${value}`, shared);
    type.addField(name, type.descriptor, Access.Public | Access.Static | Access.Final).value = shared;
  }
  return { "static boolean parseBoolean(String?)": (text: Reference) => /^true$/i.test(String(text?.data)) };
}

function floorMod(a: bigint, b: bigint): bigint {
  if (b === 0n) throw divisionByZero();
  return ((a % b) + b) % b;
}

function integerMath(letter: "I" | "J"): Methods {
  const name = PRIMITIVE_NAMES[letter];
  const exactly = (value: bigint) => {
    if (BigInt(wrap(letter, value)) === value) return wrap(letter, value);
    throw new Raise("ArithmeticException", `${letter === "I" ? "integer" : name} overflow`);
  };
  const operations: Record<string, (a: bigint, b: bigint) => Integer> = {
    addExact: (a, b) => exactly(a + b),
    subtractExact: (a, b) => exactly(a - b),
    multiplyExact: (a, b) => exactly(a * b),
    floorMod: (a, b) => wrap(letter, floorMod(a, b)),
    floorDiv: (a, b) => wrap(letter, (a - floorMod(a, b)) / b),
  };
  return {
    ...forEach(Object.entries(operations), ([operation, apply]) => ({
      [`static ${name} ${operation}(${name}, ${name})`]: (a: Integer, b: Integer) => apply(BigInt(a), BigInt(b)),
    })),
    ...(letter === "I" && { "static int toIntExact(long)": exactly }),
  };
}

const UNARY = [
  "sqrt",
  "cbrt",
  "floor",
  "ceil",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "exp",
  "log",
  "log10",
] as const;

function mathMethods(): Methods {
  return {
    ...integerMath("I"),
    ...integerMath("J"),
    ...forEach(["int", "long", "float", "double"], (name) => ({
      ...extremes(name),
      [`static ${name} abs(${name})`]: (value: Integer) =>
        typeof value === "number" ? Math.abs(value) : value < 0n ? -value : value,
    })),
    ...forEach(UNARY, (name) => ({ [`static double ${name}(double)`]: Math[name] })),
    ...forEach(["pow", "atan2", "hypot"] as const, (name) => ({
      [`static double ${name}(double, double)`]: Math[name],
    })),
    "static double signum(double)": Math.sign,
    "static double toRadians(double)": (degrees: number) => degrees * (Math.PI / 180),
    "static double toDegrees(double)": (radians: number) => radians * (180 / Math.PI),
    "static int round(float)": (value: number) => toInt(Math.round(value)),
    "static long round(double)": (value: number) => toLong(Math.round(value)),
  };
}

const OWN_METHODS: Record<Letter, Classes[string]> = {
  Z: booleanMethods,
  C: characterMethods,
  B: (machine) => ({ ...parsers(machine, "B"), "static int toUnsignedInt(byte)": (value: number) => value & 0xff }),
  S: (machine) => ({ ...parsers(machine, "S"), "static int toUnsignedInt(short)": (value: number) => value & 0xffff }),
  I: (machine) => ({ ...parsers(machine, "I"), ...integerMethods("I") }),
  J: (machine) => ({ ...parsers(machine, "J"), ...integerMethods("J") }),
  F: () => floatingMethods("F"),
  D: () => ({ ...floatingMethods("D"), "static double parseDouble(String)": parseDouble }),
};

export const NUMBER_CLASSES: Classes = {
  "java/lang/Math": mathMethods,
  "java/lang/Number": () => ({
    "<init>()": () => {},
    ...forEach(["int", "long", "float", "double"], (name) => ({ [`abstract ${name} ${name}Value()`]: () => {} })),
  }),
  ...Object.fromEntries(
    (Object.keys(OWN_METHODS) as Letter[]).map((letter): [string, Classes[string]] => [
      `java/lang/${BOX_NAMES[letter]}`,
      (machine, type) => ({ ...boxMethods(machine, type, letter), ...OWN_METHODS[letter](machine, type) }),
    ]),
  ),
};
