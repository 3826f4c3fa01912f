// What the invariants of a method may speak of: its sizes, and for each label a list of linear forms to bound.

import { Claim, Effect, NO_LABEL } from "../../assembly/format/proofs.js";
import { splitDescriptor } from "../classfile/descriptors.js";
import { blankContract, type Contract, firstGhostOf } from "./contract.js";
import { findLoops, type Loop, spreadBackwards } from "./loops.js";
import { hasLength, isIntegral, isReference } from "./methods.js";
import { cellsOf, frozenLocals, isHopedFor, NO_GOAL, type Outline } from "./outline.js";
import {
  add,
  atom,
  atomsOf,
  bind,
  constantOf,
  distinct,
  largestCoefficient,
  negate,
  type Poly,
  shift,
  substitute,
  subtract,
  withoutConstant,
  ZERO,
} from "./polynomial.js";
import type { Edge, Path } from "./tracer.js";
import type { Task } from "./workshop.js";

/** Returns are edges to this label, whose one slot is the result. */
export const RETURN = -2;

const MAX_COMPOSITE_SIZES = 3;
const MAX_RELATIONS = 40;
const MAX_STRIDE = 16;
const MAX_THRESHOLDS = 16;

export interface Shape {
  /** With bare labels, and nothing claimed. */
  readonly blank: Contract;
  readonly firstGhost: number;
  readonly firstSlot: number;
  readonly isRecursive: boolean;
  readonly loops: ReadonlyMap<number, Loop>;
  readonly forms: ReadonlyMap<number, readonly Poly[]>;
  /** The arguments and cells that anything depends on. */
  readonly inputs: readonly number[];
  /** Bounds to try before a form is given up, falling. */
  readonly thresholds: readonly number[];
}

interface Survey {
  readonly graph: Map<number, Edge[]>;
  readonly atoms: Map<number, Set<number>>;
  readonly effects: number;
  /** The facts of the path to each recursive call, by segment. */
  readonly recursions: Map<number, Path>;
}

function survey({ workshop, method, callees, goal: { resource } }: Task, blank: Contract): Survey {
  const graph = new Map<number, Edge[]>();
  const atoms = new Map<number, Set<number>>([[RETURN, new Set([firstGhostOf(blank) + blank.sizes.length])]]);
  const recursions = new Map<number, Path>();
  let segment = NO_LABEL;
  const need = (path: Path, ...values: readonly Poly[]) => {
    for (const name of atomsOf(...values, ...path.map(({ fact }) => fact))) atoms.get(segment)?.add(name);
  };
  const onEdge = (edge: Edge) => {
    graph.get(segment)?.push(edge);
    need(edge.path);
  };
  const effects = workshop.trace(
    { ...blank, resource },
    {
      onSegment(label) {
        segment = label;
        graph.set(label, []);
        atoms.set(label, new Set());
      },
      onEdge,
      onReturn: (result, path) => onEdge({ target: RETURN, pc: NO_LABEL, slots: [result], depth: 0, path }),
      askClaim(claim, goal, path) {
        need(path, claim === Claim.Arithmetic ? ZERO : goal);
        return isHopedFor(claim);
      },
      askContract(address, values, path) {
        need(path, ...values);
        if (address === method.address) recursions.set(segment, path);
        const callee = address === method.address ? blank : (callees.get(address)?.at(-1) ?? blank);
        return { ...callee, resource, bound: ZERO, preconditions: [], effects: callee.effects | Effect.Exceptions };
      },
      askGhost(values, path) {
        need(path, ...values);
        return ZERO;
      },
      askCeiling(value, path) {
        need(path, value);
        return value;
      },
    },
  );
  spreadBackwards(graph, atoms, firstGhostOf(blank) + blank.sizes.length);
  return { graph, atoms, recursions, effects: effects & ~Effect.Exceptions };
}

/** The segments from which a recursive call can be reached. */
function leadingToRecursion({ graph, recursions }: Survey): Set<number> {
  const segments = new Set(recursions.keys());
  for (const later of segments) {
    for (const [segment, edges] of graph) if (edges.some(({ target }) => target === later)) segments.add(segment);
  }
  return segments;
}

