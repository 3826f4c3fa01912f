// Preconditions: what may be asked of a method's arguments, and the search for as little of it as will do.
import { Safety } from "../../assembly/format/proofs.js";
import type { Goal } from "./contract.js";
import { hasLength, isIntegral, isReference, type MethodInfo, type Parameter } from "./methods.js";
import { NoBound } from "./no-bound.js";
import { add, atom, constant, INT_MAX, type Poly, shift, subtract } from "./polynomial.js";

const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  Z: [0, 1],
  B: [-0x80, 0x7f],
  C: [0, 0xffff],
  S: [-0x8000, 0x7fff],
};
/** Two numbers up to this can be added. */
const HALF = 2 ** 30 - 1;

const valueFor = (parameter: Parameter) => atom(parameter.atom);
const atLeast = (low: number) => (parameter: Parameter) => shift(valueFor(parameter), -low);
const atMost = (high: number) => (parameter: Parameter) => subtract(constant(high), valueFor(parameter));

/** A JVM passes any int for a short, so even its declared type is a condition. */
export function typeConditions({ parameters }: MethodInfo): Poly[] {
  return parameters.flatMap((parameter) => {
    const range = RANGES[parameter.type];
    return range ? [atLeast(range[0])(parameter), atMost(range[1])(parameter)] : [];
  });
}

export function nonNullConditions({ parameters }: MethodInfo, inputs: readonly number[]): Poly[] {
  return parameters.filter(({ atom: name, type }) => isReference(type) && inputs.includes(name)).map(atLeast(0));
}

/** In groups, those that ask the most first. They do not contradict each other. */
export function candidateConditions(method: MethodInfo, inputs: readonly number[], { safety }: Goal): Poly[][] {
  const used = method.parameters.filter(({ atom: name }) => inputs.includes(name));
  const numbers = used.filter(({ type }) => isIntegral(type) && type !== "Z");
  const arrays = used.filter(({ type }) => hasLength(type));
  const pairs = numbers.flatMap((a, index) => numbers.slice(index + 1).map((b) => [valueFor(a), valueFor(b)] as const));
  const below = (values: readonly Poly[], gap: number) =>
    arrays.flatMap((array) => values.map((value) => shift(subtract(valueFor(array), value), -gap)));
  const forIndices = [
    below(
      pairs.map(([a, b]) => add(a, b)),
      0,
    ),
    below(arrays.map(valueFor), 0).filter((condition) => condition.size > 0),
    below(numbers.map(valueFor), 1),
    below(numbers.map(valueFor), 0),
    arrays.map(atLeast(1)),
  ];
  const groups = [
    numbers.map(atLeast(1)),
    pairs.map(([a, b]) => subtract(b, a)),
    numbers.map(atMost(HALF)),
    ...(safety & Safety.InBounds ? forIndices : []),
    arrays.map(atMost(HALF + 1)),
    numbers.map(atLeast(0)),
    [...numbers, ...arrays].map((parameter) => atMost((RANGES[parameter.type]?.[1] ?? INT_MAX) - 1)(parameter)),
    numbers.map(atLeast(-INT_MAX)),
    safety & Safety.NonNull ? nonNullConditions(method, inputs) : [],
    typeConditions(method),
  ];
  return groups.filter((group) => group.length > 0);
}

/**
 * Assumes every candidate, then drops each that is not needed. `attempt` says which of the conditions it was given
 * it really used. Returns the reason if even all of them do not help.
 */
export function weakest<T extends { readonly conditions: readonly Poly[] }>(
  groups: readonly (readonly Poly[])[],
  attempt: (conditions: readonly Poly[]) => T | NoBound,
): T | NoBound {
  const first = attempt(groups.flat());
  if (first instanceof NoBound) return first;
  let best = first;
  const canDrop = (dropped: readonly Poly[]) => {
    const rest = best.conditions.filter((condition) => !dropped.includes(condition));
    const result = rest.length === best.conditions.length ? best : attempt(rest);
    if (result instanceof NoBound) return false;
    best = result;
    return true;
  };
  for (const group of groups) {
    if (!canDrop(group) && group.length > 1) for (const condition of group) canDrop([condition]);
  }
  return best;
}
