// The oracle that answers with exact proofs, and writes them down as the steps that the checker will read.
import { type Claim, FACT_SHIFT, FactKind, MORE_FACTORS } from "../../assembly/format/proofs.js";
import { type ClaimStep, type Contract, NO_PROOF, type Step } from "./contract.js";
import { type Derivation, rangeFacts } from "./implication.js";
import { atomsOf, keyOf, type Poly } from "./polynomial.js";
import { Reasoner } from "./reasoner.js";
import type { Path } from "./tracer.js";

export abstract class Recorder extends Reasoner {
  readonly steps: Step[] = [];

  protected abstract labelFacts(): readonly Poly[];
  protected abstract preconditions(): readonly Poly[];
  protected abstract derive(claim: Claim, goal: Poly, path: Path): Derivation | undefined;

  protected given(): readonly Poly[] {
    return [...this.labelFacts(), ...this.preconditions()];
  }

  /** Where the checker finds a fact. */
  protected locate(fact: Poly, path: Path): { kind: FactKind; index: number } {
    const lists = [path.map((known) => known.fact), this.labelFacts(), this.preconditions()];
    for (const [kind, list] of lists.entries()) {
      const index = list.findIndex((known) => keyOf(known) === keyOf(fact));
      if (index >= 0) return { kind, index };
    }
    const [name = 0] = atomsOf(fact);
    return { kind: FactKind.Range, index: 2 * name + rangeFacts(name).indexOf(fact) };
  }

  private stepFor({ scale, products }: Derivation, path: Path): ClaimStep {
    const encode = (fact: Poly, position: number, all: readonly Poly[]) => {
      const { kind, index } = this.locate(fact, path);
      return (index << FACT_SHIFT) | (position < all.length - 1 ? MORE_FACTORS : 0) | kind;
    };
    return {
      scale,
      products: products.map(({ multiplier, factors }) => ({ multiplier, factors: factors.map(encode) })),
    };
  }

  override askClaim(claim: Claim, goal: Poly, path: Path): boolean {
    const derivation = this.derive(claim, goal, path);
    this.steps.push({ claim: derivation ? this.stepFor(derivation, path) : NO_PROOF });
    return derivation !== undefined;
  }

  protected stepForCallee(callee: Contract): Step {
    return { callee };
  }

  override askContract(address: number, values: readonly Poly[], path: Path, pc: number): Contract {
    const callee = super.askContract(address, values, path, pc);
    this.steps.push(this.stepForCallee(callee));
    return callee;
  }

  private noted(witness: Poly): Poly {
    this.steps.push({ witness });
    return witness;
  }

  override askGhost(values: readonly Poly[], path: Path): Poly {
    return this.noted(super.askGhost(values, path));
  }

  override askCeiling(value: Poly, path: Path): Poly {
    return this.noted(super.askCeiling(value, path));
  }
}
