// Contracts as data, and as the bytes that assembly/format/proofs.ts draws.
import { ProofSection } from "../../assembly/format/proofs.js";
import { ByteWriter } from "../format/byte-writer.js";
import type { MethodInfo } from "./methods.js";
import { type Poly, ZERO } from "./polynomial.js";

/** What is proved: a bound on one resource, or Safety bits with `Resource.None`. */
export interface Goal {
  readonly resource: number;
  readonly safety: number;
}

export interface Label {
  readonly pc: number;
  readonly depth: number;
  readonly facts: readonly Poly[];
  readonly potentials: readonly Poly[];
}

/** A factor is a FactKind with an index above it. No products means no proof. */
export interface ClaimStep {
  readonly scale: number;
  readonly products: readonly { readonly multiplier: number; readonly factors: readonly number[] }[];
}

export type Step =
  | { readonly claim: ClaimStep }
  | { readonly number: number }
  | { readonly witness: Poly }
  | { readonly callee: Contract | "self" };

export interface Contract extends Goal {
  readonly method: MethodInfo;
  readonly effects: number;
  readonly cells: readonly number[];
  /** What each ghost is meant to be: the larger of 0 and this. The preconditions say that it is no less. */
  readonly sizes: readonly Poly[];
  readonly preconditions: readonly Poly[];
  readonly postconditions: readonly Poly[];
  /** In parts of CREDIT_SCALE, over the ghosts, with no negative coefficient. */
  readonly bound: Poly;
  readonly frozen: number;
  readonly labels: readonly Label[];
  readonly steps: readonly Step[];
}

export const NO_PROOF: ClaimStep = { scale: 0, products: [] };

/** A contract that says nothing. */
export function blankContract(method: MethodInfo, { resource, safety }: Goal): Contract {
  const lists = { cells: [], sizes: [], preconditions: [], postconditions: [], labels: [], steps: [] };
  return { method, resource, safety, effects: 0, bound: ZERO, frozen: 0, ...lists };
}

export function firstGhostOf({ method, cells }: Pick<Contract, "method" | "cells">): number {
  return 1 + method.argumentSlots + cells.length;
}

export class ProofWriter extends ByteWriter {
  /** A negative number comes out as its 64 bits, which the checker refuses. */
  number(value: number | bigint): void {
    let rest = BigInt.asUintN(64, BigInt(value));
    for (; rest >= 0x80n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    this.byte(Number(rest));
  }

  numbers(values: readonly number[]): void {
    for (const value of values) this.number(value);
  }

  block(write: () => void): void {
    const start = this.reserve(1);
    write();
    this.setVarint(start, this.length - start - 1);
  }

  polynomial(polynomial: Poly): void {
    this.number(polynomial.size);
    for (const [monomial, coefficient] of polynomial) {
      this.number(2n * BigInt(Math.abs(coefficient)) + (coefficient < 0 ? 1n : 0n));
      this.number(monomial);
    }
  }

  polynomials(list: readonly Poly[]): void {
    this.block(() => {
      for (const polynomial of list) this.polynomial(polynomial);
    });
  }

  /** Everything but the steps. */
  contract(contract: Contract): void {
    const { method } = contract;
    this.numbers([method.address, contract.resource, contract.safety, contract.effects, method.record]);
    this.number(contract.sizes.length);
    this.block(() => this.numbers(contract.cells));
    for (const list of [contract.preconditions, contract.postconditions, [contract.bound]]) this.polynomials(list);
    this.number(contract.frozen);
    this.block(() => {
      for (const { pc, depth, facts, potentials } of contract.labels) {
        this.numbers([pc, depth]);
        this.polynomials(facts);
        this.polynomials(potentials);
      }
    });
  }

  steps(steps: readonly Step[], indexOf: (callee: Contract | "self") => number): void {
    for (const step of steps) {
      if ("number" in step) this.number(step.number);
      else if ("witness" in step) this.polynomial(step.witness);
      else if ("callee" in step) this.number(indexOf(step.callee));
      else this.claim(step.claim);
    }
  }

  private claim({ scale, products }: ClaimStep): void {
    this.number(products.length);
    if (products.length > 0) this.number(scale);
    for (const { multiplier, factors } of products) this.numbers([multiplier, ...factors]);
  }
}

function calleesOf(steps: readonly Step[]): Contract[] {
  return steps.flatMap((step) => ("callee" in step && step.callee !== "self" ? [step.callee] : []));
}

/** These contracts, and all that they rely on. */
export function closureOf(contracts: readonly Contract[]): Contract[] {
  const closure = new Set(contracts);
  for (const { steps } of closure) for (const callee of calleesOf(steps)) closure.add(callee);
  return [...closure];
}

/** The sections for these contracts, for the steps of the policy's limits, and for every contract that they call. */
export function proofSections(
  policy: Uint8Array,
  wanted: readonly Contract[],
  limits: readonly Step[],
): Map<ProofSection, Uint8Array> {
  // In the order of the code, so that one method's pages serve all its contracts.
  const contracts = closureOf([...wanted, ...calleesOf(limits)]).sort((a, b) => a.method.address - b.method.address);
  const indices = new Map<Contract | "self", number>(contracts.map((contract, index) => [contract, index]));
  const table = new ProofWriter();
  table.uint(4, contracts.length);
  table.reserve(4 * contracts.length);
  for (const [index, contract] of contracts.entries()) {
    table.set(4 + 4 * index, 4, table.length);
    table.contract(contract);
    table.steps(contract.steps, (callee) => indices.get(callee) ?? index);
  }
  const rest = new ProofWriter();
  rest.steps(limits, (callee) => indices.get(callee) ?? 0);
  return new Map([
    [ProofSection.Policy, policy],
    [ProofSection.Contracts, table.bytes],
    [ProofSection.Limits, rest.bytes],
  ]);
}
