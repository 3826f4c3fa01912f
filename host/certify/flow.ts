// The control flow of a method that meets the static constraints: its blocks, and which locals each still needs.
import { Op } from "../../assembly/format/opcodes.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { decodeAll, fallsThrough, type Instruction, isJsr, isStore, localWidth } from "../classfile/instructions.js";

/** Some instructions; or none, for a junction that saves linking each of many blocks to each of many others. */
interface Block {
  readonly instructions: Instruction[];
  /** A jsr leads to its subroutine, and a ret to wherever it might return. */
  readonly successors: Block[];
  /** The junction that leads to this block's handlers. */
  handlers?: Block;
  /** Sets of locals, a bit each. */
  reads: bigint;
  writes: bigint;
  live: bigint;
}

/** A subroutine that has been entered, and the call in progress when it was. */
interface Call {
  readonly subroutine?: Block;
  readonly outer?: Call;
}

function newBlock(successors: Block[] = []): Block {
  return { instructions: [], successors, reads: 0n, writes: 0n, live: 0n };
}

function lastOp({ instructions }: Block): Op | undefined {
  return instructions.at(-1)?.op;
}

function edgesOf({ successors, handlers }: Block): Block[] {
  return handlers ? [...successors, handlers] : successors;
}

/** The blocks that `entry` leads to, each after its successors except around a loop. */
function postorder(entry: Block): Block[] {
  const order: Block[] = [];
  const seen = new Set([entry]);
  const path = [{ block: entry, edges: [...edgesOf(entry)] }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.edges.pop();
    if (next === undefined) {
      order.push(top.block);
      path.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ block: next, edges: [...edgesOf(next)] });
    }
  }
  return order;
}

export class Flow {
  /** The pcs that a branch, a handler or a ret leads to. */
  readonly targets = new Set<number>();
  readonly rets = new Set<number>();
  readonly jsrCount: number;
  private readonly blocks = new Map<number, Block>();
  private readonly entry: Block;
  /** For each subroutine, the blocks that call it. */
  private readonly callers = new Map<Block, Block[]>();

  constructor(file: ClassFile, code: Code) {
    const instructions = decodeAll(file, code);
    const handlers = file.handlers(code);
    for (const { op, pc, next, targets } of instructions) {
      for (const target of targets) this.targets.add(target);
      if (isJsr(op)) this.targets.add(next);
      if (op === Op.Ret) this.rets.add(pc);
    }
    this.jsrCount = instructions.filter(({ op }) => isJsr(op)).length;
    for (const { target } of handlers) this.targets.add(target);
    this.splitIntoBlocks(instructions, new Set(handlers.flatMap(({ start, end }) => [start, end])));
    this.entry = this.blocks.get(0) ?? newBlock();
    if (handlers.length > 0) this.linkHandlers(handlers);
    this.linkBranches();
    if (this.rets.size > 0) this.linkReturns();
    this.findLiveLocals();
  }

  private after(block: Block): Block | undefined {
    return this.blocks.get(lastOf(block).next);
  }

  private splitIntoBlocks(instructions: readonly Instruction[], rangeEnds: ReadonlySet<number>): void {
    let block: Block | undefined;
    for (const instruction of instructions) {
      const { pc, op, local } = instruction;
      if (block === undefined || this.targets.has(pc) || rangeEnds.has(pc)) {
        block = newBlock();
        this.blocks.set(pc, block);
      }
      block.instructions.push(instruction);
      if (local !== undefined) {
        const bits = (localWidth(op) === 2 ? 3n : 1n) << BigInt(local);
        if (isStore(op)) block.writes |= bits;
        else block.reads |= bits & ~block.writes;
      }
      if (instruction.targets.length > 0 || !fallsThrough(op)) block = undefined;
    }
  }

  /** The junctions form a segment tree over the blocks, so a range of any length takes only a few links. */
  private linkHandlers(handlers: ReturnType<ClassFile["handlers"]>): void {
    const count = this.blocks.size;
    const tree: Block[] = [];
    for (let node = 0; node < 2 * count; node++) tree.push(newBlock(tree.slice(node >> 1, (node >> 1) + 1)));
    const leaves = new Map<number, number>();
    for (const [pc, block] of this.blocks) {
      block.handlers = tree[count + leaves.size];
      leaves.set(pc, count + leaves.size);
    }
    for (const { start, end, target } of handlers) {
      const handler = this.blocks.get(target);
      let [low, high] = [leaves.get(start) ?? 2 * count, leaves.get(end) ?? 2 * count];
      for (; handler && low < high; low >>= 1, high >>= 1) {
        if (low & 1) tree[low++]?.successors.push(handler);
        if (high & 1) tree[--high]?.successors.push(handler);
      }
    }
  }

