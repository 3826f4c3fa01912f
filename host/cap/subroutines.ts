// Where a return address can still be used. A subroutine that is left by an exception or a jump leaves its address
// in a local, and frames that were kept apart for each such leftover would multiply.
import { CapHandler, STOP_BIT } from "../../assembly/format/cap.js";
import { CapOp } from "../../assembly/format/cap-opcodes.js";
import { readUint } from "../format/records.js";
import { codeStart, decodeInstructions } from "./instructions.js";

/** Stands for every local, where a subroutine does not store its address at once. */
const ANY_LOCAL = -1;

function fallsThrough(op: number): boolean {
  return (op < CapOp.Goto || op > CapOp.Return) && op !== CapOp.Goto_w && op !== CapOp.Athrow;
}

function append<Value>(lists: Map<number, Value[]>, key: number, value: Value): void {
  if (lists.get(key)?.push(value) === undefined) lists.set(key, [value]);
}

/** The flow of one method, backwards. */
export class Subroutines {
  private readonly code: Uint8Array;
  private readonly predecessors = new Map<number, number[]>();
  /** By the pc of the handler. */
  private readonly ranges = new Map<number, { start: number; end: number }[]>();
  /** For the pc after each `jsr`, the local that its subroutine keeps the address in. */
  private readonly returnSites = new Map<number, number>();
  /** The pcs of `ret`, by local. */
  private readonly returns = new Map<number, number[]>();
  private readonly needed = new Map<number, Uint8Array>();

  /** `methods` is the content of the Method component. The method has passed the static constraints. */
  constructor(methods: Uint8Array, offset: number, length: number) {
    const base = codeStart(methods, offset);
    this.code = methods.subarray(base, base + length);
    for (const { pc, next, targets } of decodeInstructions(this.code)) {
      const op = this.code[pc] ?? 0;
      for (const target of fallsThrough(op) ? [...targets, next] : targets) append(this.predecessors, target, pc);
      if (op === CapOp.Jsr) this.returnSites.set(next, this.storedAt(targets[0] ?? 0) ?? ANY_LOCAL);
      if (op === CapOp.Ret) for (const local of [this.code[pc + 1] ?? 0, ANY_LOCAL]) append(this.returns, local, pc);
    }
    for (let index = 0; index < (methods[0] ?? 0); index++) {
      const item = (place: CapHandler) => readUint(methods, 1 + index * CapHandler.Size + place, 2);
      const start = item(CapHandler.Start) - base;
      append(this.ranges, item(CapHandler.Target) - base, {
        start,
        end: start + (item(CapHandler.Length) & ~STOP_BIT),
      });
    }
  }

  private storedAt(pc: number): number | undefined {
    const op = this.code[pc] ?? 0;
    if (op === CapOp.Astore) return this.code[pc + 1];
    return op >= CapOp.Astore_0 && op <= CapOp.Astore_3 ? op - CapOp.Astore_0 : undefined;
  }

  private findNeeded(local: number): Uint8Array {
    const needed = new Uint8Array(this.code.length);
    const pending: number[] = [];
    const mark = (pc: number) => {
      if (needed[pc] === 0) pending.push(pc);
      needed[pc] = 1;
    };
    const unvisited = new Map(this.returns);
    this.returns.get(local)?.forEach(mark);
    for (let pc = pending.pop(); pc !== undefined; pc = pending.pop()) {
      for (const before of this.predecessors.get(pc) ?? []) if (this.storedAt(before) !== local) mark(before);
      for (const { start, end } of this.ranges.get(pc) ?? []) for (let at = start; at < end; at++) mark(at);
      const callee = this.returnSites.get(pc);
      if (callee === undefined) continue;
      unvisited.get(callee)?.forEach(mark);
      unvisited.delete(callee);
    }
    return needed;
  }

  /** Whether a `ret` may read what the local holds at `pc`. */
  isNeeded(local: number, pc: number): boolean {
    const needed = this.needed.get(local) ?? this.findNeeded(local);
    this.needed.set(local, needed);
    return needed[pc] === 1;
  }
}
