// Names the kind of damage behind a fault. Only words depend on this, never a verdict.
import { Word } from "../../assembly/format/classfile.js";
import { Fault } from "../../assembly/format/faults.js";
import { Op } from "../../assembly/format/opcodes.js";
import { Form, PAYLOAD_MASK, Type } from "../../assembly/format/types.js";
import type { RawFault } from "../check/instance.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { decodeAll } from "../classfile/instructions.js";
import { dimensionsOf } from "../classfile/type-names.js";
import { deadSpans } from "./dead-code.js";
import type { Mending } from "./mend.js";
import type { Judged } from "./scope.js";

const CAUSES = {
  "frames-missing":
    "the method has no StackMapTable. A tool dropped it, or raised the class version without adding one",
  "frames-stale": "the frames are stale. A tool changed the code and did not compute them again",
  "frames-malformed": "a tool wrote a malformed StackMapTable",
  "frame-too-narrow": "a frame names too narrow a class. It must name a superclass of all that arrives there",
  "frame-too-wide":
    "a frame names Object, or another superclass, where the code needs more. Tools do that when they cannot load a class",
  "frame-names-missing-class":
    "a frame names a class that is not there. A tool renamed or removed it and kept the frame",
  "this-taken-as-initialized":
    "a frame treats uninitializedThis as initialised, before super(...) or this(...) is called",
  "deep-array": "a frame is wrong about an array of more than seven dimensions, which some tools cannot count",
  "unreachable-code": "the method has unreachable code, and a JVM wants frames for that too",
  "handler-around-super":
    "an exception handler covers the call of super(...) or this(...), and no frame can describe that. Start its range after the call",
  "this-not-in-a-local":
    "`this` may be uninitialised at a branch target where no local is sure to hold it, and no frame can describe that",
  "class-full": "correct frames need more constants or handlers than a class file can hold. Split the class",
} as const;

export interface Cause {
  readonly kind: keyof typeof CAUSES;
  readonly message: string;
}

const MAX_USUAL_DIMENSIONS = 7;
const OBJECT = (Form.Outside + Word.Object) >>> 0;

function isReference(type: number): boolean {
  return type >>> 0 > PAYLOAD_MASK;
}

function codeAtFault({ source: { file }, fault }: Judged): Code | undefined {
  const method = file.methods.find(({ offset }) => offset === fault?.member);
  return method && file.code(method);
}

/** Compilers nest each `new` with its constructor call, so a call that has none is on `this`. */
function guardsSuperCall(file: ClassFile, code: Code): boolean {
  const { pool } = file;
  let unconstructed = 0;
  for (const { op, pc, index = 0 } of decodeAll(file, code)) {
    if (op === Op.New) unconstructed++;
    if (op !== Op.Invokespecial || !pool.spells(pool.reference(pool.reference(index, 1), 0), "<init>")) continue;
    if (unconstructed > 0) unconstructed--;
    else if (file.handlers(code).some(({ start, end }) => start <= pc && pc < end)) return true;
  }
  return false;
}

function typeDamage({ code, expected, found }: RawFault): Cause["kind"] {
  if (found === Type.UninitializedThis && isReference(expected)) return "this-taken-as-initialized";
  const dimensions = [expected, found].map(dimensionsOf);
  if (Math.max(...dimensions) > MAX_USUAL_DIMENSIONS && dimensions[0] !== dimensions[1]) return "deep-array";
  if (!isReference(found)) return "frames-stale";
  if (code === Fault.FrameMismatch) return isReference(expected) ? "frame-too-narrow" : "frames-stale";
  return isReference(expected) || found >>> 0 === OBJECT ? "frame-too-wide" : "frames-stale";
}

/** For a class that other frames do fix. */
function frameDamage(file: ClassFile, code: Code, fault: RawFault): Cause["kind"] {
  const isDead = (pc: number) =>
    deadSpans(decodeAll(file, code), file.handlers(code)).some(({ start, end }) => start <= pc && pc < end);
  if (fault.code === Fault.MissingFrame ? isDead(fault.detail) : isDead(fault.pc)) return "unreachable-code";
  if (file.findAttributes(code.attributes, "StackMapTable").length === 0) return "frames-missing";
  switch (fault.code) {
    case Fault.MalformedStackMap:
    case Fault.DuplicateAttribute:
    case Fault.BadPoolReference:
      return "frames-malformed";
    case Fault.MissingClass:
      return "frame-names-missing-class";
    case Fault.UninitializedThis:
      return "this-taken-as-initialized";
    case Fault.FrameMismatch:
    case Fault.WrongType:
    case Fault.ProtectedAccess:
      return typeDamage(fault);
    default:
      return "frames-stale";
  }
}

function kindOf({ before, bytes, remaining, isFull }: Mending): Cause["kind"] | undefined {
  if (isFull) return "class-full";
  const judged = bytes ? before : remaining;
  const code = judged && codeAtFault(judged);
  if (!judged?.fault || !code) return undefined;
  const { fault, source } = judged;
  if (bytes) return frameDamage(source.file, code, fault);
  if (fault.code !== Fault.UninitializedThis || fault.detail < 0) return undefined;
  return guardsSuperCall(source.file, code) ? "handler-around-super" : "this-not-in-a-local";
}

/** Undefined where the fault says it all: the code is unsafe in itself. */
export function causeOf(mending: Mending): Cause | undefined {
  const kind = kindOf(mending);
  return kind && { kind, message: CAUSES[kind] };
}
