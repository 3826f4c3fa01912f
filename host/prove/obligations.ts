// Under a method's invariants, what must be paid for on each path, for potentials that are yet to be found.
import { Claim, Effect, NO_LABEL, Resource } from "../../assembly/format/proofs.js";
import type { Contract } from "./contract.js";
import { ghostsOf, type Invariants } from "./invariants.js";
import { findLoops, type Graph, type Loop } from "./loops.js";
import { bind, type Poly, ZERO } from "./polynomial.js";
import { Reasoner } from "./reasoner.js";
import { type Shape, sizeFacts } from "./shape.js";
import type { Edge, Path } from "./tracer.js";
import type { Task } from "./workshop.js";

/** A potential of `segment` must cover `spent`, the method's own bound for each recursive call, and the edge's label. */
export interface Obligation {
  readonly segment: number;
  readonly pc: number;
  readonly path: Path;
  readonly spent: Poly;
  /** The witnesses for the ghosts, in each recursive call. */
  readonly recursions: readonly (readonly Poly[])[];
  readonly edge: Edge | undefined;
}

export interface Flow {
  readonly obligations: readonly Obligation[];
  /** The edges that may be taken. */
  readonly graph: Graph;
  readonly loops: ReadonlyMap<number, Loop>;
}

/** A method with its invariants, at one goal. */
export interface Analysis extends Task {
  readonly shape: Shape;
  readonly invariants: Invariants;
}

/** With the labels that can be reached, and nothing yet said of them or of the cost. */
export function draftOf({ shape, invariants, goal }: Analysis): Contract {
  const { effects, postconditions } = invariants;
  const labels = shape.blank.labels.filter(({ pc }) => invariants.facts.has(pc));
  return { ...shape.blank, ...goal, effects, postconditions, labels };
}

/** Where an exception only ends a method that may raise one anyway, it is not worth a proof that there is none. */
export function isNeedless({ method, goal, invariants }: Analysis, claim: Claim): boolean {
  const isDemanded = claim !== Claim.Size && (goal.safety & claim) !== 0;
  const isFree = method.code.handlerCount === 0;
  // A divisor's sign also decides what is known of the result.
  return claim <= Claim.Size && !isDemanded && isFree && (invariants.effects & Effect.Raises) !== 0;
}

class Collector extends Reasoner {
  readonly obligations: Obligation[] = [];
  readonly graph = new Map<number, Edge[]>();
  readonly draft: Contract;
  private recursions: Poly[][] = [];
  private edge: Edge | undefined;

  constructor(private readonly analysis: Analysis) {
    const draft = draftOf(analysis);
    super(ghostsOf(analysis.shape), (address) => analysis.callees.get(address) ?? [draft]);
    this.draft = draft;
  }

  protected given(): readonly Poly[] {
    const { invariants, shape } = this.analysis;
    return [...(invariants.facts.get(this.segment) ?? []), ...invariants.conditions, ...sizeFacts(shape)];
  }

  override onSegment(label: number): void {
    super.onSegment(label);
    this.recursions = [];
    this.graph.set(label, []);
  }

  override onEdge(edge: Edge): void {
    this.edge = edge;
    if (!this.context(edge.path).isContradictory) this.graph.get(this.segment)?.push(edge);
  }

  override askClaim(claim: Claim, goal: Poly, path: Path, pc: number): boolean {
    return !isNeedless(this.analysis, claim) && super.askClaim(claim, goal, path, pc);
  }

  override askContract(address: number, values: readonly Poly[], path: Path, pc: number): Contract {
    const callee = super.askContract(address, values, path, pc);
    if (callee === this.draft) this.recursions = [...this.recursions, []];
    return callee;
  }

  override askGhost(values: readonly Poly[], path: Path): Poly {
    if (this.callee !== this.draft) return super.askGhost(values, path);
    const size = this.draft.sizes[values.length + 1 - this.analysis.shape.firstGhost] ?? ZERO;
    this.recursions.at(-1)?.push(this.ceiling(bind(size, 1, values), path));
    return ZERO;
  }

  askPotential(target: number, spent: Poly, path: Path, pc: number): number {
    const { segment, recursions } = this;
    const edge = target === NO_LABEL ? undefined : this.edge;
    if (!this.context(path).isContradictory) this.obligations.push({ segment, pc, path, spent, recursions, edge });
    // Stack comes back when the call returns.
    if (this.analysis.goal.resource === Resource.Stack) this.recursions = [];
    return 0;
  }
}

export function flowOf(analysis: Analysis): Flow {
  const collector = new Collector(analysis);
  analysis.workshop.trace(collector.draft, collector);
  return { obligations: collector.obligations, graph: collector.graph, loops: findLoops(collector.graph) };
}
