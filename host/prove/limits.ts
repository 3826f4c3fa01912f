// Proves what a policy's limits demand, from the contracts of their entry points.
import { Fault } from "../../assembly/format/faults.js";
import { Claim, Effect, MAX_DEGREE, Resource } from "../../assembly/format/proofs.js";
import { formatPolynomial } from "../policy/expression.js";
import { formatMethod } from "../policy/method-pattern.js";
import { type Demand, isBalance } from "./compile-policy.js";
import type { Contract, Step } from "./contract.js";
import { formatConditions, formatSum, wholeBound } from "./describe.js";
import { bearingOn, type Derivation, deriveByProducts } from "./implication.js";
import type { MethodInfo } from "./methods.js";
import { NoBound, orReason } from "./no-bound.js";
import { atom, atomsOf, degreeOf, type Poly } from "./polynomial.js";
import type { Prover } from "./prover.js";
import { Recorder } from "./recorder.js";
import type { Path } from "./tracer.js";

/** A demand that is not met, and the method where that shows, if any. */
export interface Unmet {
  readonly demand: Demand;
  readonly method: MethodInfo | undefined;
  readonly reason: NoBound;
}

const SECONDS_FOR_A_CLAIM = 5;

class LimitRecorder extends Recorder {
  /** The method last asked for. */
  wanted: number | undefined;

  constructor(
    private readonly prover: Prover,
    contracts: ReadonlyMap<number, readonly Contract[]>,
    private readonly effects: number,
  ) {
    super([], (address) => {
      this.wanted = address;
      return contracts.get(address) ?? [];
    });
  }

  get lastContract(): Contract | undefined {
    return this.callee;
  }

  protected labelFacts(): readonly Poly[] {
    return [];
  }

  protected preconditions(): readonly Poly[] {
    return [];
  }

  protected derive(_claim: Claim, goal: Poly, path: Path): Derivation | undefined {
    const context = this.context(path);
    const degree = degreeOf(goal);
    if (degree < 2 || degree > MAX_DEGREE) return context.derive(goal);
    const facts = bearingOn(atomsOf(goal), context.facts);
    return deriveByProducts(this.prover.solver, goal, facts, degree, SECONDS_FOR_A_CLAIM);
  }

  /** Here the atoms for the policy's own `argN` and `len(argN)` stand in for ghosts. */
  protected override ceiling(value: Poly, path: Path): Poly {
    const context = this.context(path);
    const atoms = atomsOf(...context.facts).map(atom);
    return super.ceiling(
      value,
      path,
      atoms.filter((other) => context.implies(other)),
    );
  }

  askEffects(): number {
    this.steps.push({ number: this.effects });
    return this.effects;
  }
}

function shortfall(demand: Demand, contract: Contract, claim: Claim): string {
  if (claim === Claim.Precondition) return `the proof holds only if ${formatConditions(contract).join(" and ")}`;
  const found = formatSum(contract, wholeBound(contract.bound));
  if (isBalance(demand.resource)) return `it may consume ${found} more than it has been granted`;
  const raises = demand.resource === Resource.Heap && contract.effects & Effect.Raises;
  const further =
    (raises ? ', and the VM may raise an exception, which is free only with vm_exceptions = "preallocated"' : "") +
    (contract.effects & Effect.Initializers ? ", and class initialisers come on top" : "");
  return `the least bound found is ${found}${further}; the limit is ${formatPolynomial(demand.amount)}`;
}

/** The steps for the Limit rule at an offset in the policy. */
export function proveDemand(prover: Prover, rule: number, demand: Demand): readonly Step[] | Unmet {
  const contracts = new Map<number, readonly Contract[]>();
  // The sweep cannot be left and resumed, so it starts again whenever it wants a contract or finds an initialiser.
  for (let effects = 0; ; ) {
    const recorder = new LimitRecorder(prover, contracts, effects);
    const traced = orReason(() => prover.tracer.traceLimit(rule, recorder));
    const method = prover.methods.get(recorder.wanted ?? 0);
    const unmet = (reason: NoBound) => ({ demand, method, reason });
    if (traced instanceof NoBound) {
      if (!method || contracts.has(method.address)) return unmet(traced);
      const proved = prover.prove(method, demand);
      if (proved instanceof NoBound) return unmet(proved);
      contracts.set(method.address, proved);
    } else if (traced.effects & Effect.Initializers & ~effects) {
      effects |= traced.effects & Effect.Initializers;
    } else if (traced.fault) {
      const { fault } = traced;
      const contract = fault.code === Fault.FalseClaim ? recorder.lastContract : undefined;
      return unmet(new NoBound(contract ? shortfall(demand, contract, fault.detail) : prover.explain(fault)));
    } else {
      return recorder.steps;
    }
  }
}

export function describeUnmet({ demand, reason }: Unmet): string {
  const subject = isBalance(demand.resource) ? `the booking of ${demand.name}` : demand.name;
  const what = demand.resource === Resource.None || isBalance(demand.resource) ? subject : `the limit on ${subject}`;
  return `${what} is not proved for ${formatMethod(demand.limit.entry)}: ${reason.message}`;
}
