// Linear invariants: for each label, the best lower bound on each of its forms. The sweep is repeated until no bound
// falls, with widening at the heads of loops, and then once more to win back what widening gave up.
import { Effect, NO_LABEL } from "../../assembly/format/proofs.js";
import { formatMethod } from "../policy/method-pattern.js";
import type { Contract } from "./contract.js";
import { withoutImplied, withoutRedundant } from "./implication.js";
import { NoBound } from "./no-bound.js";
import { NO_GOAL } from "./outline.js";
import { bind, constantOf, FALSE, INT_MAX, keyOf, type Poly, shift, ZERO } from "./polynomial.js";
import { Reasoner } from "./reasoner.js";
import { along, RETURN, type Shape, sizeFacts } from "./shape.js";
import type { Edge, Path } from "./tracer.js";
import type { Task } from "./workshop.js";

export interface Invariants {
  /** The conditions that were assumed, less those that a recursive call does not keep. */
  readonly conditions: readonly Poly[];
  /** For each label that can be reached. Many follow from others. */
  readonly facts: ReadonlyMap<number, readonly Poly[]>;
  readonly postconditions: readonly Poly[];
  readonly effects: number;
  /** A call whose precondition is not proved. */
  readonly refusal: NoBound | undefined;
}

/** A bound on a difference that is this far out only repeats that ints are ints. */
const USELESS = 2 ** 29;
/** For a single variable: it may be far out, and still leave room to add to it. */
const LAST_THRESHOLDS = [-(2 ** 30 + 2 ** 20)];
const NARROWING_SWEEPS = 2;

export function ghostsOf({ blank, firstGhost }: Shape): number[] {
  return blank.sizes.map((_, index) => firstGhost + index);
}

class Fixpoint extends Reasoner {
  private readonly bounds = new Map<number, readonly number[]>();
  private readonly facts = new Map<number, readonly Poly[]>();
  /** Enough of those facts to imply the rest. */
  private readonly essentials = new Map<number, readonly Poly[]>();
  /** What the edges out of each segment gave when it was last swept. */
  private readonly outgoing = new Map<number, { target: number; bounds: readonly number[] }[]>();
  private readonly memo = new Map<string, readonly number[] | undefined>();
  private readonly widenings = new Map<number, number[]>();
  private readonly preconditions: readonly Poly[];
  private postconditions: readonly Poly[] = [FALSE];
  private effects: number;
  private stage: "rising" | "narrowing" | "settling" = "rising";
  private hasChanged = false;
  private refusal: NoBound | undefined;
  readonly broken = new Set<Poly>();

  constructor(
    private readonly task: Task,
    private readonly shape: Shape,
    private readonly conditions: readonly Poly[],
  ) {
    super(ghostsOf(shape), (address) => task.callees.get(address) ?? []);
    this.preconditions = [...conditions, ...sizeFacts(shape)];
    this.effects = shape.blank.effects;
  }

  private get isNarrowing(): boolean {
    return this.stage === "narrowing";
  }

  private get isReached(): boolean {
    return this.segment === NO_LABEL || this.facts.has(this.segment);
  }

  protected given(): readonly Poly[] {
    return this.isReached ? [...(this.essentials.get(this.segment) ?? []), ...this.preconditions] : [FALSE];
  }

  /** A bound may fall once to any number; after that only to a threshold. */
  private widen(label: number, index: number, bound: number): number {
    const counts = this.widenings.get(label) ?? [];
    this.widenings.set(label, counts);
    counts[index] = (counts[index] ?? 0) + 1;
    const last = this.shape.forms.get(label)?.[index]?.size === 1 && label !== RETURN ? LAST_THRESHOLDS : [];
    const threshold = [...this.shape.thresholds, ...last].find((candidate) => candidate <= bound);
    return counts[index] === 1 ? bound : (threshold ?? -Infinity);
  }

  private update(label: number): void {
    const forms = this.shape.forms.get(label) ?? [];
    const incoming = [...this.outgoing].flatMap(([from, edges]) => {
      const isBack = label === RETURN ? this.shape.isRecursive : this.shape.loops.get(label)?.ends.has(from);
      return edges.filter(({ target }) => target === label).map(({ bounds }) => ({ isBack, bounds }));
    });
    if (incoming.length === 0) return;
    const old = this.bounds.get(label);
    const bounds = forms.map((_, index) => {
      let forward = this.isNarrowing ? Infinity : (old?.[index] ?? Infinity);
      let back = Infinity;
      for (const edge of incoming) {
        if (edge.isBack) back = Math.min(back, edge.bounds[index] as number);
        else forward = Math.min(forward, edge.bounds[index] as number);
      }
      return back >= forward ? forward : this.isNarrowing || !old ? back : this.widen(label, index, back);
    });
    if (old?.every((bound, index) => bound === bounds[index])) return;
    this.hasChanged = true;
    this.bounds.set(label, bounds);
    const facts = forms.flatMap((form, index) =>
      bounds[index] === -Infinity ? [] : [shift(form, -(bounds[index] ?? 0))],
    );
    this.facts.set(label, facts);
    this.essentials.set(label, withoutImplied(facts, this.preconditions));
    if (label === RETURN) this.postconditions = withoutRedundant(facts, this.preconditions);
  }