/** What loops and recursion may count down: tests such as `i < hi`, as they are first met, in terms of the arguments. */
function compositeSizes(surveyed: Survey, loops: ReadonlyMap<number, Loop>, firstSlot: number): Poly[] {
  const sizes: Poly[] = [];
  const recursing = leadingToRecursion(surveyed);
  const arrivals = new Map<number, readonly Poly[]>([[NO_LABEL, []]]);
  for (const [segment, slots] of arrivals) {
    // A slot that is not known in terms of the arguments keeps an atom that is none of theirs.
    const atEntry = (value: Poly) => bind(value, firstSlot, slots);
    const testsOf = (path: Path = []) =>
      path
        .flatMap(({ fact, check }) => (check ? [] : [atEntry(fact)]))
        .filter((test) => (atomsOf(test).at(-1) ?? Infinity) < firstSlot);
    const edges = surveyed.graph.get(segment) ?? [];
    for (const edge of edges) if (!arrivals.has(edge.target)) arrivals.set(edge.target, edge.slots.map(atEntry));

    const rounds = edges
      .filter(({ target }) => loops.get(segment)?.body.has(target))
      .flatMap(({ path }) => testsOf(path));
    const falls = (test: Poly) => [...withoutConstant(test).values()].some((coefficient) => coefficient < 0);
    sizes.push(...rounds.filter(falls).map((test) => shift(test, 1)));
    const paths = [
      surveyed.recursions.get(segment),
      ...edges.filter(({ target }) => recursing.has(target)).map(({ path }) => path),
    ];
    // A recursion may pass on a range that is empty by one, as quicksort does.
    const descents = paths.flatMap(testsOf).filter((test) => falls(test) || constantOf(test) >= 0);
    sizes.push(...descents.map((test) => shift(test, withoutConstant(test).size > 1 && constantOf(test) < 0 ? 2 : 1)));
  }
  return distinct(sizes).slice(0, MAX_COMPOSITE_SIZES);
}

/** What pairs of facts say without one atom: from i < q and 2q <= n, that 2i < n. */
function eliminate(name: number, facts: readonly Poly[]): Poly[] {
  const weight = (fact: Poly) => fact.get(name) ?? 0;
  const uppers = facts.filter((fact) => weight(fact) < 0);
  return facts
    .filter((fact) => weight(fact) > 0)
    .flatMap((lower) => uppers.map((upper) => add(add(ZERO, lower, -weight(upper)), upper, weight(lower))))
    .filter((fact) => largestCoefficient(withoutConstant(fact)) <= MAX_STRIDE);
}

/** The forms that an edge says something about, over the atoms of its target. */
function carriedForms({ slots, path }: Edge, known: readonly Poly[], wanted: ReadonlySet<number>, firstSlot: number) {
  const renamed = new Map<number, Poly>();
  for (const [slot, value] of slots.entries()) {
    const [name = 0, ...others] = atomsOf(value);
    const isPlain = others.length === 0 && value.get(name) === 1 && name >= firstSlot;
    if (isPlain && wanted.has(firstSlot + slot) && !renamed.has(name)) renamed.set(name, atom(firstSlot + slot));
  }
  const carry = (form: Poly) =>
    atomsOf(form).every((name) => name < firstSlot || renamed.has(name))
      ? [withoutConstant(substitute(form, (name) => renamed.get(name)))]
      : [];
  const definitions = slots.flatMap((value, slot) =>
    wanted.has(firstSlot + slot) ? carry(value).map((form) => subtract(atom(firstSlot + slot), form)) : [],
  );
  // A test against a copy of an argument holds of the copy too.
  const copies = new Map(
    slots.flatMap((value, slot) =>
      wanted.has(firstSlot + slot) && value.size === 1 && !value.has(0)
        ? [[atomsOf(value)[0], atom(firstSlot + slot)] as const]
        : [],
    ),
  );
  const facts = path.map(({ fact }) => fact);
  const lost = atomsOf(...facts).filter((name) => name >= firstSlot && !renamed.has(name));
  const tests = [...known, ...facts, ...lost.flatMap((name) => eliminate(name, facts))].flatMap(carry);
  const ofCopies = tests.map((form) => substitute(form, (name) => (name < firstSlot ? copies.get(name) : undefined)));
  return [...tests, ...ofCopies, ...definitions, ...definitions.map(negate)];
}

/** Forms that are not of the kind x, -x or x - y, which every label has anyway. */
function isRelation(form: Poly): boolean {
  const coefficients = [...form.values()];
  return form.size > 2 || (form.size === 2 && (coefficients[0] ?? 0) * (coefficients[1] ?? 0) !== -1);
}

