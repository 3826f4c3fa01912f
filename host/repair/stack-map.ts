// Writes a StackMapTable, JVMS 4.7.4, with each frame in its shortest form.

import { Access, FrameItem, FrameTag } from "../../assembly/format/classfile.js";
import { BASIC_MASK, ELEMENT_MASK, HIGH_HALF, PAYLOAD_MASK, PC_SHIFT, Type } from "../../assembly/format/types.js";
import type { ClassFile, Member } from "../classfile/class-file.js";
import { splitDescriptor } from "../classfile/descriptors.js";
import { dimensionsOf, elementClass } from "../classfile/type-names.js";
import { ByteWriter } from "../format/byte-writer.js";
import { type FrameType, poolIndexOf } from "../format/frames.js";
import type { GrowingPool } from "./pool.js";

/** A verification_type_info: a basic type's word, or what a Class entry would name. A long or double is one item. */
export type Item = number | string;

export interface MapFrame {
  readonly pc: number;
  readonly locals: readonly Item[];
  readonly stack: readonly Item[];
}

/** The most locals that one frame can chop or append. */
const MAX_CHANGE = 3;
const PRIMITIVES: Readonly<Record<string, Type>> = {
  B: Type.Byte,
  C: Type.Char,
  D: Type.Double,
  F: Type.Float,
  I: Type.Int,
  J: Type.Long,
  S: Type.Short,
  Z: Type.Boolean,
};
const LETTERS = new Map(Object.entries(PRIMITIVES).map(([letter, type]) => [type, letter]));

function referenceName(type: FrameType, file: ClassFile, names: Uint8Array): string {
  if (type < 0) return file.pool.className(poolIndexOf(type)) ?? "";
  const element = elementClass(type, file, names);
  const brackets = "[".repeat(dimensionsOf(type));
  if (element === undefined) return brackets + LETTERS.get(type & ELEMENT_MASK);
  return brackets ? `${brackets}L${element};` : element;
}

/** Half of a long or double on its own is of no use, and becomes top. `names` is the Names section. */
export function itemsOf(slots: readonly FrameType[], file: ClassFile, names: Uint8Array): Item[] {
  const items: Item[] = [];
  for (let slot = 0; slot < slots.length; slot++) {
    const type = slots[slot] as FrameType;
    if (type < 0 || type > PAYLOAD_MASK) {
      items.push(referenceName(type, file, names));
    } else if (type === Type.Long || type === Type.Double) {
      const isWhole = slots[slot + 1] === type + HIGH_HALF;
      items.push(isWhole ? type : Type.Top);
      if (isWhole) slot++;
    } else {
      items.push(type === Type.LongHigh || type === Type.DoubleHigh ? Type.Top : type);
    }
  }
  return items;
}

function parameterItem(descriptor: string): Item {
  if (descriptor.length > 1) return descriptor.startsWith("L") ? descriptor.slice(1, -1) : descriptor;
  const type = PRIMITIVES[descriptor] ?? Type.Top;
  return type >= Type.Boolean ? Type.Int : type;
}

/** The locals that the first frame is a change to: `this` and the arguments. */
export function entryItems(file: ClassFile, method: Member): Item[] {
  const parameters = splitDescriptor(file.pool.text(method.descriptor) ?? "").parameters.map(parameterItem);
  if (file.methodAccess(method) & Access.Static) return parameters;
  const isConstructor = file.pool.spells(method.name, "<init>") && file.name !== "java/lang/Object";
  return [isConstructor ? Type.UninitializedThis : (file.name ?? ""), ...parameters];
}

function writeItems(out: ByteWriter, items: readonly Item[], pool: GrowingPool): void {
  for (const item of items) {
    if (typeof item === "string") out.uint(3, (FrameItem.Object << 16) | pool.classNamed(item));
    else if ((item & BASIC_MASK) === Type.Uninitialized)
      out.uint(3, (FrameItem.Uninitialized << 16) | (item >> PC_SHIFT));
    else out.byte(item);
  }
}

function writeFrame(out: ByteWriter, before: MapFrame, { pc, locals, stack }: MapFrame, pool: GrowingPool): void {
  const delta = pc - before.pc - 1;
  const growth = locals.length - before.locals.length;
  const sharesLocals = locals.every((item, at) => at >= before.locals.length || item === before.locals[at]);
  const writeHeader = (tag: number) => out.uint(3, (tag << 16) | delta);
  if (sharesLocals && growth === 0 && stack.length <= 1) {
    if (delta < FrameTag.SameWithStack) out.byte(stack.length * FrameTag.SameWithStack + delta);
    else writeHeader(stack.length === 0 ? FrameTag.SameExtended : FrameTag.SameWithStackExtended);
    writeItems(out, stack, pool);
  } else if (sharesLocals && Math.abs(growth) <= MAX_CHANGE && stack.length === 0) {
    writeHeader(FrameTag.SameExtended + growth);
    writeItems(out, locals.slice(before.locals.length), pool);
  } else {
    writeHeader(FrameTag.Full);
    for (const items of [locals, stack]) {
      out.uint(2, items.length);
      writeItems(out, items, pool);
    }
  }
}

/** The body of the attribute. `entry` is `this` and the arguments, and the frames are in order of pc. */
export function writeStackMap(entry: readonly Item[], frames: readonly MapFrame[], pool: GrowingPool): Uint8Array {
  const out = new ByteWriter();
  out.uint(2, frames.length);
  let before: MapFrame = { pc: -1, locals: entry, stack: [] };
  for (const frame of frames) {
    writeFrame(out, before, frame, pool);
    before = frame;
  }
  return out.bytes;
}
