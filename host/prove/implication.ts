// What follows from a list of facts, and the exact multipliers that show it.
import { type Identity, LinearProgram, type Solver } from "./linear-program.js";
import {
  add,
  atom,
  atomsOf,
  constant,
  constantOf,
  degreeOf,
  FALSE,
  INT_MAX,
  largestCoefficient,
  multiply,
  type Poly,
  type Product,
  productsOf,
  shift,
  subtract,
  ZERO,
} from "./polynomial.js";
import { Simplex } from "./simplex.js";

/** scale * goal, less the products, is a number above -scale. */
export interface Derivation {
  readonly scale: number;
  readonly products: readonly { readonly multiplier: number; readonly factors: readonly Poly[] }[];
}

const TOLERANCE = 1e-4;
const MAX_DENOMINATOR = 1 << 20;
/** A product with a larger coefficient is beyond the solver's precision. */
const MAX_COEFFICIENT = 1e12;

/** The denominator of the simplest fraction near a number, by continued fractions. */
function denominatorOf(value: number): number {
  let [before, denominator] = [0, 1];
  let rest = value - Math.floor(value);
  const isWhole = () => Math.abs(value * denominator - Math.round(value * denominator)) < 1e-7 + value * 1e-11;
  while (!isWhole() && denominator < MAX_DENOMINATOR) {
    const whole = Math.floor(1 / rest);
    rest = 1 / rest - whole;
    [before, denominator] = [denominator, whole * denominator + before];
  }
  return denominator;
}

/** Turns a solver's multipliers into whole numbers, and returns them only if they prove the goal exactly. */
function exactly(goal: Poly | undefined, factors: readonly (readonly Poly[])[], found: ArrayLike<number>) {
  const used = factors.map((list, index) => ({ list, value: found[index] ?? 0 })).filter(({ value }) => value > 1e-8);
  let common = 1;
  for (const { value } of used) if (common < MAX_DENOMINATOR) common *= denominatorOf(value * common);
  const scale = goal ? common : 0;
  const products = used.map(({ list, value }) => ({ multiplier: Math.round(value * common), factors: list }));
  let rest = add(ZERO, goal ?? ZERO, scale);
  for (const product of products) rest = add(rest, product.factors.reduce(multiply), -product.multiplier);
  const isExact = products.every(({ multiplier }) => Number.isSafeInteger(multiplier));
  return isExact && degreeOf(rest) === 0 && constantOf(rest) > -scale ? { scale, products } : undefined;
}

const ranges: (readonly [Poly, Poly])[] = [];

/** The facts that an atom fits an int: from below, and from above. */
export function rangeFacts(name: number): readonly [Poly, Poly] {
  ranges[name] ??= [shift(atom(name), INT_MAX + 1), subtract(constant(INT_MAX), atom(name))];
  return ranges[name];
}

/** Linear facts, and the ranges of the atoms that are not ghosts. */
export class Context {
  private columns: readonly Poly[] = [];
  private simplex: Simplex | undefined;
  private readonly atoms = new Set<number>();

  constructor(
    readonly facts: readonly Poly[],
    private readonly isGhost: (atom: number) => boolean,
  ) {}

  private solve(goal: Poly, enough?: number) {
    if (!this.simplex || [...goal.keys()].some((name) => name !== 0 && !this.atoms.has(name))) {
      for (const name of atomsOf(goal, ...this.facts)) this.atoms.add(name);
      this.columns = [...this.facts, ...[...this.atoms].filter((name) => !this.isGhost(name)).flatMap(rangeFacts)];
      this.simplex = new Simplex(this.columns);
    }
    return this.simplex.lowerBound(goal, enough);
  }

  /** The least whole number that the goal is shown to reach. */
  lowerBound(goal: Poly): number {
    return Math.ceil(this.solve(goal).bound - TOLERANCE) + 0;
  }

  implies(goal: Poly): boolean {
    return this.solve(goal, TOLERANCE - 1).bound >= TOLERANCE - 1;
  }

