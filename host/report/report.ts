// The result of verifying, certifying or checking. `--json` prints it as it is, so fields are added and never renamed.
import type { Footprint } from "../check/session.js";

export type Verdict = "accepted" | "rejected" | "undecided";

export interface ListingLine {
  readonly pc: number;
  readonly text: string;
}

export interface FaultReport {
  /** Such as `wrong-type`. docs/faults.md lists them. */
  readonly code: string;
  /** Name and descriptor, such as `debit(S)V`. */
  readonly method?: string;
  /** Such as `balance:S`. */
  readonly field?: string;
  readonly pc?: number;
  readonly sourceFile?: string;
  readonly line?: number;
  readonly message: string;
  /** The instruction at fault and those just before it. */
  readonly listing?: readonly ListingLine[];
  /** For `missing-class`, its name. */
  readonly missingClass?: string;
}

export interface UnitReport {
  readonly name: string;
  /** Of a Java Card package, in hexadecimal. */
  readonly aid?: string;
  readonly verdict: Verdict;
  readonly faults: readonly FaultReport[];
  /** Where the unit came from, if it is not accepted. */
  readonly path?: string;
}

/** What the checker vouches for. The digests are hexadecimal. */
export interface Receipt {
  readonly units: number;
  /** Classes in the code region that the checker relied on and did not judge. */
  readonly classPathClasses: number;
  readonly codeDigest: string;
  readonly platformRoot: string;
  readonly policyDigest: string;
}

export interface Sizes {
  /** For a Java Card package, its load file. */
  readonly classBytes: number;
  readonly certificateBytes: number;
  /** The part of the certificate that holds frames. Known only to the producer. */
  readonly frameBytes?: number;
  /** The parts that hold the compiled policy, and the resource proofs. Known only to the producer. */
  readonly policyBytes?: number;
  readonly proofBytes?: number;
}

export interface Report {
  readonly verdict: Verdict;
  /** Absent for classes. */
  readonly unitKind?: "package";
  readonly units: readonly UnitReport[];
  readonly footprint: Footprint;
  readonly sizes: Sizes;
  /** Present when everything is accepted. */
  readonly receipt?: Receipt;
  readonly notes: readonly string[];
}

export function worstVerdict(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes("rejected")) return "rejected";
  return verdicts.includes("undecided") ? "undecided" : "accepted";
}
