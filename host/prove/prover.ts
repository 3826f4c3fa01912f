// Infers contracts, callees first. It decides nothing: every contract goes to the resource checker before it counts.
import { Effect, Resource, Safety } from "../../assembly/format/proofs.js";
import type { RawFault } from "../check/instance.js";
import { formatMethod } from "../policy/method-pattern.js";
import type { ClassPathCheck } from "./class-path.js";
import { candidateConditions, nonNullConditions, weakest } from "./conditions.js";
import type { Contract, Goal } from "./contract.js";
import { type Budget, finishContract } from "./finish.js";
import { findInvariants, type Invariants } from "./invariants.js";
import type { Solver } from "./linear-program.js";
import type { MethodInfo } from "./methods.js";
import { NoBound, orReason } from "./no-bound.js";
import { type Analysis, flowOf } from "./obligations.js";
import { type Outline, outlineOf } from "./outline.js";
import { keyOf, type Poly } from "./polynomial.js";
import { blame, findPotentials } from "./potentials.js";
import { conditionsOf } from "./reasoner.js";
import { shapeOf } from "./shape.js";
import type { ProofTracer } from "./tracer.js";
import { type Task, Workshop } from "./workshop.js";

export const DEFAULT_SECONDS = 20;
const MAX_CALL_DEPTH = 200;

/** A method's contracts for one goal, the most demanding first; or why it has none. */
export type Proved = readonly Contract[] | NoBound;

interface Success {
  readonly conditions: readonly Poly[];
  readonly analysis: Analysis;
  readonly budget?: Budget;
}

/** All that a caller's invariants can depend on. */
function interfaceKey(callees: Task["callees"]): string {
  const describe = (callee: Contract) => [
    callee.effects,
    callee.cells,
    [...callee.sizes, ...conditionsOf(callee), ...callee.postconditions].map(keyOf),
  ];
  return JSON.stringify([...callees.values()].map((contracts) => contracts.map(describe)));
}

function remember<T>(memo: Map<string, T>, key: string, compute: () => T): T {
  const value = memo.get(key) ?? compute();
  memo.set(key, value);
  return value;
}

export class Prover {
  private readonly proved = new Map<string, Proved>();
  private readonly outlines = new Map<string, Outline | NoBound>();
  private readonly invariants = new Map<string, Map<string, Invariants>>();
  private readonly active: MethodInfo[] = [];
  /** Milliseconds spent on each method, its callees apart. */
  readonly spent = new Map<MethodInfo, number>();

  constructor(
    readonly tracer: ProofTracer,
    readonly solver: Solver,
    readonly methods: ReadonlyMap<number, MethodInfo>,
    readonly explain: (fault: RawFault) => string,
    private readonly library: ClassPathCheck,
    private readonly seconds = DEFAULT_SECONDS,
  ) {}

  private timed<T>(method: MethodInfo, work: (workshop: Workshop) => T): T | NoBound {
    const [start, before] = [performance.now(), this.spent.get(method) ?? 0];
    const workshop = new Workshop(this.tracer, this.solver, this.explain, start + 1000 * this.seconds - before);
    const result = orReason(() => work(workshop));
    this.spent.set(method, before + performance.now() - start);
    return result;
  }

  prove(method: MethodInfo, goal: Goal): Proved {
    return remember(this.proved, `${method.address} ${goal.resource} ${goal.safety}`, () => {
      const refusal = this.library.refusalOf(method);
      if (refusal) return refusal;
      const outline = remember(this.outlines, `${method.address}`, () =>
        this.timed(method, (workshop) => outlineOf(workshop, method, this.methods)),
      );
      if (outline instanceof NoBound) return outline;
      this.active.push(method);
      const callees = orReason(() => this.proveCallees(method, outline, goal));
      this.active.pop();
      if (callees instanceof NoBound) return callees;
      return this.timed(method, (workshop) => this.infer({ workshop, method, goal, callees }, outline));
    });
  }