  get isContradictory(): boolean {
    return this.implies(FALSE);
  }

  derive(goal: Poly): Derivation | undefined {
    const { bound, multipliers } = this.solve(goal, TOLERANCE - 1);
    if (bound < TOLERANCE - 1) return undefined;
    const factors = this.columns.map((fact) => [fact]);
    return exactly(bound === Infinity ? undefined : goal, factors, multipliers);
  }
}

function follows(fact: Poly, simplex: Simplex): boolean {
  return simplex.lowerBound(fact, -TOLERANCE).bound >= -TOLERANCE;
}

/** Leaves out each fact that follows, without rounding, from `given` and those that are shorter or come before it. */
export function withoutImplied(facts: readonly Poly[], given: readonly Poly[]): Poly[] {
  const length = (fact: Poly) => fact.size - Number(fact.has(0));
  const kept: Poly[] = [];
  let simplex = new Simplex(given);
  for (const fact of facts.toSorted((a, b) => length(a) - length(b))) {
    if (follows(fact, simplex)) continue;
    kept.push(fact);
    simplex = new Simplex([...given, ...kept]);
  }
  return kept;
}

/** Leaves no fact that follows from the rest and `given`. */
export function withoutRedundant(facts: readonly Poly[], given: readonly Poly[]): Poly[] {
  let kept = withoutImplied(facts, given);
  for (const fact of kept.toReversed()) {
    const others = kept.filter((other) => other !== fact);
    if (follows(fact, new Simplex([...given, ...others]))) kept = others;
  }
  return kept;
}

/** The facts that can help with a goal over `atoms`: any other atom must be bounded on both sides to cancel out. */
export function bearingOn(atoms: readonly number[], facts: readonly Poly[]): Poly[] {
  const cancels = (name: number, sign: number) => facts.some((fact) => (fact.get(name) ?? 0) * sign < 0);
  const kept = facts.filter((fact) =>
    [...fact].every(([name, sign]) => name === 0 || atoms.includes(name) || cancels(name, sign)),
  );
  return kept.length === facts.length ? kept : bearingOn(atoms, kept);
}

/** Subtracts each product of facts, times a new unknown, from an identity. Returns them in the order of the unknowns. */
export function subtractProducts(
  program: LinearProgram,
  identity: Identity,
  facts: readonly Poly[],
  degree: number,
  costOfTerm: number,
): Product[] {
  const products = productsOf(facts, degree).filter(
    ({ factors, value }) => factors.length > 0 && largestCoefficient(value) < MAX_COEFFICIENT,
  );
  for (const { value } of products) program.add(identity, value, -1, program.unknown(costOfTerm * value.size));
  return products;
}

/** Orders the products so that what is left of the goal stays short, as the checker holds it in its arena. */
function inLeanOrder(goal: Poly, { scale, products }: Derivation): Derivation {
  const left = new Map(products.map((product) => [product, product.factors.reduce(multiply)]));
  const ordered: Derivation["products"][number][] = [];
  for (let rest = add(ZERO, goal, scale); left.size > 0; ) {
    const outcomes = [...left].map(([product, value]) => ({ product, after: add(rest, value, -product.multiplier) }));
    const { product, after } = outcomes.reduce((best, next) => (next.after.size < best.after.size ? next : best));
    left.delete(product);
    ordered.push(product);
    rest = after;
  }
  return { scale, products: ordered };
}

/** Handelman's form of a proof: the goal as a sum of products of at most `degree` facts. */
export function deriveByProducts(
  solver: Solver,
  goal: Poly,
  facts: readonly Poly[],
  degree: number,
  seconds: number,
): Derivation | undefined {
  const program = new LinearProgram();
  const identity: Identity = new Map();
  program.add(identity, goal, 1);
  const factors = subtractProducts(program, identity, facts, degree, 1).map((product) => product.factors);
  const found = factors.length > 0 ? program.solve(solver, seconds) : undefined;
  const derivation = found && exactly(goal, factors, found);
  return derivation && inLeanOrder(goal, derivation);
}
