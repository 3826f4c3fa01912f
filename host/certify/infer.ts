// Infers frames with Kildall's algorithm: run the checker's rules from each changed frame, join what arrives at each
// target, and repeat until nothing changes. Frames that differ in their return addresses are kept apart, so
// subroutines need no special rule. For code that is not type-safe this yields frames in which the checker finds
// the same fault.
import { Fault } from "../../assembly/format/faults.js";
import { PC_SHIFT, Type } from "../../assembly/format/types.js";
import type { ClassFile, Code, Member } from "../classfile/class-file.js";
import { isReturnAddress } from "../classfile/type-names.js";
import type { ClassFrames, Frame, FrameType, Refusal, StatedLabel } from "../format/frames.js";
import { Flow } from "./flow.js";
import type { Joiner } from "./join.js";
import { MAX_FRAME_SLOTS, MAX_INFERENCE_WORK, MAX_VARIANTS } from "./limits.js";
import type { Tracer } from "./tracer.js";

interface State {
  readonly pc: number;
  frame: Frame;
  readonly returnAddresses: number;
}

interface Budget {
  work: number;
  slots: number;
}

/** What following an edge costs beside its slots, in the units of the work limit. */
const EDGE_WORK = 16;

export function withoutTrailingTops(locals: readonly FrameType[]): FrameType[] {
  return locals.slice(0, locals.findLastIndex((type) => type !== Type.Top) + 1);
}

/** The joined frame, or undefined if nothing changes. Stacks that do not match are left for the checker to refuse. */
function joinFrames(old: Frame, arriving: Frame, joiner: Joiner): Frame | undefined {
  if (old.stack.length !== arriving.stack.length) return undefined;
  const locals = old.locals.map((type, slot) => joiner.join(type, arriving.locals[slot] ?? Type.Top));
  const stack = old.stack.map((type, slot) => joiner.join(type, arriving.stack[slot] ?? Type.Top) || type);
  const thisUninitialized = old.thisUninitialized || arriving.thisUninitialized;
  const isSame =
    thisUninitialized === old.thisUninitialized &&
    locals.every((type, slot) => type === old.locals[slot]) &&
    stack.every((type, slot) => type === old.stack[slot]);
  return isSame ? undefined : { locals: withoutTrailingTops(locals), stack, thisUninitialized };
}

/** Each return address of a frame, with its place. */
function returnAddressesOf(frame: Frame): string[] {
  const addresses: string[] = [];
  for (const part of ["locals", "stack"] as const) {
    frame[part].forEach((type, slot) => {
      if (isReturnAddress(type)) addresses.push(`${part[0]}${slot}:${type}`);
    });
  }
  return addresses;
}

class Inference {
  private readonly states = new Map<number, Map<string, State>>();
  private readonly pending = new Set<State>();
  private pc = -1;

  constructor(
    private readonly flow: Flow,
    private readonly tracer: Tracer,
    private readonly joiner: Joiner,
    private readonly budget: Budget,
    private readonly keepsThis: boolean,
  ) {}

  /** Forgets the locals that no code from `pc` on reads, so that they cannot keep frames apart or changing. */
  private neededLocals(pc: number, locals: readonly FrameType[]): FrameType[] {
    const live = this.flow.liveLocals(pc, locals.length);
    // JVMS 4.9.2: a return address is good for one return.
    const spent = this.flow.rets.has(this.pc) ? Type.ReturnAddress | (pc << PC_SHIFT) : Type.Top;
    const needed: FrameType[] = [];
    for (let slot = 0; slot < live.length; slot++) {
      const type = locals[slot] ?? Type.Top;
      needed.push(live[live.length - 1 - slot] === "1" && type !== spent ? type : Type.Top);
    }
    const self = this.keepsThis ? locals.lastIndexOf(Type.UninitializedThis) : -1;
    for (let slot = 0; slot <= self; slot++) {
      needed[slot] = locals[slot] === Type.UninitializedThis ? Type.UninitializedThis : (needed[slot] ?? Type.Top);
    }
    while (needed.at(-1) === Type.Top) needed.pop();
    return needed;
  }

