// Decodes a method once, into a graph of steps that the interpreter can follow without looking at bytes.
import { Tag } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { decodeAll, type Instruction, isLoad, isStore, localWidth, within } from "../classfile/instructions.js";
import { frameCharge } from "../policy/costs.js";
import type { CostTable } from "../policy/policy.js";
import type { Field, JavaClass } from "./classes.js";
import { EXPECTATIONS, type Expectation, typeLetter } from "./operands.js";
import type { CallSite } from "./select.js";
import { type Raise, type Reference, Slot, slotOf, TypeFault } from "./values.js";

/** `wide` is never a step's opcode, so it is free to mark one that throws its `error`, or runs off the code. */
export const FAILING = Op.Wide;

/** The step that a backward branch goes to before its target. It is free. Like `wide`, `goto_w` is no step's opcode. */
export const LOOP = Op.Goto_w;
/** Fuel is taken from the meter in slices that fit a small integer. */
export const SLICE = 0x3fffffff;

export class Step {
  /** One opcode stands for its family: `iload` for every load of an int or a float, and so on. */
  op: Op = Op.Nop;
  weight = 0;
  mask = 0;
  pattern = 0;
  /** A local, a pool index, an element kind or the bits of a constant. */
  operand = 0;
  /** An increment or a number of dimensions. */
  amount = 0;
  /** The kind of value that it moves. */
  slot: Slot = Slot.None;
  next: Step = this;
  /** A branch's target, or a switch's default. */
  target: Step = this;
  cases: ReadonlyMap<number, Step> | undefined = undefined;
  /** The bits of a long or a double. */
  bits = 0n;
  // The linker fills these in.
  constant: Reference = null;
  type: JavaClass | undefined = undefined;
  field: Field | undefined = undefined;
  site: CallSite | undefined = undefined;
  error: Raise | undefined = undefined;

  constructor(
    op: Op,
    readonly pc: number,
  ) {
    this.op = op;
  }

  expect({ mask, pattern }: Expectation): void {
    this.mask = mask;
    this.pattern = pattern;
  }
}

export interface Catch {
  readonly start: number;
  readonly end: number;
  readonly target: Step;
  /** Absent: any exception. It is compared by name, so a class that is never thrown need not be loaded. */
  readonly className: string | undefined;
}

export interface Body {
  readonly first: Step;
  readonly steps: ReadonlyMap<number, Step>;
  readonly catches: readonly Catch[];
  readonly maxLocals: number;
  readonly maxStack: number;
  /** What a frame costs of the resource `stack`. */
  readonly charge: number;
}

const scratch = new DataView(new ArrayBuffer(8));

function pushes(step: Step, slot: Slot, bits: DataView, at: number): void {
  const isWide = slot === Slot.Long || slot === Slot.Double;
  step.op = isWide ? Op.Ldc2_w : Op.Bipush;
  step.slot = slot;
  if (isWide) step.bits = bits.getBigInt64(at);
  else step.operand = bits.getInt32(at);
}

function pushesNumber(step: Step, slot: Slot, value: number): void {
  if (slot === Slot.Int) scratch.setInt32(0, value);
  else if (slot === Slot.Float) scratch.setFloat32(0, value);
  else if (slot === Slot.Long) scratch.setBigInt64(0, BigInt(value));
  else scratch.setFloat64(0, value);
  pushes(step, slot, scratch, 0);
}

const NUMERIC_TAGS: Partial<Record<Tag, Slot>> = {
  [Tag.Integer]: Slot.Int,
  [Tag.Float]: Slot.Float,
  [Tag.Long]: Slot.Long,
  [Tag.Double]: Slot.Double,
};
/** From `iaload` to `saload`, and from `iastore` to `sastore`. */
const ELEMENT_KINDS = "IJFDLBCS";

function specialise(step: Step, { op, values: [value = 0] }: Instruction, { pool }: ClassFile): void {
  const slot = slotOf(typeLetter(op));
  const family = (narrow: Op, wide: Op, reference: Op) =>
    slot === Slot.Reference ? reference : localWidth(op) === 2 ? wide : narrow;
  step.slot = slot;
  step.amount = value;
  if (within(op, Op.Iconst_m1, Op.Dconst_1))
    pushesNumber(step, slot, op === Op.Iconst_m1 ? -1 : Number(Op[op]?.at(-1)));
  else if (op === Op.Bipush || op === Op.Sipush) pushesNumber(step, Slot.Int, value);
  else if (within(op, Op.Ldc, Op.Ldc2_w)) {
    const numeric = NUMERIC_TAGS[pool.tag(step.operand)];
    if (numeric) pushes(step, numeric, pool.view, pool.body(step.operand));
    else step.op = Op.Ldc;
  } else if (isLoad(op)) step.op = family(Op.Iload, Op.Lload, Op.Aload);
  else if (isStore(op)) step.op = family(Op.Istore, Op.Lstore, Op.Astore);
  else if (within(op, Op.Iaload, Op.Saload)) step.operand = ELEMENT_KINDS.charCodeAt(op - Op.Iaload);
  else if (within(op, Op.Iastore, Op.Sastore)) step.operand = ELEMENT_KINDS.charCodeAt(op - Op.Iastore);
  else if (op === Op.Return) step.slot = Slot.None;
  else if (op === Op.Goto_w) step.op = Op.Goto;
  else if (op === Op.Jsr_w) step.op = Op.Jsr;
}

export function decodeBody(file: ClassFile, code: Code, cost: CostTable): Body {
  const instructions = decodeAll(file, code);
  const steps = new Map(instructions.map(({ op, pc }) => [pc, new Step(op, pc)]));
  const stepAt = (pc: number) => steps.get(pc) ?? new Step(FAILING, pc);
  const markers = new Map<number, Step>();
  const markerAt = (pc: number) => {
    const marker = markers.get(pc) ?? new Step(LOOP, pc);
    marker.next = stepAt(pc);
    markers.set(pc, marker);
    return marker;
  };
  for (const instruction of instructions) {
    const { op, pc, next, local, index, values, targets } = instruction;
    const step = stepAt(pc);
    const expectation = EXPECTATIONS[op];
    if (!expectation) throw new TypeFault(`there is no opcode ${op}`);
    if (local !== undefined && local + localWidth(op) > code.maxLocals)
      throw new TypeFault(`there is no local ${local}`);
    step.expect(expectation);
    step.weight = cost.weights[op] ?? 0;
    step.operand = local ?? index ?? 0;
    step.next = stepAt(next);
    const [target = next] = targets;
    step.target = target <= pc ? markerAt(target) : stepAt(target);
    if (op === Op.Tableswitch || op === Op.Lookupswitch) {
      step.cases = new Map(values.map((key, position) => [key, stepAt(targets[position + 1] ?? -1)]));
    }
    specialise(step, instruction, file);
  }
  const catches = file.handlers(code).map(({ start, end, target, catchType }) => {
    return { start, end, target: stepAt(target), className: file.pool.className(catchType) };
  });
  const { maxLocals, maxStack } = code;
  return { first: stepAt(0), steps, catches, maxLocals, maxStack, charge: frameCharge(cost, code) };
}
