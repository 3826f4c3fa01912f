// Finds the least bound, and potentials for the labels, as one linear program: each is a polynomial with unknown
// coefficients, and each obligation must be a sum of products of its facts with unknown multipliers.
import { Claim, CREDIT_SCALE, MAX_DEGREE, NO_LABEL } from "../../assembly/format/proofs.js";
import { bearingOn, subtractProducts, withoutRedundant } from "./implication.js";
import { ghostsOf } from "./invariants.js";
import { type Identity, LinearProgram } from "./linear-program.js";
import { nestingOf, potentialFor, spreadBackwards } from "./loops.js";
import { isIntegral } from "./methods.js";
import { NoBound } from "./no-bound.js";
import type { Analysis, Flow, Obligation } from "./obligations.js";
import {
  add,
  atom,
  atomsOf,
  bind,
  constant,
  constantOf,
  degreeOf,
  distinct,
  factorsOf,
  keyOf,
  largestCoefficient,
  type Poly,
  productsOf,
  withoutConstant,
  ZERO,
} from "./polynomial.js";
import { UNBOUNDED } from "./reasoner.js";
import { along, sizeFacts } from "./shape.js";
import type { Path } from "./tracer.js";

export interface Potentials {
  /** By segment. That of NO_LABEL is the bound. */
  readonly bySegment: ReadonlyMap<number, readonly Poly[]>;
  /** The facts of each segment, preconditions included, that they were shown from. */
  readonly facts: ReadonlyMap<number, readonly Poly[]>;
  readonly degree: number;
  readonly usesIndexChecks: boolean;
  /** The bound at a typical size. */
  readonly cost: number;
}

/** Bounds are compared at this size. */
const TYPICAL_SIZE = 64;
/** Keeps potentials short, and is too small to cost the bound anything. */
const TIDINESS = 1e-4;
/** A fact with a larger number in it would give a bound that says nothing. */
const LARGEST_CONSTANT = 2 ** 29;
/** A coefficient this large may stand for the whole range of a short, where a higher degree would do better. */
const SUSPICIOUS = 20_000 * CREDIT_SCALE;
const MAX_PRODUCTS = 40_000;

/** The facts of a path that may bound a cost. That an index was in range is a last resort, as it surprises. */
export function costFacts(path: Path, usesIndexChecks: boolean): Poly[] {
  return path
    .filter(({ fact, check }) => (usesIndexChecks || check !== Claim.InBounds) && isModest(fact))
    .map(({ fact }) => fact);
}

function isModest(fact: Poly): boolean {
  return largestCoefficient(fact) < LARGEST_CONSTANT;
}

/** For each segment, the atoms that its cost may depend on, and the facts about them. */
interface Slice {
  readonly atoms: ReadonlyMap<number, readonly number[]>;
  readonly facts: ReadonlyMap<number, readonly Poly[]>;
  readonly usesIndexChecks: boolean;
}

function sliceOf({ shape, invariants, method }: Analysis, flow: Flow, usesIndexChecks: boolean): Slice {
  const { blank, firstGhost, firstSlot } = shape;
  const needed = new Map<number, Set<number>>();
  for (const { segment, path, spent, recursions } of flow.obligations) {
    const tests = costFacts(
      path.filter(({ check }) => check !== Claim.NonNull),
      usesIndexChecks,
    );
    const witnesses = recursions.flat();
    const atoms = atomsOf(spent, ...tests, ...witnesses).filter((name) => method.isStatic || name > 1);
    needed.set(segment, new Set([...(needed.get(segment) ?? []), ...atoms]));
  }
  spreadBackwards(flow.graph, needed, firstSlot);

  const atoms = new Map<number, number[]>();
  const facts = new Map<number, Poly[]>();
  const atEntry = needed.get(NO_LABEL) ?? new Set();
  const ghosts = ghostsOf(shape).filter(
    (ghost) =>
      atEntry.has(ghost) || atomsOf(blank.sizes[ghost - firstGhost] ?? ZERO).every((name) => atEntry.has(name)),
  );
  const inputs = atomsOf(...ghosts.map((ghost) => blank.sizes[ghost - firstGhost] ?? ZERO));
  for (const [segment, names] of needed) {
    const depth = blank.labels.find(({ pc }) => pc === segment)?.depth;
    const end = depth === undefined ? firstSlot : firstSlot + blank.cells.length + method.code.maxLocals + depth;
    const own = [...new Set([...inputs, ...ghosts, ...names])].filter((name) => name < end);
    const within = (fact: Poly) => isModest(fact) && atomsOf(fact).every((name) => own.includes(name));
    const given = [...invariants.conditions, ...sizeFacts(shape)].filter(within);
    const stated = withoutRedundant((invariants.facts.get(segment) ?? []).filter(within), given);
    atoms.set(segment, segment === NO_LABEL ? ghosts : own);
    facts.set(segment, [...stated, ...given]);
  }
  return { atoms, facts, usesIndexChecks };
}