  private proveCallees(method: MethodInfo, { calls }: Outline, goal: Goal): Task["callees"] {
    const callees = new Map<number, readonly Contract[]>();
    for (const [address, pc] of calls) {
      const callee = this.methods.get(address) ?? method;
      if (callee === method) continue;
      const name = formatMethod(callee);
      if (this.active.includes(callee)) throw new NoBound(`it calls ${name}, and mutual recursion is out of reach`, pc);
      if (this.active.length > MAX_CALL_DEPTH)
        throw new NoBound(`calls are nested more than ${MAX_CALL_DEPTH} deep`, pc);
      const contracts = this.prove(callee, goal);
      if (contracts instanceof NoBound) {
        // No report has an entry for a class path method, where its own reason could be read.
        const why = callee.isUnit ? "" : `: ${contracts.message}`;
        throw new NoBound(`it calls ${name}, which has no proof${why}`, pc);
      }
      callees.set(address, contracts);
    }
    return callees;
  }

  private infer(task: Task, outline: Outline): Contract[] {
    const { method, goal } = task;
    const shape = shapeOf(task, outline);
    // Most goals have the same shape, and so the same invariants.
    const forms = [shape.blank.sizes, ...shape.forms.values()].map((list) => list.map(keyOf));
    const key = `${method.address} ${interfaceKey(task.callees)} ${JSON.stringify(forms)}`;
    const known = remember(this.invariants, key, () => new Map<string, Invariants>());
    const analyse = (conditions: readonly Poly[]): Analysis => {
      const invariants = remember(known, conditions.map(keyOf).join(";"), () =>
        findInvariants(task, shape, conditions),
      );
      return { ...task, shape, invariants };
    };
    const attempt = (conditions: readonly Poly[]) => attemptGoal(analyse(conditions), conditions);

    const plain = attempt([]);
    const found = plain instanceof NoBound ? weakest(candidateConditions(method, shape.inputs, goal), attempt) : plain;
    if (found === UNEXPLAINED) throw blame(analyse([]), flowOf(analyse([])));
    if (found instanceof NoBound) throw found;
    const contract = finishContract(found.analysis, found.budget);
    if (goal.resource !== Resource.Heap || !raises(found.analysis)) return [contract];

    // An exception for a null argument or an index is often all that a method allocates.
    const quietly = (conditions: readonly Poly[]) => {
      const analysis = analyse(conditions);
      return raises(analysis) || analysis.invariants.refusal ? UNEXPLAINED : { conditions };
    };
    let quiet = quietly([...found.conditions, ...nonNullConditions(method, shape.inputs)]);
    if (quiet instanceof NoBound) quiet = weakest(candidateConditions(method, shape.inputs, EVERY_CHECK), quietly);
    const better = quiet instanceof NoBound ? quiet : attempt(quiet.conditions);
    return better instanceof NoBound ? [contract] : [finishContract(better.analysis, better.budget), contract];
  }
}

const UNEXPLAINED = new NoBound("there are no potentials");

const EVERY_CHECK: Goal = { resource: Resource.None, safety: Safety.NonNull | Safety.InBounds | Safety.NonZero };

function raises({ invariants }: Analysis): boolean {
  return (invariants.effects & Effect.Raises) !== 0;
}

function attemptGoal(analysis: Analysis, offered: readonly Poly[]): Success | NoBound {
  const { invariants, goal, workshop } = analysis;
  if (invariants.refusal) return invariants.refusal;
  const kept = invariants.conditions.map(keyOf);
  const conditions = offered.filter((condition) => kept.includes(keyOf(condition)));
  // A sweep stops at the first check that the goal demands and that is not proved.
  const flow = orReason(() => flowOf(analysis));
  workshop.requireTime();
  if (flow instanceof NoBound) return flow;
  if (goal.resource === Resource.None) return { conditions, analysis };
  const potentials = findPotentials(analysis, flow);
  return potentials ? { conditions, analysis, budget: { flow, potentials } } : UNEXPLAINED;
}
