// The loops among a method's segments. A segment is known by its label's pc, and the first by NO_LABEL.
import { NO_LABEL } from "../../assembly/format/proofs.js";
import type { Edge } from "./tracer.js";

export type Graph = ReadonlyMap<number, readonly Edge[]>;

export interface Loop {
  readonly body: Set<number>;
  /** The segments with an edge back to the head. */
  readonly ends: Set<number>;
}

/** By head. Every cycle has an edge from one of a loop's `ends` to its head. */
export function findLoops(graph: Graph): Map<number, Loop> {
  const loops = new Map<number, Loop>();
  const seen = new Set([NO_LABEL]);
  const trail = [{ segment: NO_LABEL, next: 0 }];
  for (let top = trail.at(-1); top; top = trail.at(-1)) {
    const target = graph.get(top.segment)?.[top.next++]?.target;
    if (target === undefined) {
      trail.pop();
    } else if (!seen.has(target)) {
      seen.add(target);
      trail.push({ segment: target, next: 0 });
    } else if (trail.some(({ segment }) => segment === target)) {
      const loop = loops.get(target) ?? { body: new Set([target]), ends: new Set() };
      loops.set(target, loop);
      loop.ends.add(top.segment);
      loop.body.add(top.segment);
    }
  }
  for (const [head, { body }] of loops) {
    for (const member of body) {
      if (member === head) continue;
      for (const [segment, edges] of graph) if (edges.some(({ target }) => target === member)) body.add(segment);
    }
  }
  return loops;
}

export function nestingOf(loops: ReadonlyMap<number, Loop>): number {
  const depthAt = (head: number) => [...loops.values()].filter(({ body }) => body.has(head)).length;
  return Math.max(0, ...[...loops.keys()].map(depthAt));
}

/**
 * A loop's head has two potentials: the first pays for going round again, and the second for leaving. So the credit
 * there is the larger of the two, and the first may be negative where the loop is not entered.
 * Returns which one pays for an edge, or for what is spent up to `pc`, in the head's own segment.
 */
export function potentialFor({ body }: Loop, edges: readonly Edge[], target: number, pc: number): 0 | 1 {
  if (target !== NO_LABEL) return body.has(target) ? 0 : 1;
  const lastRound = edges.findLast((edge) => body.has(edge.target))?.pc ?? NO_LABEL;
  const lastTest = edges.findLast((edge) => !body.has(edge.target) && edge.pc < lastRound)?.pc ?? Infinity;
  return pc > lastTest && pc <= lastRound ? 0 : 1;
}

/** Adds to each segment's atoms those that flow into the atoms of a later one. Atoms below `firstSlot` are shared. */
export function spreadBackwards(graph: Graph, atoms: Map<number, Set<number>>, firstSlot: number): void {
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    for (const [segment, edges] of graph) {
      const own = atoms.get(segment) ?? new Set();
      const before = own.size;
      atoms.set(segment, own);
      for (const { target, slots } of edges) {
        for (const name of atoms.get(target) ?? []) {
          const sources = name < firstSlot ? [name] : (slots[name - firstSlot]?.keys() ?? []);
          for (const source of sources) if (source !== 0) own.add(source);
        }
      }
      isGrowing ||= own.size > before;
    }
  }
}
