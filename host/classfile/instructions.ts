// Splits code into instructions, for listings and for the producer's control flow. It gives them no types.
import { Op } from "../../assembly/format/opcodes.js";
import { type ClassFile, type Code, unlessTruncated } from "./class-file.js";

export interface Instruction {
  readonly pc: number;
  readonly next: number;
  /** The opcode as written; for `wide`, the one that it modifies. */
  readonly op: Op;
  /** The local that it loads, stores, increments or returns through. */
  readonly local?: number;
  /** The pool entry that it names. */
  readonly index?: number;
  /** Other operands: a constant, a count, an array type, or a switch's keys. */
  readonly values: readonly number[];
  /** For a switch, the default comes first. */
  readonly targets: readonly number[];
}

const NONE: readonly number[] = [];

export function within(op: Op, first: Op, last: Op): boolean {
  return op >= first && op <= last;
}

export function isLoad(op: Op): boolean {
  return within(op, Op.Iload, Op.Aload_3);
}

export function isStore(op: Op): boolean {
  return within(op, Op.Istore, Op.Astore_3);
}

export function isJsr(op: Op): boolean {
  return op === Op.Jsr || op === Op.Jsr_w;
}

export function fallsThrough(op: Op): boolean {
  return !(within(op, Op.Goto, Op.Return) || op === Op.Athrow || op >= Op.Goto_w);
}

/** How many locals an instruction that has a `local` touches. */
export function localWidth(op: Op): 1 | 2 {
  const variant = op - (isLoad(op) ? Op.Iload : Op.Istore);
  const place = variant < 5 ? variant : (variant - 5) >> 2;
  return (isLoad(op) || isStore(op)) && (place === 1 || place === 3) ? 2 : 1;
}

function decodeSwitch(view: DataView, pc: number, op: Op): Instruction {
  const table = (pc + 4) & ~3;
  const isTable = op === Op.Tableswitch;
  const low = view.getInt32(table + 4);
  const cases = isTable ? view.getInt32(table + 8) - low + 1 : low;
  const values: number[] = [];
  const targets = [pc + view.getInt32(table)];
  let at = table + (isTable ? 12 : 8);
  for (let index = 0; index < cases; index++, at += isTable ? 4 : 8) {
    values.push(isTable ? low + index : view.getInt32(at));
    targets.push(pc + view.getInt32(isTable ? at : at + 4));
  }
  return { pc, next: at, op, values, targets };
}

function decode(view: DataView, pc: number): Instruction {
  const op: Op = view.getUint8(pc);
  const sized = (size: number, operands: Partial<Instruction> = {}): Instruction => {
    return { pc, next: pc + size, op, values: NONE, targets: NONE, ...operands };
  };
  const byte = (offset: number) => view.getUint8(pc + offset);
  if (within(op, Op.Iload_0, Op.Aload_3)) return sized(1, { local: (op - Op.Iload_0) & 3 });
  if (within(op, Op.Istore_0, Op.Astore_3)) return sized(1, { local: (op - Op.Istore_0) & 3 });
  if (isLoad(op) || isStore(op) || op === Op.Ret) return sized(2, { local: byte(1) });
  if (within(op, Op.Ifeq, Op.Jsr) || within(op, Op.Ifnull, Op.Ifnonnull)) {
    return sized(3, { targets: [pc + view.getInt16(pc + 1)] });
  }
  if (within(op, Op.Getstatic, Op.Invokestatic) || within(op, Op.Checkcast, Op.Instanceof)) {
    return sized(3, { index: view.getUint16(pc + 1) });
  }
  switch (op) {
    case Op.Bipush:
    case Op.Newarray:
      return sized(2, { values: [view.getInt8(pc + 1)] });
    case Op.Sipush:
      return sized(3, { values: [view.getInt16(pc + 1)] });
    case Op.Ldc:
      return sized(2, { index: byte(1) });
    case Op.Ldc_w:
    case Op.Ldc2_w:
    case Op.New:
    case Op.Anewarray:
      return sized(3, { index: view.getUint16(pc + 1) });
    case Op.Invokeinterface:
    case Op.Invokedynamic:
      return sized(5, { index: view.getUint16(pc + 1) });
    case Op.Multianewarray:
      return sized(4, { index: view.getUint16(pc + 1), values: [byte(3)] });
    case Op.Iinc:
      return sized(3, { local: byte(1), values: [view.getInt8(pc + 2)] });
    case Op.Goto_w:
    case Op.Jsr_w:
      return sized(5, { targets: [pc + view.getInt32(pc + 1)] });
    case Op.Tableswitch:
    case Op.Lookupswitch:
      return decodeSwitch(view, pc, op);
    case Op.Wide: {
      const wide = { op: byte(1), local: view.getUint16(pc + 2) };
      return wide.op === Op.Iinc ? sized(6, { ...wide, values: [view.getInt16(pc + 4)] }) : sized(4, wide);
    }
    default:
      return sized(1);
  }
}

/** The instructions of a method, up to one that is cut short. */
export function decodeAll(file: ClassFile, code: Code): Instruction[] {
  const view = new DataView(file.bytes.buffer, file.bytes.byteOffset + code.start, code.end - code.start);
  const instructions: Instruction[] = [];
  unlessTruncated(() => {
    for (let pc = 0; pc < view.byteLength; ) {
      const instruction = decode(view, pc);
      instructions.push(instruction);
      pc = instruction.next;
    }
  });
  return instructions;
}