function formsOf(
  { graph, atoms }: Survey,
  blank: Contract,
  inputs: readonly number[],
  isRecursive: boolean,
): Map<number, Poly[]> {
  const firstGhost = firstGhostOf(blank);
  const firstSlot = firstGhost + blank.sizes.length;
  const relations = new Map<number, Poly[]>();
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    for (const [segment, edges] of graph) {
      for (const edge of edges) {
        const before = relations.get(edge.target) ?? [];
        const carried = carriedForms(
          edge,
          relations.get(segment) ?? [],
          atoms.get(edge.target) ?? new Set(),
          firstSlot,
        );
        const after = distinct([...before, ...carried.filter(isRelation)]).slice(0, MAX_RELATIONS);
        relations.set(edge.target, after);
        isGrowing ||= after.length > before.length;
      }
    }
  }

  // What counts up from `lo` stays below lo + max(0, hi - lo).
  const ceilings = blank.sizes.map((size, index) =>
    subtract(atom(firstGhost + index), new Map([...withoutConstant(size)].filter(([, value]) => value < 0))),
  );
  const slotCount = (depth: number) => blank.cells.length + blank.method.code.maxLocals + depth;
  const over = (label: number, count: number) => {
    const own = [...(atoms.get(label) ?? [])].filter((name) => name >= firstSlot && name < firstSlot + count).map(atom);
    const variables = [ZERO, ...inputs.map(atom), ...own];
    const differences = variables.flatMap((a) => variables.flatMap((b) => (a === b ? [] : [subtract(a, b)])));
    const usable = label === RETURN ? ceilings.filter(({ size }) => size > 1 && !isRecursive) : ceilings;
    const belowSizes = usable.flatMap((ceiling) => own.map((slot) => subtract(ceiling, slot)));
    return [...differences, ...belowSizes, ...(relations.get(label) ?? [])];
  };
  const forms = new Map(blank.labels.map(({ pc, depth }) => [pc, over(pc, slotCount(depth))]));
  const { result } = splitDescriptor(blank.method.descriptor);
  const hasResult = isIntegral(result) || isReference(result);
  return forms.set(RETURN, hasResult ? over(RETURN, 1).filter((form) => form.has(firstSlot)) : []);
}

function thresholdsOf({ graph }: Survey): number[] {
  const tests = [...graph.values()]
    .flat()
    .flatMap(({ path }) => path.filter(({ fact }) => fact.size === 2 && fact.has(0)));
  const near = tests.flatMap(({ fact }) =>
    [1, -1].flatMap((sign) => [1, 0, -1].map((step) => sign * constantOf(fact) + step)),
  );
  return [...new Set([1, 0, -1, ...near])].slice(0, MAX_THRESHOLDS).sort((a, b) => b - a);
}

export function shapeOf(task: Task, { labels, calls }: Outline): Shape {
  const { method } = task;
  const isRecursive = calls.has(method.address);
  const cells = cellsOf(method, [...task.callees.values()].flat());
  let blank: Contract = { ...blankContract(method, NO_GOAL), labels, cells, frozen: frozenLocals(method) };
  blank = { ...blank, effects: survey(task, blank).effects };
  const firstGhost = firstGhostOf(blank);
  const first = survey(task, blank);
  const loops = findLoops(first.graph);
  const inputs = [...(first.atoms.get(NO_LABEL) ?? [])]
    .filter((name) => name < firstGhost && (method.isStatic || name > 1))
    .sort((a, b) => a - b);
  const isCounted = (name: number) =>
    method.parameters.every(({ atom: own, type }) => own !== name || isIntegral(type) || hasLength(type));
  const sizes = [...inputs.filter(isCounted).map(atom), ...compositeSizes(first, loops, firstGhost)];
  blank = { ...blank, sizes };
  const second = survey(task, blank);
  const forms = formsOf(second, blank, inputs, isRecursive);
  const firstSlot = firstGhost + sizes.length;
  return { blank, firstGhost, firstSlot, isRecursive, loops, forms, inputs, thresholds: thresholdsOf(second) };
}

/** That each ghost is at least 0 and at least what it is the size of. */
export function sizeFacts({ blank, firstGhost }: Shape): Poly[] {
  return blank.sizes.flatMap((size, index) => [atom(firstGhost + index), subtract(atom(firstGhost + index), size)]);
}

/** A polynomial over a label's atoms, in terms of those of an edge into it. */
export function along(polynomial: Poly, { firstSlot }: Shape, { slots }: Edge): Poly {
  return bind(polynomial, firstSlot, slots);
}
