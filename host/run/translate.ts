// Translates a hot loop to JavaScript, which V8 then compiles.
//
// The translation has only the happy paths. Operands are variables, whose tags are known and checked here; locals keep
// their tags and are checked as they are read. At anything else (a call, a failed check, too little fuel) it puts the
// operands back on the stack and leaves that step, not yet counted, to the inner loop.
// The source is made of fixed text and numbers. Nothing that a class file spells gets into it.
import { Op } from "../../assembly/format/opcodes.js";
import { within } from "../classfile/instructions.js";
import type { Field } from "./classes.js";
import { mayHold } from "./elements.js";
import { CONDITIONS, FORMULAS, HELPERS } from "./formulas.js";
import { TAG_BITS, TAG_MASK, tagWord } from "./operands.js";
import type { Frame, SlotStack } from "./stack.js";
import type { Body, Step } from "./steps.js";
import { narrow, Slot, widthOf } from "./values.js";

/** Runs from a loop's head with no operands, moves the frame on, and returns the fuel that is left. */
export type Translation = (frame: Frame, stack: SlotStack, fuel: number) => number;

interface Operand {
  readonly slot: Slot;
  readonly name: string;
}

/** One way through a block: its operands, and what its steps have cost so far. */
interface Path {
  readonly operands: Operand[];
  spent: number;
}

/** V8 does not optimise a much longer function. */
const MAX_STEPS = 400;
const STORAGE: Partial<Record<Slot, string>> = {
  [Slot.Int]: "ints",
  [Slot.Float]: "floats",
  [Slot.Long]: "longs",
  [Slot.Double]: "doubles",
  [Slot.Reference]: "refs",
};
const BOOLEAN = "Z".charCodeAt(0);

function fill(source: string, operands: readonly string[]): string {
  return source.replace(/\$(\d)/g, (_, index: string) => operands[Number(index)] as string);
}

class Translator {
  /** The objects that the source refers to, as `k0`, `k1` and so on. */
  readonly constants = new Map<unknown, string>();
  /** Whether any path comes back to the head. */
  closes = false;
  /** A block starts at a branch target that is reached with no operands. */
  private readonly blocks = new Map<Step, number>();
  private lines: string[] = [];
  private stepsLeft = MAX_STEPS;
  private variables = 0;
  private dearestPath = 0;

  constructor(private readonly body: Body) {}

  source(head: Step): string {
    this.blocks.set(head, 0);
    const cases: string[] = [];
    for (const [first, number] of this.blocks) {
      this.lines = [];
      this.dearestPath = 0;
      this.follow(first, { operands: [], spent: 0 });
      const shortOfFuel = `if (fuel < ${this.dearestPath}) ${this.exit(first, { operands: [], spent: 0 })}`;
      cases.push(`case ${number}: {`, shortOfFuel, ...this.lines, "}");
    }
    return `const { tags, ints, floats, longs, doubles, refs } = stack, base = frame.base | 0;
      for (let block = 0; ; ) switch (block) {\n${cases.join("\n")}\n}`;
  }

