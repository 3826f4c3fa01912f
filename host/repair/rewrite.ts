// Writes a class again with other frames. Every byte that the frames do not concern is copied.
import { MemberInfo, POOL_COUNT_OFFSET } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import type { ClassFile, Code, Handler, Span } from "../classfile/class-file.js";
import { ByteWriter } from "../format/byte-writer.js";
import { GrowingPool } from "./pool.js";
import { type Item, type MapFrame, writeStackMap } from "./stack-map.js";

export interface MethodEdit {
  /** `this` and the arguments. */
  readonly entry: readonly Item[];
  readonly frames: readonly MapFrame[];
  /** Stretches to overwrite with `nop … athrow`. */
  readonly blanked: readonly Span[];
  readonly handlers: readonly Handler[];
}

const ATTRIBUTE_HEADER = 6;
const MAX_COUNT = 0xffff;

function writeCode(out: ByteWriter, file: ClassFile, code: Code, end: number, edit: MethodEdit, pool: GrowingPool) {
  // An `athrow` needs room for its operand.
  out.uint(2, Math.max(code.maxStack, edit.blanked.length > 0 ? 1 : 0));
  out.uint(2, code.maxLocals);
  out.uint(4, code.end - code.start);
  const start = out.length;
  out.append(file.bytes.subarray(code.start, code.end));
  for (const span of edit.blanked) {
    out.bytes.fill(Op.Nop, start + span.start, start + span.end);
    out.set(start + span.end - 1, 1, Op.Athrow);
  }
  out.uint(2, edit.handlers.length);
  for (const handler of edit.handlers) {
    for (const field of [handler.start, handler.end, handler.target, handler.catchType]) out.uint(2, field);
  }

  const oldTables = file.findAttributes(code.attributes, "StackMapTable");
  out.uint(2, file.view.getUint16(code.attributes) - oldTables.length + Math.min(edit.frames.length, 1));
  let copied = code.attributes + 2;
  for (const table of oldTables) {
    out.append(file.bytes.subarray(copied, table.start - ATTRIBUTE_HEADER));
    copied = table.end;
  }
  out.append(file.bytes.subarray(copied, end));
  if (edit.frames.length === 0) return;
  const table = writeStackMap(edit.entry, edit.frames, pool);
  out.uint(2, pool.utf8("StackMapTable"));
  out.uint(4, table.length);
  out.append(table);
}

/** `edits` are by method index. Undefined if the constant pool or an exception table would overflow. */
export function rewriteClass(file: ClassFile, edits: ReadonlyMap<number, MethodEdit>): Uint8Array | undefined {
  const pool = new GrowingPool(file.pool);
  const poolEnd = file.pool.end ?? 0;
  const rest = new ByteWriter(file.bytes.length);
  let copied = poolEnd;
  for (const [index, method] of file.methods.entries()) {
    const [edit, code] = [edits.get(index), file.code(method)];
    const [body] = file.findAttributes(method.offset + MemberInfo.Attributes, "Code");
    if (!edit || !code || !body || code.attributes + 2 > body.end) continue;
    if (edit.handlers.length > MAX_COUNT) return undefined;
    rest.append(file.bytes.subarray(copied, body.start));
    const start = rest.length;
    writeCode(rest, file, code, body.end, edit, pool);
    rest.set(start - 4, 4, rest.length - start);
    copied = body.end;
  }
  rest.append(file.bytes.subarray(copied));
  if (pool.count > MAX_COUNT) return undefined;

  const out = new ByteWriter(poolEnd + pool.added.length + rest.length);
  for (const part of [file.bytes.subarray(0, poolEnd), pool.added.bytes, rest.bytes]) out.append(part);
  out.set(POOL_COUNT_OFFSET, 2, pool.count);
  return out.bytes;
}

/** The class without any StackMapTable. */
export function withoutFrames(file: ClassFile): Uint8Array {
  const edits = file.methods.flatMap((method, index): [number, MethodEdit][] => {
    const code = file.code(method);
    return code ? [[index, { entry: [], frames: [], blanked: [], handlers: file.handlers(code) }]] : [];
  });
  return rewriteClass(file, new Map(edits)) ?? file.bytes;
}
