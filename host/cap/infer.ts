// Infers a method's frames with Kildall's algorithm. Two frames that meet are joined if nothing is lost by it.
// They are kept apart if they differ in return addresses, or if two classes have no one nearest common supertype.
import { ARRAY, CapType, KIND_MASK, OBJECT, THROWABLE } from "../../assembly/format/cap-hints.js";
import type { Stretch } from "./hints.js";
import type { Subroutines } from "./subroutines.js";
import type { CapTracer, Frame } from "./tracer.js";

/** Past this many frames at one pc the producer gives up. */
export const MAX_VARIANTS = 64;
/** Past this many, types are joined to any nearest common supertype. */
const MAX_TYPE_VARIANTS = 16;

function isReturnAddress(type: number): boolean {
  return (type & KIND_MASK) === CapType.ReturnAddress;
}

function slotsOf({ locals, stack }: Frame, localCount: number): number[] {
  return [...Array.from({ length: localCount }, (_, index) => locals[index] ?? CapType.Top), ...stack];
}

export class Inference {
  private readonly nameable: readonly number[];
  private readonly joins = new Map<string, readonly number[]>();

  /** `classes` are those that a certificate can name. */
  constructor(
    private readonly tracer: CapTracer,
    classes: Iterable<number>,
  ) {
    this.nameable = [...new Set([...classes, OBJECT, THROWABLE])].flatMap((type) => [type, type | ARRAY]);
  }

  /** The nearest common supertypes that a certificate can name; at least one. */
  private join(a: number, b: number): readonly number[] {
    if (a === b && (a & KIND_MASK) !== CapType.Imported) return [a];
    const known = this.joins.get(`${a} ${b}`);
    if (known) return known;
    const fits = (from: number, to: number) => this.tracer.isAssignable(from, to);
    const others = [a, b].filter((type) => (type & KIND_MASK) !== CapType.Imported);
    const common = [...new Set([...others, ...this.nameable, CapType.Top])].filter(
      (type) => fits(a, type) && fits(b, type),
    );
    const nearest = common.filter((type) => !common.some((other) => other !== type && fits(other, type)));
    this.joins.set(`${a} ${b}`, nearest);
    return nearest;
  }

  /** Undefined if the two should be kept apart. */
  private merge(a: Frame, b: Frame, mayLose: boolean): Frame | undefined {
    const localCount = Math.max(a.locals.length, b.locals.length);
    const others = slotsOf(b, localCount);
    const slots: number[] = [];
    for (const [index, type] of slotsOf(a, localCount).entries()) {
      const other = others[index] ?? CapType.Top;
      if (type !== other && (isReturnAddress(type) || isReturnAddress(other))) return undefined;
      const [joined = CapType.Top, rival] = this.join(type, other);
      if (rival !== undefined && !mayLose) return undefined;
      slots.push(joined);
    }
    const locals = slots.slice(0, localCount);
    while (locals.at(-1) === CapType.Top) locals.pop();
    return { locals, stack: slots.slice(localCount), thisUninitialized: a.thisUninitialized || b.thisUninitialized };
  }

  private fits(frame: Frame, stated: Frame): boolean {
    const count = stated.locals.length;
    const slots = slotsOf(frame, count);
    return (
      (stated.thisUninitialized || !frame.thisUninitialized) &&
      slotsOf(stated, count).every((type, index) => this.tracer.isAssignable(slots[index] ?? CapType.Top, type))
    );
  }

  /** Makes one of `variants` take the frame, and returns it if it is new. */
  private absorb(variants: Frame[], frame: Frame): Frame | undefined {
    // No frame can take two depths. The checker will refuse this edge.
    if (variants.some(({ stack }) => stack.length !== frame.stack.length)) return undefined;
    // The checker needs no more than a fit, but a return address that is widened away may be missed later.
    for (const [index, variant] of variants.entries()) {
      const merged = this.merge(variant, frame, variants.length >= MAX_TYPE_VARIANTS);
      if (merged === undefined) continue;
      if (this.fits(frame, variant)) return undefined;
      variants[index] = merged;
      return merged;
    }
    const added = this.merge(frame, frame, true) ?? frame;
    if (variants.some((variant) => JSON.stringify(variant) === JSON.stringify(added))) return undefined;
    variants.push(added);
    return added;
  }

  /** For the method that the tracer has opened. Undefined if it needs too many frames. */
  stretches(length: number, findSubroutines: () => Subroutines): Stretch<number>[] | undefined {
    const { tracer } = this;
    let subroutines: Subroutines | undefined;
    const isLeftOver = (type: number, local: number, pc: number) => {
      if (!isReturnAddress(type)) return false;
      subroutines ??= findSubroutines();
      return !subroutines.isNeeded(local, pc);
    };
    const frames = new Map<number, Frame[]>();
    for (let pc = 0; pc < length; pc++) if (tracer.wasm.isTarget(pc)) frames.set(pc, []);
    const pending = new Map<Frame, number>();
    // Joining asks the tracer about types, which must wait until it has left the block.
    const edges: [number, Frame][] = [];
    tracer.onEdge = (target, frame) => edges.push([target, frame]);
    tracer.attempt(() => tracer.wasm.checkEntry());
    while (true) {
      for (const [target, frame] of edges.splice(0)) {
        const variants = frames.get(target) ?? [];
        const locals = frame.locals.map((type, local) => (isLeftOver(type, local, target) ? CapType.Top : type));
        const changed = this.absorb(variants, { ...frame, locals });
        if (variants.length > MAX_VARIANTS) return undefined;
        if (changed) pending.set(changed, target);
      }
      const [next] = pending;
      if (next === undefined) break;
      const [frame, pc] = next;
      pending.delete(frame);
      if (frames.get(pc)?.includes(frame)) tracer.runBlock(pc, frame);
    }
    const all = [...frames].map(([pc, variants]) => ({ pc, frames: variants }));
    return all.filter(
      (stretch, index) => JSON.stringify(stretch.frames) !== JSON.stringify(all[index - 1]?.frames ?? []),
    );
  }
}
