// Polynomials over atoms, as assembly/format/proofs.ts defines both. As a fact, a polynomial is not negative.
import { MAX_ATOM } from "../../assembly/format/proofs.js";

/** Coefficients by monomial, none of them 0. The constant term has monomial 0. */
export type Poly = ReadonlyMap<number, number>;

export const ZERO: Poly = new Map();
export const FALSE: Poly = new Map([[0, -1]]);
export const INT_MAX = 2 ** 31 - 1;
const BASE = MAX_ATOM + 1;

export function constant(value: number): Poly {
  return value === 0 ? ZERO : new Map([[0, value]]);
}

/** One atom, or any monomial. */
export function atom(monomial: number): Poly {
  return new Map([[monomial, 1]]);
}

export function factorsOf(monomial: number): number[] {
  const factors: number[] = [];
  for (let rest = monomial; rest > 0; rest = Math.floor(rest / BASE)) factors.push(rest % BASE);
  return factors;
}

function timesMonomial(a: number, b: number): number {
  if (a === 0 || b === 0) return a + b;
  return [...factorsOf(a), ...factorsOf(b)].sort((x, y) => x - y).reduce((monomial, next) => monomial * BASE + next);
}

function addTerm(sum: Map<number, number>, monomial: number, coefficient: number): void {
  const total = (sum.get(monomial) ?? 0) + coefficient;
  if (total === 0) sum.delete(monomial);
  else sum.set(monomial, total);
}

/** a + factor * b */
export function add(a: Poly, b: Poly, factor = 1): Poly {
  const sum = new Map(a);
  for (const [monomial, coefficient] of b) addTerm(sum, monomial, factor * coefficient);
  return sum;
}

export function subtract(a: Poly, b: Poly): Poly {
  return add(a, b, -1);
}

export function negate(a: Poly): Poly {
  return add(ZERO, a, -1);
}

export function shift(a: Poly, offset: number): Poly {
  return add(a, constant(offset));
}

export function multiply(a: Poly, b: Poly): Poly {
  const product = new Map<number, number>();
  for (const [left, x] of a) for (const [right, y] of b) addTerm(product, timesMonomial(left, right), x * y);
  return product;
}

/** Atoms for which `valueOf` has nothing stay as they are. */
export function substitute(a: Poly, valueFor: (atom: number) => Poly | undefined): Poly {
  const sum = new Map<number, number>();
  for (const [monomial, coefficient] of a) {
    let product = constant(coefficient);
    for (const factor of factorsOf(monomial)) product = multiply(product, valueFor(factor) ?? atom(factor));
    for (const [term, value] of product) addTerm(sum, term, value);
  }
  return sum;
}

/** With `values` for the atoms from `first` on. */
export function bind(a: Poly, first: number, values: readonly Poly[]): Poly {
  return substitute(a, (name) => values[name - first]);
}

export function constantOf(a: Poly): number {
  return a.get(0) ?? 0;
}

export function withoutConstant(a: Poly): Poly {
  return shift(a, -constantOf(a));
}

export function atomsOf(...polynomials: readonly Poly[]): number[] {
  const atoms = new Set<number>();
  for (const a of polynomials) for (const monomial of a.keys()) for (const name of factorsOf(monomial)) atoms.add(name);
  return [...atoms].sort((a, b) => a - b);
}

export function degreeOf(a: Poly): number {
  return Math.max(0, ...[...a.keys()].map((monomial) => factorsOf(monomial).length));
}

export function largestCoefficient(a: Poly): number {
  return Math.max(0, ...[...a.values()].map(Math.abs));
}

const keys = new WeakMap<Poly, string>();

/** Equal for equal polynomials. */
export function keyOf(a: Poly): string {
  const key = keys.get(a) ?? [...a].sort(([x], [y]) => x - y).join(" ");
  keys.set(a, key);
  return key;
}

export function distinct(polynomials: readonly Poly[]): Poly[] {
  return [...new Map(polynomials.map((a) => [keyOf(a), a])).values()];
}

export interface Product {
  readonly factors: readonly Poly[];
  readonly value: Poly;
}

/** Every product of at most `degree` of these, repeats allowed, the empty one first. */
export function productsOf(factors: readonly Poly[], degree: number): Product[] {
  const products = [{ factors: [] as Poly[], value: constant(1), from: 0 }];
  for (const product of products) {
    if (product.factors.length === degree) break;
    for (const [from, factor] of factors.entries()) {
      if (from < product.from) continue;
      products.push({ factors: [...product.factors, factor], value: multiply(product.value, factor), from });
    }
  }
  return products;
}
