// Frames as a certificate holds them. assembly/format/hints.ts draws the encoding.
import type { Fault } from "../../assembly/format/faults.js";
import { POOL_TYPE, RAW_TYPE, SKIP_ENTRY_SIZE, SKIP_SHIFT } from "../../assembly/format/hints.js";
import { viewOf } from "../load/bytes.js";
import type { ByteWriter } from "./byte-writer.js";

/** A type word of assembly/format/types.ts, taken as unsigned; or, if negative, `poolType` of a Class entry. */
export type FrameType = number;

export function poolType(index: number): FrameType {
  return -1 - index;
}

export function poolIndexOf(type: FrameType): number {
  return -1 - type;
}

export interface Frame {
  readonly locals: readonly FrameType[];
  readonly stack: readonly FrameType[];
  readonly thisUninitialized: boolean;
}

export interface StatedLabel {
  readonly pc: number;
  readonly frame: Frame;
}

export interface CarriedLabel {
  readonly pc: number;
  readonly keepFor: number;
  /** Slots of the first arriving frame, and the wider types that they take. */
  readonly widened: ReadonlyArray<readonly [slot: number, type: FrameType]>;
}

export type Label = StatedLabel | CarriedLabel;

/** Why the producer has no frames for a method. */
export type Refusal = Fault.MalformedStackMap | Fault.FrameLimit | Fault.RecursiveSubroutine;

/** By method index, in order. A method without labels is left out. */
export type ClassFrames<L extends Label = Label> = ReadonlyMap<number, readonly L[] | Refusal>;

function writeType(out: ByteWriter, type: FrameType): void {
  if (type < 0) {
    out.varint(POOL_TYPE + poolIndexOf(type));
  } else {
    out.varint(Math.min(type, RAW_TYPE));
    if (type >= RAW_TYPE) out.uint(4, type);
  }
}

function writePayload(out: ByteWriter, label: Label): void {
  if ("frame" in label) {
    const { locals, stack, thisUninitialized } = label.frame;
    out.varint(2 * locals.length + Number(thisUninitialized));
    out.varint(stack.length);
    for (const type of locals) writeType(out, type);
    for (const type of stack) writeType(out, type);
  } else {
    out.varint(label.keepFor);
    for (const [slot, type] of label.widened) {
      out.varint(slot);
      writeType(out, type);
    }
  }
}

function skipListSize(labelCount: number): number {
  return ((labelCount - 1) >> SKIP_SHIFT) * SKIP_ENTRY_SIZE;
}

function writeLabels(out: ByteWriter, labels: readonly Label[]): void {
  out.varint(labels.length);
  let skipEntry = out.reserve(skipListSize(labels.length));
  const first = out.length;
  for (const [number, label] of labels.entries()) {
    if (number > 0 && number % (1 << SKIP_SHIFT) === 0) {
      out.set(skipEntry, 2, label.pc);
      out.set(skipEntry + 2, 4, out.length - first);
      skipEntry += SKIP_ENTRY_SIZE;
    }
    out.varint(label.pc);
    const size = out.reserve(1);
    writePayload(out, label);
    out.setVarint(size, 2 * (out.length - size - 1) + ("frame" in label ? 0 : 1));
  }
}

export function writeFrames(out: ByteWriter, frames: ClassFrames): void {
  for (const [method, labels] of frames) {
    out.varint(method);
    if (typeof labels === "number") out.append(Uint8Array.of(0, labels));
    else writeLabels(out, labels);
  }
}

/** Throws a RangeError if the bytes are cut short. */
export function readFrames(bytes: Uint8Array): ClassFrames {
  const view = viewOf(bytes);
  let at = 0;
  const number = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 0x80) {
      const byte = view.getUint8(at++);
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  };
  const type = (): FrameType => {
    const code = number();
    if (code !== RAW_TYPE) return code < RAW_TYPE ? code : poolType(code - POOL_TYPE);
    at += 4;
    return view.getUint32(at - 4);
  };
  const repeat = <T>(count: number, read: () => T): T[] => {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  };
  let locals: FrameType[] = [];
  const label = (): Label => {
    const pc = number();
    const size = number();
    const end = at + Math.floor(size / 2);
    const header = number();
    if (size % 2 === 0) {
      const depth = number();
      // A class states a wide frame again in one byte, so equal locals are held once.
      const read = repeat(Math.floor(header / 2), type);
      if (read.length !== locals.length || read.some((slot, index) => slot !== locals[index])) locals = read;
      return { pc, frame: { locals, stack: repeat(depth, type), thisUninitialized: header % 2 === 1 } };
    }
    const widened: [number, FrameType][] = [];
    while (at < end) widened.push([number(), type()]);
    return { pc, keepFor: header, widened };
  };

  const frames = new Map<number, Label[] | Refusal>();
  while (at < bytes.length) {
    const [method, count] = [number(), number()];
    if (count > 0) at += skipListSize(count);
    frames.set(method, count > 0 ? repeat(count, label) : number());
  }
  return frames;
}
