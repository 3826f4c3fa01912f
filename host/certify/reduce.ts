// Leaves out the frames that the checker can carry itself (assembly/class/carried.ts). It plays the checker's sweep:
// each target takes the first frame that arrives. Where a later edge does not fit, the slot is widened to its type
// in the full frame. Where that is not enough, or the carried frames outgrow the arena, the full frame is stated.
import {
  CARRIED_BESIDE_ALARMS,
  CARRIED_HEADER_SIZE,
  FEW_HANDLERS,
  MAX_CARRIED_BYTES,
} from "../../assembly/format/hints.js";
import { Op } from "../../assembly/format/opcodes.js";
import { Type } from "../../assembly/format/types.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { decodeAll, isJsr } from "../classfile/instructions.js";
import { ByteWriter } from "../format/byte-writer.js";
import {
  type ClassFrames,
  type Frame,
  type FrameType,
  type Label,
  type Refusal,
  type StatedLabel,
  writeFrames,
} from "../format/frames.js";
import { withoutTrailingTops } from "./infer.js";
import type { Tracer } from "./tracer.js";

const SLOT_SIZE = 4;
/** Each sweep settles at least one level of loops. A method that needs more keeps its full frames. */
const MAX_SWEEPS = 40;
const FEW_CLASSES = 3;

interface Target {
  readonly pc: number;
  readonly full: Frame;
  isStated: boolean;
  /** The locals, and the stack slots, that take their type from the full frame. */
  readonly widened: { readonly locals: Set<number>; readonly stack: Set<number> };
}

/** What one sweep has found out about a target that is not stated. */
interface Carried {
  readonly frame: { locals: FrameType[]; stack: FrameType[]; thisUninitialized: boolean };
  readonly from: number;
  until: number;
  /** False if only the instruction before leads here; then the checker saves nothing. */
  isJumpedTo: boolean;
}

const PARTS = ["locals", "stack"] as const;

class Reduction {
  private readonly targets = new Map<number, Target>();
  private carried = new Map<Target, Carried>();
  private pc = -1;
  private isSettled = false;

  constructor(
    labels: readonly StatedLabel[],
    private readonly tracer: Tracer,
  ) {
    for (const { pc, frame } of labels) {
      const full = { ...frame, locals: withoutTrailingTops(frame.locals) };
      this.targets.set(pc, { pc, full, isStated: false, widened: { locals: new Set(), stack: new Set() } });
    }
  }

  private state(target: Target): void {
    target.isStated = true;
    this.carried.delete(target);
    if (target.pc <= this.pc) this.isSettled = false;
  }

  private widen(target: Target, { frame }: Carried, part: (typeof PARTS)[number], slot: number): void {
    target.widened[part].add(slot);
    if (slot < frame[part].length) frame[part][slot] = this.tracer.resolve(target.full[part][slot] ?? Type.Top);
  }

  private arrive(pc: number, arriving: Frame, isJump: boolean): void {
    const target = this.targets.get(pc);
    if (target === undefined || target.isStated) return;
    let carried = this.carried.get(target);
    if (carried === undefined) {
      const frame = { ...arriving, locals: [...arriving.locals], stack: [...arriving.stack] };
      carried = { frame, from: this.pc, until: pc, isJumpedTo: false };
      this.carried.set(target, carried);
      for (const part of PARTS) for (const slot of target.widened[part]) this.widen(target, carried, part, slot);
    }
    carried.isJumpedTo ||= isJump;
    carried.until = Math.max(carried.until, this.pc);
    if (!this.widenToFit(target, carried, arriving)) this.state(target);
  }

  /** Returns false if the full frame's types are not enough either. */
  private widenToFit(target: Target, carried: Carried, arriving: Frame): boolean {
    for (const part of PARTS) {
      for (const [slot, type] of carried.frame[part].entries()) {
        if (this.tracer.isAssignable(arriving[part][slot] ?? Type.Top, type)) continue;
        if (target.widened[part].has(slot)) return false;
        this.widen(target, carried, part, slot);
        if (target.pc <= this.pc) this.isSettled = false;
      }
    }
    return carried.frame.thisUninitialized || !arriving.thisUninitialized;
  }

  private enter(target: Target): void {
    const carried = this.carried.get(target);
    if (carried === undefined) target.isStated = true;
    const resolve = (types: readonly FrameType[]) => types.map((type) => this.tracer.resolve(type));
    const { full } = target;
    this.tracer.load(carried?.frame ?? { ...full, locals: resolve(full.locals), stack: resolve(full.stack) });
  }