  private constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `k${this.constants.size}`);
    return this.constants.get(value) as string;
  }

  private exit(step: Step, { operands, spent }: Path): string {
    this.dearestPath = Math.max(this.dearestPath, spent);
    const pushes = operands.map(({ slot, name }) => `stack.push(frame, ${slot}, ${name});`);
    return `{ ${pushes.join(" ")} frame.step = ${this.constant(step)}; return fuel - ${spent}; }`;
  }

  private jump(target: Step, path: Path): void {
    const step = this.body.steps.get(target.pc) ?? target;
    if (path.operands.length > 0) {
      this.follow(step, { operands: [...path.operands], spent: path.spent });
      return;
    }
    if (!this.blocks.has(step)) this.blocks.set(step, this.blocks.size);
    this.closes ||= this.blocks.get(step) === 0;
    this.dearestPath = Math.max(this.dearestPath, path.spent);
    this.lines.push(`fuel = (fuel - ${path.spent}) | 0; block = ${this.blocks.get(step)}; continue;`);
  }

  private follow(first: Step, path: Path): void {
    for (let step = first; ; step = step.next) {
      const leave = this.exit(step, path);
      const slots = path.operands.map(({ slot }) => slot);
      const depth = slots.reduce((sum: number, slot) => sum + widthOf(slot), 0);
      const fits = (tagWord(slots) & step.mask) === step.pattern && depth <= this.body.maxStack;
      if (--this.stepsLeft < 0 || !fits || !this.translate(step, path, leave)) {
        this.lines.push(leave);
        return;
      }
      if (step.op === Op.Goto) return;
    }
  }

  /** Takes the operands that the step's expectation covers. */
  private take({ mask }: Step, { operands }: Path): string[] {
    const names: string[] = [];
    for (let left = mask; left !== 0; ) {
      const { slot, name } = operands.pop() as Operand;
      names.unshift(name);
      left >>>= TAG_BITS * widthOf(slot);
    }
    return names;
  }

  private push({ operands }: Path, slot: Slot, source: string): void {
    const name = `v${this.variables++}`;
    this.lines.push(`const ${name} = ${source};`);
    operands.push({ slot, name });
  }

  /** Returns false, having written nothing, for a step that is left to the inner loop. */
  private translate(step: Step, path: Path, leave: string): boolean {
    const { op } = step;
    const args = this.take(step, path);
    const unless = (failure: string) => this.lines.push(`if (${fill(failure, args)}) ${leave}`);
    const [formula, condition] = [FORMULAS.get(op), CONDITIONS.get(op)];
    path.spent += step.weight;
    if (formula) {
      if (op === Op.Idiv || op === Op.Irem) unless("$1 === 0");
      if (op === Op.Ldiv || op === Op.Lrem) unless("$1 === 0n");
      this.push(path, formula.result, fill(formula.source, args));
    } else if (condition) {
      this.lines.push(`if (${fill(condition, args)}) {`);
      this.jump(step.target, path);
      this.lines.push("}");
    } else if (op === Op.Goto) this.jump(step.target, path);
    else if (within(op, Op.Iaload, Op.Saload) || within(op, Op.Iastore, Op.Sastore))
      this.element(step, path, args, unless);
    else if (within(op, Op.Getstatic, Op.Putfield)) this.field(step, path, args, unless);
    else return this.move(step, path, args, unless);
    return true;
  }

  private element(step: Step, path: Path, args: string[], unless: (failure: string) => void): void {
    const { op, operand, slot } = step;
    const isBytes = op === Op.Baload || op === Op.Bastore;
    const isOther = `$0.type.elementKind !== ${operand}${isBytes ? ` && $0.type.elementKind !== ${BOOLEAN}` : ""}`;
    unless(
      `$0 === null || $1 < 0 || $1 >= $0.length || (${isOther})${op === Op.Aastore ? " || !mayHold($0, $2)" : ""}`,
    );
    const element = `$0.${slot === Slot.Reference ? "fields" : "data"}[$1]`;
    const stored = isBytes ? `$0.type.elementKind === ${BOOLEAN} ? $2 & 1 : $2` : "$2";
    if (op <= Op.Saload) this.push(path, slot, fill(element, args));
    else this.lines.push(fill(`${element} = ${stored};`, args));
  }

  private field(step: Step, path: Path, args: string[], unless: (failure: string) => void): void {
    const { op, slot } = step;
    const { owner, depth, index, descriptor } = step.field as Field;
    const isStatic = op === Op.Getstatic || op === Op.Putstatic;
    const place = isStatic ? `${this.constant(step.field)}.value` : `${args[0]}.fields[${index}]`;
    const stored = args.at(-1);
    if (isStatic) unless(`!${this.constant(owner)}.usable`);
    else unless(`$0 === null || $0.type.ancestors[${depth}] !== ${this.constant(owner)} || !$0.ready`);
    if (op === Op.Getstatic || op === Op.Getfield) this.push(path, slot, place);
    else {
      if (slot === Slot.Reference) unless(`${stored} !== null && !${stored}.ready`);
      this.lines.push(`${place} = ${slot === Slot.Int ? `narrow(${this.constant(descriptor)}, ${stored})` : stored};`);
    }
  }

  private move(step: Step, path: Path, args: string[], unless: (failure: string) => void): boolean {
    const { op, operand, slot } = step;
    const [local, high] = [`base + ${operand}`, `base + ${operand + 1}`];
    const isWide = widthOf(slot) === 2;
    const isNot = (at: string, tag: Slot) => `(tags[${at}] & ${TAG_MASK}) !== ${tag}`;
    switch (op) {
      case Op.Bipush:
      case Op.Ldc2_w:
        this.push(path, slot, literal(step));
        return true;
      case Op.Aconst_null:
      case Op.Ldc:
        this.push(path, Slot.Reference, this.constant(step.constant));
        return true;
      case Op.Iload:
      case Op.Lload:
      case Op.Aload:
        unless(isWide ? `${isNot(local, slot)} || ${isNot(high, Slot.High)}` : isNot(local, slot));
        this.push(path, slot, `${STORAGE[slot]}[${local}]`);
        return true;
      case Op.Istore:
      case Op.Lstore:
      case Op.Astore:
        this.lines.push(`${STORAGE[slot]}[${local}] = ${args[0]}; tags[${local}] = ${slot};`);
        if (isWide) this.lines.push(`tags[${high}] = ${Slot.High};`);
        return true;
      case Op.Iinc:
        unless(isNot(local, Slot.Int));
        this.lines.push(`ints[${local}] += ${step.amount};`);
        return true;
      case Op.Arraylength:
        unless("$0 === null || $0.type.elementKind === 0");
        this.push(path, Slot.Int, `${args[0]}.length`);
        return true;
      case Op.Dup:
      case Op.Dup2:
        return duplicate(path.operands, op === Op.Dup ? 1 : 2);
      default:
        return op === Op.Nop;
    }
  }
}

const scratch = new DataView(new ArrayBuffer(8));

function literal({ slot, operand, bits }: Step): string {
  if (slot === Slot.Int || slot === Slot.Long) return slot === Slot.Int ? `${operand}` : `${bits}n`;
  if (slot === Slot.Float) scratch.setInt32(0, operand);
  else scratch.setBigInt64(0, bits);
  const value = slot === Slot.Float ? scratch.getFloat32(0) : scratch.getFloat64(0);
  return Object.is(value, -0) ? "-0" : `${value}`;
}

function duplicate(operands: Operand[], slots: number): boolean {
  const copied = operands.slice(widthOf(operands.at(-1)?.slot ?? Slot.None) === slots ? -1 : -slots);
  const isWhole = copied.reduce((sum, { slot }) => sum + widthOf(slot), 0) === slots;
  if (isWhole) operands.push(...copied);
  return isWhole;
}

/** Undefined for a loop that would leave its translation on every lap, and where the host forbids generating code. */
export function translate(body: Body, head: Step): Translation | undefined {
  const translator = new Translator(body);
  const source = `"use strict"; return (frame, stack, fuel) => { ${translator.source(head)} };`;
  if (!translator.closes) return undefined;
  const scope = [
    ...translator.constants,
    ...Object.entries({ ...HELPERS, mayHold, narrow }).map(([name, helper]) => [helper, name]),
  ];
  try {
    return new Function(...scope.map(([, name]) => name as string), source)(...scope.map(([value]) => value));
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
