import { ByteWriter } from "./bytes.js";
import type { Pool } from "./pool.js";
import type { Statement } from "./tokens.js";

/** JVMS 4.7.4, indexed by tag. */
const SIMPLE_TYPES = ["top", "int", "float", "double", "long", "null", "uninitializedThis"];
const OBJECT = 7;
const UNINITIALIZED = 8;

interface FrameType {
  readonly tag: number;
  /** A pool index, or the place of a `new`. */
  readonly operand?: number | string;
}

export interface Frame {
  readonly place: string;
  readonly form: "full" | "same" | "chop" | "append";
  readonly chopped: number;
  readonly locals: readonly FrameType[];
  readonly stack: readonly FrameType[];
}

type Resolve = (place: string) => number;

function parseTypes(statement: Statement, pool: Pool): FrameType[] {
  const parseType = (): FrameType => {
    if (SIMPLE_TYPES.includes(statement.peek())) return { tag: SIMPLE_TYPES.indexOf(statement.word()) };
    if (!statement.peek().startsWith("uninitialized("))
      return { tag: OBJECT, operand: pool.operand(statement, "class") };
    return { tag: UNINITIALIZED, operand: statement.word().slice("uninitialized(".length, -1) };
  };
  return statement.rest(parseType, "stack");
}

export function parseFrame(statement: Statement, pool: Pool, pc: number): Frame {
  const place = statement.accept("at") ? statement.word() : String(pc);
  const empty = { place, chopped: 0, locals: [], stack: [] };
  if (statement.accept("same")) return { ...empty, form: "same", stack: parseTypes(statement, pool) };
  if (statement.accept("chop")) return { ...empty, form: "chop", chopped: statement.number() };
  if (statement.accept("append")) return { ...empty, form: "append", locals: parseTypes(statement, pool) };
  const locals = statement.accept("locals") ? parseTypes(statement, pool) : [];
  const stack = statement.accept("stack") ? parseTypes(statement, pool) : [];
  return { ...empty, form: "full", locals, stack };
}

export function slotCount(types: readonly FrameType[]): number {
  return types.length + types.filter(({ tag }) => ["long", "double"].includes(SIMPLE_TYPES[tag] ?? "")).length;
}

function writeTypes(out: ByteWriter, types: readonly FrameType[], resolve: Resolve): void {
  for (const { tag, operand } of types) {
    out.u1(tag);
    if (operand !== undefined) out.u2(typeof operand === "string" ? resolve(operand) : operand);
  }
}

function writeFull(out: ByteWriter, frame: Frame, resolve: Resolve): void {
  for (const types of [frame.locals, frame.stack]) writeTypes(out.u2(types.length), types, resolve);
}

export function stackMapTable(frames: readonly Frame[], resolve: Resolve): Uint8Array {
  const out = new ByteWriter().u2(frames.length);
  let previous = -1;
  for (const frame of frames) {
    const delta = resolve(frame.place) - previous - 1;
    if (delta < 0) throw new Error(`the frame at ${frame.place} is out of order`);
    previous += delta + 1;
    if (frame.form === "full") {
      writeFull(out.u1(255).u2(delta), frame, resolve);
      continue;
    }
    if (frame.form === "same" && delta < 64) out.u1(64 * frame.stack.length + delta);
    else if (frame.stack.length > 0) out.u1(247).u2(delta);
    else out.u1(251 - frame.chopped + frame.locals.length).u2(delta);
    writeTypes(out, [...frame.locals, ...frame.stack], resolve);
  }
  return out.finish();
}

/** The CLDC StackMap attribute: full frames at absolute offsets. */
export function cldcStackMap(frames: readonly Frame[], resolve: Resolve): Uint8Array {
  const out = new ByteWriter().u2(frames.length);
  for (const frame of frames) {
    if (frame.form !== "full") throw new Error("a CLDC StackMap has only full frames");
    writeFull(out.u2(resolve(frame.place)), frame, resolve);
  }
  return out.finish();
}