/** Without the arguments that a ghost can stand for. Potentials then have far fewer terms, and mostly do as well. */
function inGhosts({ shape }: Analysis, slice: Slice): Slice {
  const isReplaced = (name: number) =>
    shape.blank.sizes.some((size) => size.has(name)) && shape.blank.sizes.every((size) => (size.get(name) ?? 0) >= 0);
  return {
    ...slice,
    atoms: new Map([...slice.atoms].map(([segment, names]) => [segment, names.filter((name) => !isReplaced(name))])),
  };
}

/** A monomial, and the unknowns for the positive and the negative part of its coefficient. */
interface Term {
  readonly monomial: Poly;
  readonly parts: readonly number[];
}

class Search {
  private readonly program = new LinearProgram();
  private readonly templates = new Map<number, Term[][]>();
  private products = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly flow: Flow,
    private readonly slice: Slice,
    private readonly degree: number,
  ) {
    const recursions = flow.obligations.flatMap((obligation) => obligation.recursions);
    const isBounded = (ghost: number) =>
      recursions.every((list) => list[ghost - analysis.shape.firstGhost] !== UNBOUNDED);
    for (const [segment, atoms] of slice.atoms) {
      const isBound = segment === NO_LABEL;
      const monomials = productsOf((isBound ? atoms.filter(isBounded) : atoms).map(atom), degree);
      const template = () =>
        monomials.map(({ value: monomial }) => {
          const costs = isBound ? [this.weight(monomial)] : [TIDINESS, TIDINESS];
          return { monomial, parts: costs.map((cost) => this.program.unknown(cost, true)) };
        });
      this.templates.set(segment, flow.loops.has(segment) ? [template(), template()] : [template()]);
    }
  }

  /** Between equal bounds, a difference such as hi - lo is better than a number, and that than a length. */
  private weight(monomial: Poly): number {
    const { shape, method } = this.analysis;
    return factorsOf([...monomial.keys()][0] ?? 0).reduce((weight, ghost) => {
      const size = shape.blank.sizes[ghost - shape.firstGhost] ?? ZERO;
      const isNumber = method.parameters.some(({ atom: name, type }) => size.has(name) && isIntegral(type));
      const bias = withoutConstant(size).size > 1 ? 0.9 : isNumber ? 1 : 1.05;
      return weight * (bias * TYPICAL_SIZE + Math.max(constantOf(size), 0));
    }, 1);
  }

  /** Obligations that differ only in a number are as one, with the largest. */
  private merged(): { obligation: Obligation; source: number; facts: Poly[] }[] {
    const { flow, slice } = this;
    const merged = new Map<string, { obligation: Obligation; source: number; facts: Poly[] }>();
    for (const obligation of flow.obligations) {
      const { segment, pc, path, spent, recursions, edge } = obligation;
      const loop = flow.loops.get(segment);
      const source = loop ? potentialFor(loop, flow.graph.get(segment) ?? [], edge?.target ?? NO_LABEL, pc) : 0;
      const onward = edge
        ? (slice.atoms.get(edge.target) ?? []).map((name) => along(atom(name), this.analysis.shape, edge))
        : [];
      const values = [withoutConstant(spent), ...recursions.flat(), ...onward];
      const known = distinct([...costFacts(path, slice.usesIndexChecks), ...(slice.facts.get(segment) ?? [])]);
      const facts = bearingOn([...(slice.atoms.get(segment) ?? []), ...atomsOf(...values)], known);
      const key = [
        segment,
        source,
        edge?.target,
        recursions.length,
        ...values.map(keyOf),
        "",
        ...facts.map(keyOf),
      ].join(";");
      const other = merged.get(key)?.obligation;
      if (!other || constantOf(other.spent) < constantOf(spent)) merged.set(key, { obligation, source, facts });
    }
    return [...merged.values()];
  }

  private addTemplate(identity: Identity, terms: readonly Term[], sign: number, place: (monomial: Poly) => Poly): void {
    for (const { monomial, parts } of terms) {
      const value = place(monomial);
      for (const [index, part] of parts.entries()) this.program.add(identity, value, index ? -sign : sign, part);
    }
  }

  private require({ segment, spent, recursions, edge }: Obligation, source: number, facts: readonly Poly[]): void {
    const { shape, workshop } = this.analysis;
    for (const onward of edge ? (this.templates.get(edge.target) ?? []) : [[]]) {
      workshop.requireTime();
      const identity: Identity = new Map();
      this.addTemplate(identity, this.templates.get(segment)?.[source] ?? [], 1, (monomial) => monomial);
      this.program.add(identity, spent, -1);
      if (edge) this.addTemplate(identity, onward, -1, (monomial) => along(monomial, shape, edge));
      for (const witnesses of recursions) {
        const bound = this.templates.get(NO_LABEL)?.[0] ?? [];
        this.addTemplate(identity, bound, -1, (monomial) => bind(monomial, shape.firstGhost, witnesses));
      }
      this.products += subtractProducts(this.program, identity, facts, this.degree, 0).length;
    }
  }

  solve(): Potentials | undefined {
    const { workshop } = this.analysis;
    for (const { obligation, source, facts } of this.merged()) {
      const size = Array.from({ length: this.degree }).reduce<number>(
        (n, _, k) => (n * (facts.length + k + 1)) / (k + 1),
        1,
      );
      if (this.products + size > MAX_PRODUCTS) return undefined;
      this.require(obligation, source, this.degree > 0 ? withoutRedundant(facts, []) : []);
    }
    let values = this.program.solve(workshop.solver, workshop.secondsLeft);
    const coefficient = ({ parts: [positive = 0, negative = -1] }: Term) =>
      (values?.[positive] ?? 0) - (values?.[negative] ?? 0);
    const isWhole = (term: Term) => Math.abs(coefficient(term) - Math.round(coefficient(term))) < 1e-4;
    if (values && ![...this.templates.values()].flat(2).every(isWhole)) {
      values = this.program.solve(workshop.solver, workshop.secondsLeft, true);
    }
    workshop.requireTime();
    if (!values) return undefined;
    const read = (terms: readonly Term[]) =>
      terms.reduce((sum, term) => add(sum, term.monomial, Math.round(coefficient(term))), ZERO);
    const bySegment = new Map([...this.templates].map(([segment, list]) => [segment, list.map(read)]));
    const bound = this.templates.get(NO_LABEL)?.[0] ?? [];
    const cost = bound.reduce((sum, term) => sum + coefficient(term) * this.weight(term.monomial), 0);
    return {
      bySegment,
      facts: this.slice.facts,
      usesIndexChecks: this.slice.usesIndexChecks,
      degree: this.degree,
      cost,
    };
  }
}