  override onSegment(label: number): void {
    this.task.workshop.requireTime();
    super.onSegment(label);
    if (label !== NO_LABEL) this.update(label);
    this.outgoing.set(label, []);
  }

  private boundsAlong(edge: Edge): number[] | undefined {
    const context = this.context(edge.path);
    if (context.isContradictory) return undefined;
    return (this.shape.forms.get(edge.target) ?? []).map((form, index) => {
      if (!this.isNarrowing && this.bounds.get(edge.target)?.[index] === -Infinity) return -Infinity;
      const value = along(form, this.shape, edge);
      const bound = value.size === Number(value.has(0)) ? constantOf(value) : context.lowerBound(value);
      const isPlain = form.size === 1 && edge.target !== RETURN;
      return bound <= (isPlain ? -INT_MAX - Number([...form.values()][0] === 1) : -USELESS) ? -Infinity : bound;
    });
  }

  override onEdge(edge: Edge): void {
    if (!this.isReached) return;
    const key = [
      edge.target,
      this.stage,
      ...edge.slots.map(keyOf),
      "",
      ...this.context(edge.path).facts.map(keyOf),
    ].join(";");
    if (!this.memo.has(key)) this.memo.set(key, this.boundsAlong(edge));
    const bounds = this.memo.get(key);
    if (bounds) this.outgoing.get(this.segment)?.push({ target: edge.target, bounds });
  }

  override onReturn(result: Poly, path: Path): void {
    this.onEdge({ target: RETURN, pc: NO_LABEL, slots: [result], depth: 0, path });
  }

  override askContract(address: number, values: readonly Poly[], path: Path, pc: number): Contract {
    if (address === this.task.method.address) {
      for (const condition of this.conditions) {
        if (!this.context(path).implies(bind(condition, 1, values))) this.broken.add(condition);
      }
      this.callee = { ...this.shape.blank, effects: this.effects, postconditions: this.postconditions };
      return this.callee;
    }
    const callee = super.askContract(address, values, path, pc);
    if (!this.meets(callee, values, path)) {
      this.refusal ??= new NoBound(`the precondition of ${formatMethod(callee.method)} is not proved`, pc);
    }
    this.callee = { ...callee, ...NO_GOAL, preconditions: [], bound: ZERO };
    return this.callee;
  }

  private sweep(): void {
    this.hasChanged = false;
    this.refusal = undefined;
    this.broken.clear();
    const effects = this.task.workshop.trace(this.shape.blank, this) & Effect.Exceptions;
    this.update(RETURN);
    this.hasChanged ||= (effects & ~this.effects) !== 0;
    this.effects |= effects;
  }

  solve(): Invariants {
    const ascend = () => {
      do this.sweep();
      while (this.hasChanged || this.isPending());
    };
    ascend();
    if (this.shape.loops.size > 0 || this.shape.isRecursive) {
      this.stage = "narrowing";
      this.effects &= ~Effect.Exceptions;
      for (let sweeps = 0; sweeps < NARROWING_SWEEPS; sweeps++) this.sweep();
      this.stage = "settling";
      this.effects &= ~Effect.Exceptions;
      ascend();
    }
    const { conditions, facts, postconditions, effects, refusal } = this;
    facts.delete(RETURN);
    return { conditions, facts, postconditions, effects, refusal };
  }

  /** Whether an edge that goes backwards has brought something new. */
  private isPending(): boolean {
    for (const { pc } of this.shape.blank.labels) this.update(pc);
    return this.hasChanged;
  }
}

export function findInvariants(task: Task, shape: Shape, conditions: readonly Poly[]): Invariants {
  const fixpoint = new Fixpoint(task, shape, conditions);
  const invariants = fixpoint.solve();
  if (fixpoint.broken.size === 0) return invariants;
  return findInvariants(
    task,
    shape,
    conditions.filter((condition) => !fixpoint.broken.has(condition)),
  );
}
