// Places a fault in its class: the member, the line, the instructions around it and the names that it is about.
import { Fault } from "../../assembly/format/faults.js";
import { Op } from "../../assembly/format/opcodes.js";
import { OFFSET_MASK, REGION_SHIFT, Region } from "../../assembly/format/regions.js";
import type { RawFault } from "../check/instance.js";
import type { Program } from "../check/program.js";
import type { ClassFile } from "../classfile/class-file.js";
import { decodeAll, type Instruction, isLoad, localWidth, within } from "../classfile/instructions.js";
import { typeName } from "../classfile/type-names.js";
import { VOCABULARY } from "../classfile/words.js";
import { namesSection } from "../format/certificate.js";
import { readText } from "../format/records.js";
import { decodeModifiedUtf8 } from "../load/bytes.js";
import { type Regions, regionBytes } from "../terminal/terminal.js";
import { instructionText } from "./disassemble.js";
import { faultName, messageFor, type Scene } from "./messages.js";
import type { FaultReport } from "./report.js";

const LINES_BEFORE = 2;

/** Looks back over instructions that only push, as far as the start of the block. */
function originOf(instructions: readonly Instruction[], at: number, depth: number, joins: ReadonlySet<number>): string {
  let above = depth;
  for (let index = at - 1; index >= 0; index--) {
    const instruction = instructions[index];
    if (instruction === undefined || joins.has(instruction.next)) break;
    const { op, local, pc } = instruction;
    if (!isLoad(op) && !within(op, Op.Aconst_null, Op.Ldc2_w)) break;
    const isWideConstant =
      within(op, Op.Lconst_0, Op.Lconst_1) || within(op, Op.Dconst_0, Op.Dconst_1) || op === Op.Ldc2_w;
    above -= isWideConstant ? 2 : localWidth(op);
    if (above < 0) return isLoad(op) ? ` (loaded from local ${local})` : ` (pushed at pc ${pc})`;
  }
  return "";
}

function otherName({ code, found, detail }: RawFault, regions: Regions): string {
  const region: Region = found >>> REGION_SHIFT;
  const offset = found & OFFSET_MASK;
  if (region >= Region.Private) return decodeModifiedUtf8(VOCABULARY, offset, offset + detail) ?? "?";
  const bytes = regionBytes(regions, region);
  return (
    (code === Fault.MissingClass ? decodeModifiedUtf8(bytes, offset, offset + detail) : readText(bytes, offset)) ?? "?"
  );
}

/** `file` is the class that the fault is in, or undefined for a fault of the session. */
export function explain(fault: RawFault, file: ClassFile | undefined, program: Program, regions: Regions): FaultReport {
  const method = file?.methods.find(({ offset }) => offset === fault.member);
  const field = file?.fields.find(({ offset }) => offset === fault.member);
  const code = method && fault.pc >= 0 ? file?.code(method) : undefined;
  const instructions = file && code ? decodeAll(file, code) : [];
  const at = instructions.findIndex(({ pc }) => pc === fault.pc);
  const scene: Scene = {
    ...fault,
    pool: file?.pool,
    operand: instructions[at]?.index,
    isField: field !== undefined,
    maxLocals: code?.maxLocals ?? 0,
    type: (word) => (file ? typeName(word, file, namesSection(regions.certificate)) : "?"),
    other: () => otherName(fault, regions),
    hasOther: () => program.classes.some(({ name }) => name === missingClass),
    origin: (depth) => {
      const handlers = file && code ? file.handlers(code).map(({ target }) => target) : [];
      return originOf(
        instructions,
        at,
        depth,
        new Set([...instructions.flatMap(({ targets }) => targets), ...handlers]),
      );
    },
  };
  const missingClass = fault.code === Fault.MissingClass ? scene.other() : undefined;
  const line = code && file?.lineAt(code, fault.pc);
  const shown = instructions.slice(Math.max(at - LINES_BEFORE, 0), at + 1);
  return {
    code: faultName(fault.code),
    method: method && file?.signature(method),
    field: field && file?.signature(field),
    pc: code && fault.pc,
    sourceFile: file?.sourceFile,
    line,
    message: messageFor(scene),
    listing:
      file && at >= 0
        ? shown.map((instruction) => ({ pc: instruction.pc, text: instructionText(file.pool, instruction) }))
        : undefined,
    missingClass,
  };
}
