// The control flow of a method that meets the static constraints: its blocks, and which locals each still needs.
import { Op } from "../../assembly/format/opcodes.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { decodeAll, fallsThrough, type Instruction, isJsr, isStore, localWidth } from "../classfile/instructions.js";

interface Block {
  readonly instructions: Instruction[];
  /** A jsr leads to its subroutine, and a ret to wherever it might return. */
  readonly successors: Set<Block>;
  readonly handlers: Set<Block>;
  /** Sets of locals, a bit each. */
  reads: bigint;
  writes: bigint;
  live: bigint;
}

export class Flow {
  /** The pcs that a branch, a handler or a ret leads to. */
  readonly targets = new Set<number>();
  readonly rets = new Set<number>();
  private readonly blocks = new Map<number, Block>();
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
    for (const { target } of handlers) this.targets.add(target);
    this.splitIntoBlocks(instructions, new Set(handlers.flatMap(({ start, end }) => [start, end])));

    for (const { start, end, target } of handlers) {
      const handler = this.blocks.get(target);
      for (let block = this.blocks.get(start); block && handler; block = this.after(block)) {
        block.handlers.add(handler);
        if (lastOf(block).next >= end) break;
      }
    }
    this.linkBlocks();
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
        block = { instructions: [], successors: new Set(), handlers: new Set(), reads: 0n, writes: 0n, live: 0n };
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

  private linkBlocks(): void {
    for (const block of this.blocks.values()) {
      const { op, next, targets } = lastOf(block);
      for (const pc of fallsThrough(op) ? [next, ...targets] : targets) {
        const successor = this.blocks.get(pc);
        if (successor === undefined) continue;
        block.successors.add(successor);
        if (isJsr(op)) this.callers.set(successor, this.callers.get(successor)?.concat(block) ?? [block]);
      }
    }
    for (const block of this.blocks.values()) {
      const { op, local } = lastOf(block);
      if (op !== Op.Ret) continue;
      for (const [{ instructions }, callers] of this.callers) {
        // A subroutine that starts by storing its return address elsewhere is not the one that returns here.
        if (instructions[0] && isStore(instructions[0].op) && instructions[0].local !== local) continue;
        for (const caller of callers) block.successors.add(this.after(caller) ?? caller);
      }
    }
  }

  private findLiveLocals(): void {
    const predecessors = new Map<Block, Block[]>([...this.blocks.values()].map((block) => [block, []]));
    for (const block of this.blocks.values()) {
      for (const next of [...block.successors, ...block.handlers]) predecessors.get(next)?.push(block);
    }
    const pending = new Set([...this.blocks.values()].reverse());
    for (const block of pending) {
      pending.delete(block);
      let live = 0n;
      for (const successor of block.successors) live |= successor.live;
      live = block.reads | (live & ~block.writes);
      for (const handler of block.handlers) live |= handler.live;
      if (live === block.live) continue;
      block.live = live;
      for (const predecessor of predecessors.get(block) ?? []) pending.add(predecessor);
    }
  }

  /** The locals that code from this target on may read before it writes them: a character each, "1" if so. */
  liveLocals(pc: number): string {
    return [...(this.blocks.get(pc)?.live ?? 0n).toString(2)].reverse().join("");
  }

  /** The blocks that can be reached without entering `avoided` by a jsr. Every jsr is taken to return. */
  private reachable(avoided?: Block): Set<Block> {
    const reached = new Set([...this.blocks.values()].slice(0, 1));
    for (const block of reached) {
      const { op } = lastOf(block);
      for (const handler of block.handlers) reached.add(handler);
      if (op === Op.Ret) continue;
      for (const next of block.successors) if (!isJsr(op) || next !== avoided) reached.add(next);
      if (isJsr(op)) reached.add(this.after(block) ?? block);
    }
    return reached;
  }

  /** JVMS 4.9.2: whether some jsr can be reached only from inside the subroutine that it calls. */
  hasRecursiveSubroutine(): boolean {
    const shared = [...this.callers].filter(([, callers]) => callers.length > 1);
    const reached = shared.length > 0 ? this.reachable() : undefined;
    return shared.some(([subroutine, callers]) => {
      const outside = this.reachable(subroutine);
      return callers.some((caller) => reached?.has(caller) && !outside.has(caller));
    });
  }
}

function lastOf({ instructions }: Block): Instruction {
  return instructions[instructions.length - 1] as Instruction;
}
