/** Mutations of what surrounds the bytecode: limits, handlers, stack map frames and debug tables. */
import { TAGS } from "../assembler/pool.js";
import { damagedText, type Mutation, nearbyDescriptor, someClass, someIndex, somePc } from "./choices.js";
import {
  addText,
  type ClassModel,
  type Code,
  codeOf,
  type FrameType,
  indicesOf,
  OBJECT_TYPE,
  setWord,
  textAt,
  UNINITIALIZED_TYPE,
} from "./model.js";
import type { Random } from "./random.js";

function pickHandler(model: ClassModel, random: Random) {
  return random.pick(codeOf(model).flatMap((code) => code.handlers.map((handler) => ({ code, handler }))));
}

function pickFrame(model: ClassModel, random: Random) {
  const sites = codeOf(model).flatMap((code) =>
    code.attributes.flatMap(({ frames = [] }) => frames.map((frame) => ({ code, frames, frame }))),
  );
  return random.pick(sites);
}

function someFrameType(model: ClassModel, random: Random, code: Code): FrameType {
  if (random.chance(0.45)) return { tag: random.chance(0.3) ? 0 : random.below(OBJECT_TYPE), operand: 0 };
  if (random.chance(0.15)) return { tag: UNINITIALIZED_TYPE, operand: somePc(code, random, 0) };
  if (random.chance(0.05)) return { tag: random.between(OBJECT_TYPE, 9), operand: random.below(model.pool.length) };
  return { tag: OBJECT_TYPE, operand: someClass(model, random) };
}

/** A row of one of the named tables, as a view that can be written through. */
function pickRow(model: ClassModel, random: Random, rowSize: number, ...names: string[]) {
  const tables = codeOf(model).flatMap((code) =>
    code.attributes
      .filter(({ name, data }) => names.includes(textAt(model.pool, name)) && data.length >= 2 + rowSize)
      .map((table) => ({ code, table })),
  );
  const { code, table } = random.pick(tables);
  const start = 2 + rowSize * random.below(Math.floor((table.data.length - 2) / rowSize));
  return { code, table, row: table.data.subarray(start, start + rowSize) };
}

/** JVMS 4.7.13: the offsets in a row of LocalVariableTable. */
const VARIABLE = { start: 0, length: 2, name: 4, descriptor: 6, index: 8 };

function changeVariable(model: ClassModel, random: Random): void {
  const { code, table, row } = pickRow(model, random, 10, "LocalVariableTable", "LocalVariableTypeTable");
  if (random.chance(0.15)) {
    table.data = Buffer.concat([table.data, row]);
    setWord(table.data, 0, table.data.readUInt16BE(0) + 1);
    return;
  }
  const field = random.pick(Object.values(VARIABLE));
  const current = row.readUInt16BE(field);
  const text = textAt(model.pool, current);
  const replacement = () => {
    if (field === VARIABLE.start) return somePc(code, random, current);
    if (field === VARIABLE.length) return current + random.nudge();
    if (field === VARIABLE.index) return random.below(code.maxLocals + 1);
    if (random.chance(0.3)) return someIndex(model, random, current);
    return addText(model, field === VARIABLE.name ? damagedText(random, text) : nearbyDescriptor(model, random, text));
  };
  setWord(row, field, replacement());
}

export const METHOD_TABLE_MUTATIONS: readonly Mutation[] = [
  {
    name: "limits",
    weight: 5,
    apply(model, random) {
      const code = random.pick(codeOf(model));
      const limit = random.pick(["maxStack", "maxLocals"] as const);
      code[limit] = random.chance(0.9) ? Math.max(code[limit] + random.nudge(), 0) : random.pick([0, 256, 0xffff]);
    },
  },
  {
    name: "handler range",
    weight: 6,
    apply(model, random) {
      const { code, handler } = pickHandler(model, random);
      const field = random.pick(["start", "end", "target"] as const);
      handler[field] = somePc(code, random, handler[field]);
    },
  },
  {
    name: "handler type",
    weight: 3,
    apply(model, random) {
      const { handler } = pickHandler(model, random);
      handler.type = random.chance(0.7) ? someClass(model, random) : random.pick([0, someIndex(model, random, 0)]);
    },
  },
  {
    name: "removed handler",
    weight: 1,
    apply(model, random) {
      const { code, handler } = pickHandler(model, random);
      code.handlers = code.handlers.filter((other) => other !== handler);
    },
  },
  {
    name: "added handler",
    weight: 3,
    apply(model, random) {
      const code = random.pick(codeOf(model));
      const { pc, length } = random.pick(code.instructions);
      const target = code.handlers.length > 0 ? random.pick(code.handlers).target : random.pick(code.instructions).pc;
      const type = random.chance(0.8) ? 0 : random.pick(indicesOf(model, TAGS.class));
      code.handlers.push({ start: pc, end: random.chance(0.7) ? pc + length : code.bytes.length, target, type });
    },
  },
  {
    name: "frame type",
    weight: 10,
    apply(model, random) {
      const { code, frame } = pickFrame(model, random);
      const types = random.pick([frame.locals, frame.stack].filter((list) => list.length > 0));
      types[random.below(types.length)] = someFrameType(model, random, code);
    },
  },
  {
    name: "frame size",
    weight: 4,
    apply(model, random) {
      const { code, frame } = pickFrame(model, random);
      const types = random.pick([frame.locals, frame.locals, frame.stack]);
      if (random.chance(0.4)) types.push(someFrameType(model, random, code));
      else if (types.length > 0) types.pop();
      else frame.chopped = random.below(4);
    },
  },
  {
    name: "frame position",
    weight: 3,
    apply(model, random) {
      const { code, frames, frame } = pickFrame(model, random);
      const pc = somePc(code, random, frame.pc);
      const change = random.pick(["move", "add", "remove"]);
      if (change === "move") frame.pc = pc;
      else if (change === "add") frames.push({ pc, full: false, chopped: 0, locals: [], stack: [] });
      else frames.splice(frames.indexOf(frame), 1);
      frames.sort((a, b) => a.pc - b.pc);
    },
  },
  {
    name: "line table",
    weight: 1,
    apply(model, random) {
      const { code, row } = pickRow(model, random, 4, "LineNumberTable");
      setWord(row, 0, somePc(code, random, row.readUInt16BE(0)));
    },
  },
  { name: "variable table", weight: 4, apply: changeVariable },
];