  private sweep(entry: Frame, pcs: readonly number[]): void {
    this.carried = new Map();
    this.pc = -1;
    this.tracer.onEdge = (pc, frame) => this.arrive(pc, frame, true);
    this.tracer.load(entry);
    let isReached = true;
    for (const pc of pcs) {
      const target = this.targets.get(pc);
      if (target && isReached) this.arrive(pc, this.tracer.frame(), false);
      if (target) this.enter(target);
      this.pc = pc;
      if (target || isReached) isReached = this.tracer.step(pc) >= 0;
    }
  }

  /** States the targets whose carried frames would not fit beside those saved before them. */
  private keepWithin(room: number): void {
    let held: { until: number; size: number }[] = [];
    for (const [target, { frame, from, until, isJumpedTo }] of this.carried) {
      if (!isJumpedTo) continue;
      held = held.filter((other) => other.until >= from);
      const size = CARRIED_HEADER_SIZE + SLOT_SIZE * (frame.locals.length + frame.stack.length);
      if (held.reduce((sum, other) => sum + other.size, size) <= room) held.push({ until, size });
      else this.state(target);
    }
  }

  private labelFor(target: Target): Label[] {
    const { pc, full, widened } = target;
    const carried = this.carried.get(target);
    if (carried === undefined) return [{ pc, frame: full }];
    const { frame, until } = carried;
    const slots = PARTS.flatMap((part) =>
      [...widened[part]]
        .filter((slot) => slot < frame[part].length)
        .map((slot) => [part === "stack" ? frame.locals.length + slot : slot, full[part][slot] ?? Type.Top] as const),
    );
    return until > pc || slots.length > 0 ? [{ pc, keepFor: until - pc, widened: slots }] : [];
  }

  /** The labels that are still needed, or undefined if the sweeps do not settle. */
  reduce(entry: Frame, pcs: readonly number[], room: number): Label[] | undefined {
    for (let sweeps = 0; !this.isSettled; sweeps++) {
      if (sweeps === MAX_SWEEPS) return undefined;
      this.isSettled = true;
      this.sweep(entry, pcs);
      this.keepWithin(room);
    }
    return [...this.targets.values()].flatMap((target) => this.labelFor(target));
  }
}

/** The room for carried frames that is left beside the live one. */
function roomBeside({ maxLocals, maxStack, handlerCount }: Code, scratch: number): number {
  const most = handlerCount > FEW_HANDLERS ? CARRIED_BESIDE_ALARMS : MAX_CARRIED_BYTES;
  return Math.min(scratch - SLOT_SIZE * (maxLocals + maxStack), most);
}

function encodedSize(labels: readonly Label[]): number {
  const out = new ByteWriter();
  if (labels.length > 0) writeFrames(out, new Map([[0, labels]]));
  return out.length;
}

/** Each Class entry that a frame names costs the checker pages of the pool. Past a few, they no longer stay cached. */
function spelledOut(labels: readonly Label[], tracer: Tracer): readonly Label[] {
  const named = labels.flatMap((label) => ("frame" in label ? label.frame.locals.filter((type) => type < 0) : []));
  if (new Set(named).size <= FEW_CLASSES) return labels;
  return labels.map((label) => {
    if (!("frame" in label)) return label;
    return { ...label, frame: { ...label.frame, locals: label.frame.locals.map((type) => tracer.resolve(type)) } };
  });
}

/** The tracer must have entered the unit, which must have passed with its full frames. */
export function reduceFrames(
  file: ClassFile,
  full: ClassFrames<StatedLabel>,
  tracer: Tracer,
  ram: number,
): ClassFrames {
  const reduced = new Map<number, readonly Label[] | Refusal>();
  for (const [index, labels] of full) {
    const method = file.methods[index];
    const code = method && file.code(method);
    let needed: readonly Label[] | Refusal = labels;
    const instructions = code ? decodeAll(file, code) : [];
    if (code && typeof labels !== "number" && !instructions.some(({ op }) => isJsr(op) || op === Op.Ret)) {
      tracer.attempt(() => {
        const pcs = instructions.map(({ pc }) => pc);
        const room = roomBeside(code, tracer.scratchLimit(ram));
        const fewer = new Reduction(labels, tracer).reduce(tracer.enterMethod(method, code), pcs, room);
        // Widening many slots can take more bytes than stating a short frame.
        needed = spelledOut(fewer && encodedSize(fewer) <= encodedSize(labels) ? fewer : labels, tracer);
      });
    }
    if (typeof needed === "number" || needed.length > 0) reduced.set(index, needed);
  }
  return reduced;
}
