import type { Disagreement } from "./compare.js";

export interface KnownDifference {
  readonly result: "false acceptance" | "false rejection";
  /** As `run.ts` prints it: HotSpot's normalised message for an acceptance, our fault code for a rejection. */
  readonly kind: string;
  /** Why the difference is safe. */
  readonly reason: string;
}

/** The ways in which Pinhole may differ from HotSpot on classes older than version 51. */
export const KNOWN_DIFFERENCES: readonly KnownDifference[] = [];

export function isKnownDifference({ result, kind }: Disagreement): boolean {
  return KNOWN_DIFFERENCES.some((known) => known.result === result && known.kind === kind);
}