  private linkBranches(): void {
    for (const block of this.blocks.values()) {
      const { op, next, targets } = lastOf(block);
      for (const pc of fallsThrough(op) ? [next, ...targets] : targets) {
        const successor = this.blocks.get(pc);
        if (successor === undefined) continue;
        block.successors.push(successor);
        if (isJsr(op) && !this.callers.get(successor)?.push(block)) this.callers.set(successor, [block]);
      }
    }
  }

  /** A subroutine that starts by storing its return address is left by a ret of that local; another, by any ret. */
  private linkReturns(): void {
    const anyLocal = newBlock();
    const junctions = new Map<number | undefined, Block>([[undefined, anyLocal]]);
    const junctionFor = (local: number | undefined) => {
      const junction = junctions.get(local) ?? newBlock([anyLocal]);
      junctions.set(local, junction);
      return junction;
    };
    for (const [{ instructions }, callers] of this.callers) {
      const [first] = instructions;
      const junction = junctionFor(first && isStore(first.op) ? first.local : undefined);
      for (const caller of callers) junction.successors.push(this.after(caller) ?? caller);
    }
    for (const block of this.blocks.values()) {
      if (lastOp(block) === Op.Ret) block.successors.push(junctionFor(lastOf(block).local));
    }
  }

  private findLiveLocals(): void {
    const pending = new Set(postorder(this.entry));
    const predecessors = new Map<Block, Block[]>([...pending].map((block) => [block, []]));
    for (const block of pending) for (const next of edgesOf(block)) predecessors.get(next)?.push(block);
    for (const block of pending) {
      pending.delete(block);
      let live = 0n;
      for (const successor of block.successors) live |= successor.live;
      live = block.reads | (live & ~block.writes) | (block.handlers?.live ?? 0n);
      if (live === block.live) continue;
      block.live = live;
      for (const predecessor of predecessors.get(block) ?? []) pending.add(predecessor);
    }
  }

  /** Which of the first `count` locals code from this target on may read before it writes them, in binary. */
  liveLocals(pc: number, count: number): string {
    return BigInt.asUintN(count, this.blocks.get(pc)?.live ?? 0n).toString(2);
  }

  /**
   * The blocks that can be reached without entering `avoided` by a jsr, each with one chain of calls that reaches it.
   * Every jsr is taken to return.
   */
  private reachable(avoided?: Block): Map<Block, Call> {
    const reached = new Map<Block, Call>();
    const calls: Call[] = [{}];
    for (const call of calls) {
      const pending = [call.subroutine ?? this.entry];
      for (const block of pending) {
        if (reached.has(block)) continue;
        reached.set(block, call);
        if (block.handlers) pending.push(block.handlers);
        const op = lastOp(block);
        if (op !== undefined && isJsr(op)) {
          const [subroutine] = block.successors;
          if (subroutine && subroutine !== avoided) calls.push({ subroutine, outer: call });
          pending.push(this.after(block) ?? block);
        } else if (op !== Op.Ret) {
          for (const next of block.successors) pending.push(next);
        }
      }
    }
    return reached;
  }

  /** JVMS 4.9.2: whether some jsr can be reached only from inside the subroutine that it calls. */
  hasRecursiveSubroutine(): boolean {
    const shared = [...this.callers].filter(([, callers]) => callers.length > 1);
    const reached = shared.length > 0 ? this.reachable() : undefined;
    return shared.some(([subroutine, callers]) => {
      // Most callers are cleared by the chain at hand, without a search of their own.
      const suspects = callers.filter((caller) => isInside(reached?.get(caller), subroutine));
      const outside = suspects.length > 0 ? this.reachable(subroutine) : undefined;
      return suspects.some((caller) => !outside?.has(caller));
    });
  }
}

function isInside(call: Call | undefined, subroutine: Block): boolean {
  for (let link = call; link; link = link.outer) if (link.subroutine === subroutine) return true;
  return false;
}

function lastOf({ instructions }: Block): Instruction {
  return instructions[instructions.length - 1] as Instruction;
}
