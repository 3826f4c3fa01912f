// What the library does with a primitive of any type: its text, hash, order, conversions and box.
import { longToFloat, toInt, toLong } from "../arithmetic.js";
import type { JavaClass } from "../classes.js";
import type { Machine } from "../machine.js";
import { type JavaObject, narrow, type Value } from "../values.js";

export const BOX_NAMES: Readonly<Record<string, string>> = {
  Z: "Boolean",
  B: "Byte",
  C: "Character",
  S: "Short",
  I: "Integer",
  J: "Long",
  F: "Float",
  D: "Double",
};
const BOXED = new Map(Object.entries(BOX_NAMES).map(([letter, name]) => [`java/lang/${name}`, letter]));

/** The descriptor of what a box class holds. */
export function primitiveOf({ name }: JavaClass): string | undefined {
  return BOXED.get(name);
}

const bits = new DataView(new ArrayBuffer(8));

export function floatBits(value: number): number {
  bits.setFloat32(0, value);
  return Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0);
}

export function doubleBits(value: number): bigint {
  bits.setFloat64(0, value);
  return Number.isNaN(value) ? 0x7ff8000000000000n : bits.getBigInt64(0);
}

export function fromBits(value: number | bigint): number {
  if (typeof value === "number") bits.setInt32(0, value);
  else bits.setBigInt64(0, value);
  return typeof value === "number" ? bits.getFloat32(0) : bits.getFloat64(0);
}

/** `Double.toString` and `Float.toString`: the fewest digits, and at least two, that tell the value from its neighbours. */
function floatingText(value: number, round: (value: number) => number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  let precision = 1;
  while (round(Number(size.toExponential(precision))) !== size) precision++;
  const [mantissa = "", exponent] = size.toExponential(precision).split("e");
  const sign = value < 0 ? "-" : "";
  if (size < 1e-3 || size >= 1e7) return `${sign}${mantissa}E${Number(exponent)}`;
  const plain = String(Number(`${mantissa}e${exponent}`));
  return sign + (plain.includes(".") ? plain : `${plain}.0`);
}

export function primitiveText(descriptor: string, value: Value): string {
  if (descriptor === "Z") return String(value !== 0);
  if (descriptor === "C") return String.fromCharCode(value as number);
  if (descriptor === "F" || descriptor === "D")
    return floatingText(value as number, descriptor === "F" ? Math.fround : Number);
  return String(value);
}

export function hashOf(descriptor: string, value: Value): number {
  if (descriptor === "Z") return value ? 1231 : 1237;
  if (descriptor === "F") return floatBits(value as number);
  if (descriptor !== "J" && descriptor !== "D") return value as number;
  const long = descriptor === "J" ? (value as bigint) : doubleBits(value as number);
  return Number(BigInt.asIntN(32, long ^ (long >> 32n)));
}

/** As a box's `equals` has it: NaN is itself, and the two zeros differ. */
export const isSame = Object.is;

/** As a box's `compare` has it. NaN comes last. */
export function order(descriptor: string, a: number | bigint, b: number | bigint): number {
  if ("BSC".includes(descriptor)) return (a as number) - (b as number);
  if (a < b || a > b || isSame(a, b)) return a < b ? -1 : a > b ? 1 : 0;
  return Number.isNaN(a) || isSame(b, -0) ? (Number.isNaN(b) ? -1 : 1) : -1;
}

/** A Java cast between primitive types. */
export function convert(value: Value, from: string, to: string): Value {
  if (from === to) return value;
  if (to === "D") return Number(value);
  if (to === "F") return from === "J" ? longToFloat(value as bigint) : Math.fround(value as number);
  if (to === "J") return toLong(value as number);
  return narrow(to, from === "J" ? Number(BigInt.asIntN(32, value as bigint)) : toInt(value as number));
}

/** JLS 5.1.7: small integers share their boxes. A VM has those from the start, so they are free. */
export function box(machine: Machine, descriptor: string, value: Value): JavaObject {
  const { heap, boxes, loader } = machine;
  const make = () => heap.object(loader.core(`java/lang/${BOX_NAMES[descriptor]}`), value);
  if ("FD".includes(descriptor) || (value as number) < -128 || (value as number) > 127) return make();
  const key = descriptor + value;
  const shared = boxes.get(key) ?? heap.gratis(make);
  boxes.set(key, shared);
  return shared;
}