  private arrive(pc: number, arriving: Frame): void {
    const variants = this.states.get(pc) ?? new Map<string, State>();
    this.states.set(pc, variants);
    const frame = { ...arriving, locals: this.neededLocals(pc, arriving.locals) };
    this.budget.work -= EDGE_WORK + arriving.locals.length + frame.stack.length;

    const addresses = this.flow.jsrCount > 0 ? returnAddressesOf(frame) : [];
    const key = addresses.join();
    let state = variants.get(key);
    if (state === undefined) {
      state = { pc, frame, returnAddresses: addresses.length };
      variants.set(key, state);
      // A frame for each call is in proportion to the code. Only nesting multiplies them.
      const isTooMany = variants.size > MAX_VARIANTS + this.flow.jsrCount;
      this.budget.slots -= isTooMany ? Infinity : frame.locals.length + frame.stack.length;
    } else {
      const joined = joinFrames(state.frame, frame, this.joiner);
      if (joined === undefined) return;
      state.frame = joined;
    }
    this.pending.add(state);
  }

  /** Runs from `start` until the code jumps away, reaches another target or breaks a rule. */
  private run(start: number, frame: Frame, length: number): void {
    this.tracer.load(frame);
    this.tracer.attempt(() => {
      for (this.pc = start; this.pc >= 0 && this.pc < length && this.budget.work-- > 0; ) {
        const next = this.tracer.step(this.pc);
        if (this.flow.targets.has(next)) return this.arrive(next, this.tracer.frame());
        this.pc = next;
      }
    });
  }

  solve(entry: Frame, { start, end, maxStack }: Code): StatedLabel[] | Refusal {
    const length = end - start;
    this.tracer.onEdge = (target, frame) => {
      if (target < length && frame.stack.length <= maxStack) this.arrive(target, frame);
    };
    if (this.flow.targets.has(0)) this.arrive(0, entry);
    else this.run(0, entry, length);
    for (const state of this.pending) {
      if (this.budget.work < 0 || this.budget.slots < 0) break;
      this.pending.delete(state);
      this.run(state.pc, state.frame, length);
    }
    if (this.budget.work < 0 || this.budget.slots < 0) return Fault.FrameLimit;
    // The checker takes the first variant whose return addresses an edge brings, so the most specific go first.
    const states = [...this.states.values()].flatMap((variants) => [...variants.values()]);
    return states.sort((a, b) => a.pc - b.pc || b.returnAddresses - a.returnAddresses);
  }
}

function inferMethod(
  file: ClassFile,
  method: Member,
  tracer: Tracer,
  joiner: Joiner,
  budget: Budget,
  keepsThis: boolean,
): StatedLabel[] | Refusal {
  const code = file.code(method);
  let entry: Frame | undefined;
  tracer.attempt(() => {
    entry = code && tracer.enterMethod(method, code);
  });
  if (code === undefined || entry === undefined) return [];
  const flow = new Flow(file, code);
  if (flow.targets.size === 0) return [];
  if (flow.hasRecursiveSubroutine()) return Fault.RecursiveSubroutine;
  return new Inference(flow, tracer, joiner, budget, keepsThis).solve(entry, code);
}

/**
 * The tracer must have entered the unit. `keepsThis` keeps an uninitialised `this` in locals that nothing reads,
 * since a StackMapTable has no other way to say that a constructor is still to be called.
 */
export function inferFrames(
  file: ClassFile,
  tracer: Tracer,
  joiner: Joiner,
  keepsThis = false,
): ClassFrames<StatedLabel> {
  const frames = new Map<number, StatedLabel[] | Refusal>();
  const budget = { work: MAX_INFERENCE_WORK, slots: MAX_FRAME_SLOTS };
  for (const [index, method] of file.methods.entries()) {
    const labels = inferMethod(file, method, tracer, joiner, budget, keepsThis);
    if (typeof labels === "number" || labels.length > 0) frames.set(index, labels);
  }
  return frames;
}
