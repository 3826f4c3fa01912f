// Reads the type words of assembly/format/types.ts.
import { Char } from "../../assembly/format/classfile.js";
import {
  BASIC_MASK,
  DIMENSION_SHIFT,
  FORM_MASK,
  Form,
  OUTSIDE_NAMES,
  PAYLOAD_MASK,
  PC_SHIFT,
  Type,
} from "../../assembly/format/types.js";
import { readText } from "../format/records.js";
import { decodeModifiedUtf8 } from "../load/bytes.js";
import type { ClassFile } from "./class-file.js";
import { spell } from "./words.js";

export function dimensionsOf(type: number): number {
  return type >>> DIMENSION_SHIFT;
}

export function isReturnAddress(type: number): boolean {
  return type > 0 && type <= PAYLOAD_MASK && (type & BASIC_MASK) === Type.ReturnAddress;
}

/** The class that a type, or its array's element, names; undefined for other types. `names` is the Names section. */
export function elementClass(type: number, file: ClassFile, names: Uint8Array): string | undefined {
  const payload = type & PAYLOAD_MASK;
  switch (type & FORM_MASK) {
    case Form.Basic:
      return undefined;
    case Form.Utf8:
      return readText(file.bytes, payload) ?? "?";
    case Form.Descriptor:
      return decodeModifiedUtf8(file.bytes, payload, file.bytes.indexOf(Char.Semicolon, payload)) ?? "?";
    default:
      return payload < OUTSIDE_NAMES ? spell(payload) : (readText(names, payload - OUTSIDE_NAMES) ?? "?");
  }
}

const PHRASES: Partial<Record<number, string>> = {
  [Type.UninitializedThis]: "uninitializedThis",
  [Type.DoubleHigh]: "double (second half)",
  [Type.LongHigh]: "long (second half)",
  [Type.AnyReference]: "a reference",
  [Type.AnyArray]: "an array",
  [Type.AnyUninitialized]: "an uninitialised object",
  [Type.WholeValue]: "a whole value",
};

function basicName(payload: number): string {
  const pc = payload >> PC_SHIFT;
  if ((payload & BASIC_MASK) === Type.Uninitialized) return `uninitialized(${pc})`;
  if ((payload & BASIC_MASK) === Type.ReturnAddress) return `returnAddress(${pc})`;
  return PHRASES[payload] ?? Type[payload]?.toLowerCase() ?? "?";
}

/** Such as `int`, `demo/Purse` or `byte[]`. */
export function typeName(type: number, file: ClassFile, names: Uint8Array): string {
  return (elementClass(type, file, names) ?? basicName(type & PAYLOAD_MASK)) + "[]".repeat(dimensionsOf(type));
}
