// From invariants and potentials to a contract with every step. A first sweep finds which facts the proofs use;
// the rest are pruned, and a second sweep writes the steps.
import { Claim, FactKind, NO_LABEL } from "../../assembly/format/proofs.js";
import type { Contract, Step } from "./contract.js";
import { bearingOn, type Context, type Derivation, deriveByProducts, withoutRedundant } from "./implication.js";
import { ghostsOf } from "./invariants.js";
import { potentialFor } from "./loops.js";
import { NoBound } from "./no-bound.js";
import { type Analysis, draftOf, type Flow, isNeedless } from "./obligations.js";
import { atomsOf, bind, degreeOf, distinct, keyOf, type Poly, ZERO } from "./polynomial.js";
import { costFacts, type Potentials } from "./potentials.js";
import { Recorder } from "./recorder.js";
import { along, sizeFacts } from "./shape.js";
import type { Edge, Path } from "./tracer.js";

export interface Budget {
  readonly flow: Flow;
  readonly potentials: Potentials;
}

/** A way into a label or, by a recursive call, into NO_LABEL. */
interface Arrival {
  readonly from: number;
  readonly target: number;
  readonly path: Path;
  readonly context: Context;
  readonly place: (fact: Poly) => Poly;
}

/** What a label says of its potentials' own atoms. A proof from these is far shorter than one through other atoms. */
function factsOfPotentials({ invariants }: Analysis, { bySegment }: Potentials, label: number): Poly[] {
  const atoms = atomsOf(...(bySegment.get(label) ?? []));
  const facts = (invariants.facts.get(label) ?? []).filter((fact) =>
    atomsOf(fact).every((name) => atoms.includes(name)),
  );
  return withoutRedundant(facts, []);
}

class Finisher extends Recorder {
  readonly arrivals: Arrival[] = [];
  /** The facts that proofs have used, by label; under NO_LABEL the preconditions. */
  readonly used = new Map<number, Set<Poly>>();

  constructor(
    private readonly analysis: Analysis,
    private readonly budget: Budget | undefined,
    private readonly facts: ReadonlyMap<number, readonly Poly[]>,
    private readonly self: Contract,
    private readonly solved: Map<string, Derivation>,
  ) {
    super(ghostsOf(analysis.shape), (address) => analysis.callees.get(address) ?? [self]);
  }

  protected labelFacts(): readonly Poly[] {
    return this.segment === NO_LABEL ? [] : (this.facts.get(this.segment) ?? []);
  }

  protected preconditions(): readonly Poly[] {
    return this.facts.get(NO_LABEL) ?? [];
  }

  protected override stepForCallee(callee: Contract): Step {
    return { callee: callee === this.self ? "self" : callee };
  }

  use(label: number, fact: Poly): void {
    this.used.set(label, (this.used.get(label) ?? new Set<Poly>()).add(fact));
  }

  private noteUses(derivation: Derivation | undefined, path: Path): Derivation | undefined {
    for (const fact of derivation?.products.flatMap(({ factors }) => factors) ?? []) {
      const { kind, index } = this.locate(fact, path);
      if (kind === FactKind.Label) this.use(this.segment, this.labelFacts()[index] as Poly);
      if (kind === FactKind.Precondition) this.use(NO_LABEL, this.preconditions()[index] as Poly);
    }
    return derivation;
  }

  private byProducts(goal: Poly, path: Path, { potentials }: Budget): Derivation | undefined {
    const { workshop } = this.analysis;
    const key = [this.segment, keyOf(goal), ...path.map(({ fact }) => keyOf(fact))].join(";");
    const tests = costFacts(path, potentials.usesIndexChecks);
    const direct = [...factsOfPotentials(this.analysis, potentials, this.segment), ...sizeFacts(this.analysis.shape)];
    let derivation = this.solved.get(key);
    for (const stated of [direct, potentials.facts.get(this.segment) ?? []]) {
      const facts = derivation ? [] : bearingOn(atomsOf(goal), distinct([...tests, ...stated]));
      for (let degree = Math.max(degreeOf(goal), 2); !derivation && degree <= potentials.degree; degree++) {
        derivation = deriveByProducts(workshop.solver, goal, facts, degree, workshop.secondsLeft);
      }
    }
    if (derivation) this.solved.set(key, derivation);
    return derivation;
  }

  protected derive(claim: Claim, goal: Poly, path: Path): Derivation | undefined {
    if (isNeedless(this.analysis, claim)) return undefined;
    const linear = this.context(path).derive(goal);
    const isCredit = claim === Claim.Credit && this.budget !== undefined;
    return this.noteUses(linear ?? (isCredit ? this.byProducts(goal, path, this.budget) : undefined), path);
  }

