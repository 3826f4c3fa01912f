// What the operations need of a job. They are written once against this, in process and on a device.
import type { Job } from "../card/jobs.js";
import type { Outcome } from "../check/session.js";
import type { Inspection } from "../inspect/inspect.js";
import type { Input, Options } from "../operations.js";
import type { Report } from "../report/report.js";

/** A certificate, and what the checker said of it with every region resident. */
export interface Draft {
  readonly written: { readonly bytes: Uint8Array; readonly frameBytes: number };
  readonly outcome: Outcome;
}

/** The work of one session: a code region, and the means to certify it and to explain the checker's answer. */
export interface Task {
  readonly job: Job;
  readonly code: Uint8Array;
  /** With every frame, judged in a roomy arena. For bad code, the best attempt. */
  draft(): Draft;
  /** Judged in an arena of `ram` bytes, and as small as the job can make it unless `keepFrames`. */
  draftFor(ram: number, keepFrames: boolean): Draft;
  report(certificate: Uint8Array, outcome: Outcome): Report;
}

export interface JobDriver {
  readonly job: Job;
  /** The one session that a certificate is for. */
  task(input: Input, options: Options): Task;
  /** All the sessions that it takes to judge the input. */
  tasks(input: Input, options: Options): Iterable<Task>;
  /** One report for those sessions. */
  merge(reports: readonly Report[]): Report;
  inspect(input: Input, options: Options & { only?: string }, certificate?: Uint8Array): Inspection;
}
