// The oracle that the later stages build on: it answers from the facts of the segment that is being swept.
import { Claim, NO_LABEL } from "../../assembly/format/proofs.js";
import { formatMethod } from "../policy/method-pattern.js";
import { type Contract, firstGhostOf } from "./contract.js";
import { Context } from "./implication.js";
import { NoBound } from "./no-bound.js";
import { atom, atomsOf, bind, constant, INT_MAX, negate, type Poly, shift, subtract, ZERO } from "./polynomial.js";
import type { Edge, Oracle, Path } from "./tracer.js";

/** Above any sum of a few ints. It is the witness for a size that nothing bounds and nothing uses. */
export const UNBOUNDED = constant(2 ** 36);
/** How far a witness may be from what it bounds. */
const NEAR = 2;
const FAR = 1 << 20;

/** A contract's preconditions on its arguments, without those that only say what its ghosts are. */
export function conditionsOf(contract: Contract): Poly[] {
  return contract.preconditions.filter((fact) => atomsOf(fact).every((name) => name < firstGhostOf(contract)));
}

export abstract class Reasoner implements Oracle {
  protected segment = NO_LABEL;
  /** The contract last chosen, and the pc of its call. */
  protected callee: Contract | undefined;
  protected callPc: number | undefined;
  private contexts = new WeakMap<Path, Context>();

  /** `ghosts` are atoms. `candidates` has the contracts of a method, the most demanding first. */
  constructor(
    private readonly ghosts: readonly number[],
    private readonly candidates: (address: number) => readonly Contract[],
  ) {}

  /** The preconditions, and the facts of the segment's label. */
  protected abstract given(): readonly Poly[];

  protected context(path: Path): Context {
    const context =
      this.contexts.get(path) ??
      new Context([...path.map(({ fact }) => fact), ...this.given()], (name) => this.ghosts.includes(name));
    this.contexts.set(path, context);
    return context;
  }

  onSegment(label: number): void {
    this.segment = label;
    this.contexts = new WeakMap();
  }

  onEdge(_edge: Edge): void {}

  onReturn(_result: Poly, _path: Path): void {}

  askClaim(claim: Claim, goal: Poly, path: Path, _pc: number): boolean {
    return claim > Claim.Arithmetic || this.context(path).implies(goal);
  }

  protected meets(contract: Contract, values: readonly Poly[], path: Path): boolean {
    return conditionsOf(contract).every((condition) => this.context(path).implies(bind(condition, 1, values)));
  }

  askContract(address: number, values: readonly Poly[], path: Path, pc: number): Contract {
    const candidates = this.candidates(address);
    this.callee = candidates.find((contract) => this.meets(contract, values, path)) ?? candidates.at(-1);
    this.callPc = pc;
    if (!this.callee) throw new NoBound("it calls a method that has no contract", pc);
    return this.callee;
  }

  /** A value that is at least 0 and at least `value`, and as near to it as can be shown. */
  protected ceiling(value: Poly, path: Path, others: readonly Poly[] = this.ghosts.map(atom)): Poly {
    const context = this.context(path);
    const [lowest, highest] = [context.lowerBound(value), -context.lowerBound(negate(value))];
    if (highest <= 0) return ZERO;
    if (lowest >= -NEAR) return shift(value, Math.max(-lowest, 0));
    const gaps = others.map((other) => Math.max(-context.lowerBound(subtract(other, value)), 0));
    const gap = Math.min(...gaps);
    if (gap <= FAR) return shift(others[gaps.indexOf(gap)] ?? ZERO, gap);
    if (lowest >= -FAR) return shift(value, -lowest);
    return highest < INT_MAX / 2 ? constant(highest) : UNBOUNDED;
  }

  askGhost(values: readonly Poly[], path: Path): Poly {
    const callee = this.callee as Contract;
    const ghost = values.length + 1;
    if (!atomsOf(callee.bound, ...callee.preconditions, ...callee.postconditions).includes(ghost)) return ZERO;
    const witness = this.ceiling(bind(callee.sizes[ghost - firstGhostOf(callee)] ?? ZERO, 1, values), path);
    if (witness !== UNBOUNDED || !atomsOf(callee.bound).includes(ghost)) return witness;
    const reason = `the cost of ${formatMethod(callee.method)} depends on a value that the arguments do not bound`;
    throw new NoBound(reason, this.callPc);
  }

  askCeiling(value: Poly, path: Path): Poly {
    return this.ceiling(value, path);
  }
}