  private arrive(target: number, path: Path, place: (fact: Poly) => Poly): void {
    this.arrivals.push({ from: this.segment, target, path, context: this.context(path), place });
  }

  override onEdge(edge: Edge): void {
    this.arrive(edge.target, edge.path, (fact) => along(fact, this.analysis.shape, edge));
  }

  override askContract(address: number, values: readonly Poly[], path: Path, pc: number): Contract {
    const callee = super.askContract(address, values, path, pc);
    if (callee === this.self && callee.sizes.length === 0) this.arrive(NO_LABEL, path, (fact) => bind(fact, 1, values));
    return callee;
  }

  override askGhost(values: readonly Poly[], path: Path): Poly {
    const { firstGhost, firstSlot } = this.analysis.shape;
    if (this.callee === this.self && values.length + 1 === firstSlot - 1) {
      const inputs = values.slice(0, firstGhost - 1);
      const all = [...inputs, ...this.self.sizes.map((size) => this.ceiling(bind(size, 1, inputs), path))];
      this.arrive(NO_LABEL, path, (fact) => bind(fact, 1, all));
    }
    return super.askGhost(values, path);
  }

  askPotential(target: number, _spent: Poly, _path: Path, pc: number): number {
    const loop = this.budget?.flow.loops.get(this.segment);
    const count = this.budget?.potentials.bySegment.get(this.segment)?.length ?? 0;
    if (!loop || count < 2) return 0;
    const number = potentialFor(loop, this.budget?.flow.graph.get(this.segment) ?? [], target, pc);
    this.steps.push({ number });
    return number;
  }

  /** A fact that is used must be proved on each way in, which may use more. */
  closeUses(): void {
    const done = new Map<Poly, Set<number>>();
    for (let isGrowing = true; isGrowing; ) {
      isGrowing = false;
      for (const [index, { from, target, path, context, place }] of this.arrivals.entries()) {
        for (const fact of this.used.get(target) ?? []) {
          const arrivals = done.get(fact) ?? new Set();
          if (arrivals.has(index)) continue;
          done.set(fact, arrivals.add(index));
          isGrowing = true;
          this.segment = from;
          const derivation = this.noteUses(context.derive(place(fact)), path);
          if (!derivation) throw new NoBound("an invariant could not be proved in whole numbers", Math.max(target, 0));
        }
      }
    }
  }
}

/** `budget` is absent for a goal with no resource. */
export function finishContract(analysis: Analysis, budget: Budget | undefined): Contract {
  const { shape, invariants, workshop } = analysis;
  const potentialsAt = (segment: number) => budget?.potentials.bySegment.get(segment) ?? [ZERO];
  const bound = potentialsAt(NO_LABEL)[0] ?? ZERO;
  const plain = draftOf(analysis);
  const labels = plain.labels.map((label) => ({ ...label, potentials: budget ? potentialsAt(label.pc) : [] }));
  const draft = { ...plain, bound, labels };

  const preconditions = [...invariants.conditions, ...sizeFacts(shape)];
  const offered = new Map<number, readonly Poly[]>([[NO_LABEL, preconditions]]);
  for (const [pc, facts] of invariants.facts) {
    const forCost = (budget?.potentials.facts.get(pc) ?? []).filter((fact) => facts.includes(fact));
    const direct = budget ? factsOfPotentials(analysis, budget.potentials, pc) : [];
    offered.set(pc, distinct([...direct, ...forCost, ...withoutRedundant(facts, preconditions)]));
  }
  const solved = new Map<string, Derivation>();
  const first = new Finisher(analysis, budget, offered, draft, solved);
  workshop.trace(draft, first);
  for (const fact of preconditions.slice(invariants.conditions.length)) {
    if (atomsOf(bound).some((ghost) => fact.has(ghost))) first.use(NO_LABEL, fact);
  }
  first.closeUses();

  const kept = new Map([...offered].map(([pc, facts]) => [pc, facts.filter((fact) => first.used.get(pc)?.has(fact))]));
  const pruned: Contract = {
    ...draft,
    preconditions: kept.get(NO_LABEL) ?? [],
    labels: labels.map((label) => ({ ...label, facts: kept.get(label.pc) ?? [] })),
  };
  const second = new Finisher(analysis, budget, kept, pruned, solved);
  const effects = workshop.trace(pruned, second);
  return { ...pruned, effects: pruned.effects | effects, steps: second.steps };
}
