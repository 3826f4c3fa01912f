// The result of a run. `--json` prints it as it is, so fields are added and never renamed.
import type { Report } from "../report/report.js";
import type { Json } from "./convert.js";

/**
 * `refused`: nothing ran. `stopped`: the policy ended the run. `threw`: an exception left the entry point.
 * `exited`: the applet called `System.exit`.
 */
export type Outcome = "refused" | "stopped" | "returned" | "threw" | "exited";

export interface ExceptionReport {
  readonly class: string;
  readonly message: string | null;
  /** Where it was last thrown, such as `demo/Purse.debit(S)V`. */
  readonly method?: string;
  readonly pc?: number;
  readonly line?: number;
  readonly cause?: ExceptionReport;
}

export interface MethodUse {
  readonly method: string;
  readonly calls: number;
  /** By resource, stack aside. A method is charged for the platform methods that it calls. */
  readonly used: Readonly<Record<string, number>>;
}

export interface RunReport extends Report {
  readonly outcome: Outcome;
  readonly entry?: string;
  /** Null unless the entry returned a value. */
  readonly result: Json;
  readonly exception?: ExceptionReport;
  readonly exitStatus?: number;
  /** Why the policy ended the run. The same is a fault of the unit whose code was running. */
  readonly stop?: { readonly code: string; readonly resource?: string; readonly message: string };
  /** By resource. `stack` is the peak. */
  readonly used: Readonly<Record<string, number>>;
  /** Null where there is no limit. */
  readonly allowed: Readonly<Record<string, number | null>>;
  /** A proved bound's value for these arguments, or null. */
  readonly bound: Readonly<Record<string, number | null>>;
  /** The resources whose bounds were reserved, and which were therefore counted and not enforced. */
  readonly reserved: readonly string[];
  /** For each booked resource. */
  readonly granted: Readonly<Record<string, number>>;
  /** The dearest first. */
  readonly methods: readonly MethodUse[];
  /** What was written to `System.out` and `System.err`, unless `onOutput` took it. */
  readonly output: string;
  readonly errorOutput: string;
}