function isUnbounded({ spent }: Obligation): boolean {
  return largestCoefficient(spent) >= constantOf(UNBOUNDED) * CREDIT_SCALE;
}

export function findPotentials(analysis: Analysis, flow: Flow): Potentials | undefined {
  if (flow.obligations.some(isUnbounded)) return undefined;
  const lowest = Math.max(0, ...flow.obligations.map(({ spent }) => degreeOf(spent)));
  const growth = nestingOf(flow.loops) + (analysis.shape.isRecursive ? 1 : 0);
  const hasIndexChecks = flow.obligations.some(({ path }) => path.some(({ check }) => check === Claim.InBounds));
  const isFree = flow.obligations.every(({ spent }) => spent.size === 0);
  for (const usesIndexChecks of hasIndexChecks ? [false, true] : [false]) {
    const slice = sliceOf(analysis, flow, usesIndexChecks);
    let best: Potentials | undefined;
    const first = isFree ? 0 : Math.max(lowest, Math.min(growth, 1));
    for (let degree = first; degree <= Math.min(lowest + growth, MAX_DEGREE); degree++) {
      const solve = (within: Slice) => new Search(analysis, flow, within, degree).solve();
      const found = (degree > 2 ? solve(inGhosts(analysis, slice)) : undefined) ?? solve(slice);
      if (found && found.cost < (best?.cost ?? Infinity)) best = found;
      if (best && largestCoefficient(best.bySegment.get(NO_LABEL)?.[0] ?? ZERO) < SUSPICIOUS) break;
    }
    if (best) return best;
  }
  return undefined;
}

/** Why there are no potentials: the first loop that has none even if nothing else costs anything. */
export function blame(analysis: Analysis, flow: Flow): NoBound {
  const isCostly = (segment: number) =>
    flow.obligations.some((it) => it.segment === segment && it.edge && it.spent.size > 0);
  for (const [head, { body }] of [...flow.loops].sort(([a], [b]) => a - b)) {
    if (![...body].some(isCostly)) continue;
    const obligations = flow.obligations.map((it) => ({
      ...it,
      recursions: [],
      spent: constant(it.segment === head && it.edge ? CREDIT_SCALE : 0),
    }));
    if (!findPotentials(analysis, { ...flow, obligations })) {
      return new NoBound("no polynomial in the arguments is found that bounds this loop", head);
    }
  }
  const call = flow.obligations.find(({ recursions }) => recursions.length > 0);
  if (call) return new NoBound("no polynomial in the arguments is found that bounds this recursion", call.pc);
  const varying = flow.obligations.find((it) => isUnbounded(it) || degreeOf(it.spent) > 0);
  return new NoBound("the amount depends on a value that the arguments do not bound", varying?.pc);
}
