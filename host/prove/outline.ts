// Where a method needs labels, and what it calls. The checker's own sweep says so, one edge at a time.

import { Access } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import { Claim, Effect, MAX_ATOM, NO_LABEL, Resource } from "../../assembly/format/proofs.js";
import { memberId } from "../classfile/descriptors.js";
import { isStore, localWidth } from "../classfile/instructions.js";
import { blankContract, type Contract, type Label } from "./contract.js";
import { hasLength, instructionsOf, type MethodInfo, referenceAt } from "./methods.js";
import { type Poly, ZERO } from "./polynomial.js";
import type { Oracle } from "./tracer.js";
import type { Workshop } from "./workshop.js";

export const NO_GOAL = { resource: Resource.None, safety: 0 };

/** Scratch for the facts of one segment, between statements and within one, so that a proof fits a 2 KiB arena. */
const ROOMY_SEGMENT = 240;
const FULL_SEGMENT = 400;
const SPARE_ATOMS = 32;
const MAX_CELLS = 6;
const FROZEN_BITS = 31;

export interface Outline {
  readonly labels: readonly Label[];
  /** The pc of the first call, by the callee's address. */
  readonly calls: ReadonlyMap<number, number>;
}

export function bareLabel(pc: number, depth: number): Label {
  return { pc, depth, facts: [], potentials: [ZERO] };
}

/** The answers that keep every edge and every exact value, whatever can be proved of them later. */
export function isHopedFor(claim: Claim): boolean {
  return claim >= Claim.Arithmetic;
}

export function outlineOf(workshop: Workshop, method: MethodInfo, methods: ReadonlyMap<number, MethodInfo>): Outline {
  const depths = new Map<number, number>();
  const calls = new Map<number, number>();
  const labels = () => [...depths].sort(([a], [b]) => a - b).map(([pc, depth]) => bareLabel(pc, depth));
  let mayCut = false;
  const oracle: Oracle = {
    onSegment() {},
    onEdge: ({ target, depth }) => depths.set(target, depth),
    onReturn() {},
    askClaim: isHopedFor,
    askContract(address, _values, _path, pc) {
      if (!calls.has(address)) calls.set(address, pc);
      return { ...blankContract(methods.get(address) ?? method, NO_GOAL), effects: Effect.Exceptions };
    },
    askGhost: () => ZERO,
    askCeiling: (value: Poly) => value,
    askCut: (bytes, atoms, depth) =>
      atoms > MAX_ATOM - SPARE_ATOMS || (mayCut && bytes > (depth === 0 ? ROOMY_SEGMENT : FULL_SEGMENT)),
  };
  // Segments are cut only once the branches have made them as short as they will be.
  for (mayCut of [false, true]) {
    for (let known = NO_LABEL; known !== depths.size; ) {
      known = depths.size;
      workshop.trace({ ...blankContract(method, NO_GOAL), labels: labels() }, oracle);
    }
  }
  return { labels: labels(), calls };
}

/** A bit for each argument slot that no instruction writes. */
export function frozenLocals(method: MethodInfo): number {
  let frozen = 2 ** Math.min(method.argumentSlots, FROZEN_BITS) - 1;
  for (const { op, local = FROZEN_BITS } of instructionsOf(method)) {
    if (local < FROZEN_BITS && (isStore(op) || op === Op.Iinc)) frozen &= ~((localWidth(op) === 2 ? 3 : 1) << local);
  }
  return frozen;
}

/** The numbers and arrays in fields of its own class that a method reads, or that its callees there depend on. */
export function cellsOf(method: MethodInfo, callees: readonly Contract[]): number[] {
  const { file } = method;
  const isTraceable = (cell: number) => {
    const { owner, name, descriptor } = referenceAt(file, cell >> 1);
    const field = file.fields.find((member) => file.idOf(member) === memberId(name, descriptor));
    const flags = (field?.access ?? Access.Volatile) & (Access.Static | Access.Volatile);
    const isCounted = /^[BCIS]$/.test(descriptor) || hasLength(descriptor);
    return (
      owner === method.owner && isCounted && (cell & 1 ? flags === Access.Static : flags === 0 && !method.isStatic)
    );
  };
  const read = instructionsOf(method).flatMap(({ op, index = 0 }) =>
    op === Op.Getfield ? [2 * index] : op === Op.Getstatic ? [2 * index + 1] : [],
  );
  const inherited = callees.flatMap((callee) => (callee.method.file === file ? callee.cells : []));
  return [...new Set([...read, ...inherited])].filter(isTraceable).slice(0, MAX_CELLS);
}
