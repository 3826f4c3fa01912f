// Translates a StackMapTable (JVMS 4.7.4) as it stands. Whether its frames are right is for the checker to say.
import { Access, Char, MAX_CODE_LENGTH } from "../../assembly/format/classfile.js";
import { Fault } from "../../assembly/format/faults.js";
import { Form, HIGH_HALF, ONE_DIMENSION, PC_SHIFT, Type } from "../../assembly/format/types.js";
import { type ClassFile, type Member, type Span, unlessTruncated } from "../classfile/class-file.js";
import { spellsAt } from "../classfile/pool.js";
import { KNOWN_CLASSES } from "../classfile/words.js";
import { type ClassFrames, type FrameType, poolType, type Refusal, type StatedLabel } from "../format/frames.js";
import { MAX_FRAME_SLOTS } from "./limits.js";

export enum FrameTag {
  SameWithStack = 64,
  Reserved = 128,
  SameWithStackExtended = 247,
  SameExtended = 251,
  Full = 255,
}
export const OBJECT_ITEM = 7;
export const UNINITIALIZED_ITEM = 8;

export const PRIMITIVES: Partial<Record<number, Type>> = {
  [Char.B]: Type.Byte,
  [Char.C]: Type.Char,
  [Char.D]: Type.Double,
  [Char.F]: Type.Float,
  [Char.I]: Type.Int,
  [Char.J]: Type.Long,
  [Char.S]: Type.Short,
  [Char.Z]: Type.Boolean,
};
const KNOWN = [...KNOWN_CLASSES];

function append(slots: FrameType[], type: FrameType): void {
  slots.push(type);
  if (type === Type.Long || type === Type.Double) slots.push(type + HIGH_HALF);
}

/** The locals that the first frame is a change to: `this` and the arguments. */
export function entryLocals(file: ClassFile, method: Member): FrameType[] {
  const locals: FrameType[] = [];
  if ((file.methodAccess(method) & Access.Static) === 0) {
    const isConstructor = file.pool.spells(method.name, "<init>") && file.name !== "java/lang/Object";
    locals.push(isConstructor ? Type.UninitializedThis : poolType(file.thisClass));
  }
  const descriptor = file.pool.utf8(method.descriptor);
  let dimensions = 0;
  for (let at = 1; at < descriptor.length && descriptor[at] !== Char.Close; at++) {
    if (descriptor[at] === Char.Bracket) {
      dimensions += ONE_DIMENSION;
      continue;
    }
    let type: number = PRIMITIVES[descriptor[at] ?? 0] ?? Type.Top;
    if (descriptor[at] === Char.L) {
      const start = at + 1;
      at = Math.max(descriptor.indexOf(Char.Semicolon, start), start);
      const word = KNOWN.find(([name]) => spellsAt(descriptor, start, at - start, name))?.[1];
      type = word === undefined ? Form.Descriptor + file.pool.body(method.descriptor) + 2 + start : Form.Outside + word;
    } else if (dimensions === 0 && type >= Type.Boolean) {
      type = Type.Int;
    }
    append(locals, dimensions + type);
    dimensions = 0;
  }
  return locals;
}

function chop(locals: readonly FrameType[], count: number): FrameType[] {
  let length = locals.length;
  for (let left = count; left > 0; left--) {
    length -= locals[length - 1] === Type.LongHigh || locals[length - 1] === Type.DoubleHigh ? 2 : 1;
  }
  if (length < 0) throw new RangeError("a frame chops more locals than there are");
  return locals.slice(0, length);
}

/** Throws a RangeError if the table is malformed. */
function translate(file: ClassFile, method: Member, table: Span, budget: { slots: number }): StatedLabel[] | Refusal {
  const view = new DataView(file.bytes.buffer, file.bytes.byteOffset + table.start, table.end - table.start);
  let at = 0;
  const u16 = (): number => {
    at += 2;
    return view.getUint16(at - 2);
  };
  const extend = (slots: FrameType[], count: number): FrameType[] => {
    for (let left = count; left > 0; left--) {
      const item = view.getUint8(at++);
      if (item > UNINITIALIZED_ITEM) throw new RangeError("an unknown verification type");
      if (item === UNINITIALIZED_ITEM) slots.push(Type.Uninitialized | (u16() << PC_SHIFT));
      else append(slots, item === OBJECT_ITEM ? poolType(u16()) : item);
    }
    return slots;
  };

  const labels: StatedLabel[] = [];
  let locals = entryLocals(file, method);
  let pc = -1;
  for (let left = u16(); left > 0; left--) {
    const tag = view.getUint8(at++);
    if (tag >= FrameTag.Reserved && tag < FrameTag.SameWithStackExtended) throw new RangeError("a reserved frame type");
    pc += 1 + (tag < FrameTag.Reserved ? tag % FrameTag.SameWithStack : u16());
    let depth = 0;
    if (tag === FrameTag.Full) {
      locals = extend([], u16());
      depth = u16();
    } else if (tag > FrameTag.SameExtended) {
      locals = extend([...locals], tag - FrameTag.SameExtended);
    } else if (tag > FrameTag.SameWithStackExtended) {
      locals = chop(locals, FrameTag.SameExtended - tag);
    } else if (tag >= FrameTag.SameWithStack) {
      depth = 1;
    }
    const stack = extend([], depth);
    budget.slots -= locals.length + stack.length;
    if (budget.slots < 0) return Fault.FrameLimit;
    const thisUninitialized = locals.includes(Type.UninitializedThis);
    labels.push({ pc, frame: { locals, stack, thisUninitialized } });
    // The checker refuses this label, so the rest do not matter.
    if (pc > MAX_CODE_LENGTH) return labels;
  }
  if (at !== view.byteLength) throw new RangeError("bytes after the last frame");
  return labels;
}

export function declaredFrames(file: ClassFile): ClassFrames<StatedLabel> {
  const frames = new Map<number, StatedLabel[] | Refusal>();
  const budget = { slots: MAX_FRAME_SLOTS };
  for (const [index, method] of file.methods.entries()) {
    const table = file.findAttributes(file.code(method)?.attributes, "StackMapTable")[0];
    if (table === undefined || table.start === table.end) continue;
    const labels = unlessTruncated(() => translate(file, method, table, budget)) ?? Fault.MalformedStackMap;
    if (typeof labels === "number" || labels.length > 0) frames.set(index, labels);
  }
  return frames;
}
