// What the stages of inference share while they work on one method.
import type { RawFault } from "../check/instance.js";
import type { Contract, Goal } from "./contract.js";
import type { Solver } from "./linear-program.js";
import type { MethodInfo } from "./methods.js";
import { NoBound } from "./no-bound.js";
import type { Oracle, ProofTracer } from "./tracer.js";

export class Workshop {
  constructor(
    private readonly tracer: ProofTracer,
    readonly solver: Solver,
    private readonly explain: (fault: RawFault) => string,
    /** In the clock of `performance.now`. */
    private readonly deadline: number,
  ) {}

  /** Throws once there are none. */
  get secondsLeft(): number {
    const left = (this.deadline - performance.now()) / 1000;
    if (left <= 0) throw new NoBound("the time limit for one method was reached");
    return left;
  }

  requireTime(): void {
    void this.secondsLeft;
  }

  /** Sweeps a method as the checker will, and returns its effects. */
  trace(contract: Contract, oracle: Oracle): number {
    this.requireTime();
    const { effects, fault } = this.tracer.traceContract(contract, oracle);
    if (fault) throw new NoBound(this.explain(fault), fault.pc < 0 ? undefined : fault.pc);
    return effects;
  }
}

/** A method with one goal, and its callees' contracts for that goal by address, the most demanding first. */
export interface Task {
  readonly workshop: Workshop;
  readonly method: MethodInfo;
  readonly goal: Goal;
  readonly callees: ReadonlyMap<number, readonly Contract[]>;
}
