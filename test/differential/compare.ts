/** Compares Pinhole's verdict on each mutant with HotSpot's: one links exactly when the other accepts. */
import { verify } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { JVM_CRASH } from "../support/hotspot.js";
import { refusalKind } from "./refusal-kind.js";
import type { Trial } from "./trials.js";

export const RESULTS = [
  "both accept",
  "both refuse",
  // HotSpot found an error and Pinhole could not decide. Neither accepts.
  "refused and undecided",
  // HotSpot failed in another class, or crashed, so it said nothing about the mutant.
  "no reference",
  // Only when the RAM is limited, and Pinhole said that it needs more.
  "out of RAM",
  "false acceptance",
  "false rejection",
  // Pinhole threw, or its checker refused its own producer's certificate.
  "internal fault",
] as const;

export type Result = (typeof RESULTS)[number];

export interface Disagreement {
  readonly trial: Trial;
  readonly result: "false acceptance" | "false rejection" | "internal fault";
  /** HotSpot's normalised message for a false acceptance; otherwise our fault code. */
  readonly kind: string;
  readonly message: string;
}

export interface Findings {
  readonly counts: Record<Result, number>;
  readonly disagreements: Disagreement[];
}

export interface Comparison {
  /** Version 51 and later, where there is no fallback to inference. */
  readonly modern: Findings;
  readonly older: Findings;
}

const FIRST_MODERN_VERSION = 51;
const PRODUCER_FAULTS = ["bad-hint", "bad-certificate", "bad-page", "bad-code-region"];

type Judgement = { result: Exclude<Result, Disagreement["result"]> } | Omit<Disagreement, "trial">;
type Options = Parameters<typeof verify>[1];

function judge({ name, bytes, library, refusal }: Trial, options: Options): Judgement {
  const classpath = { find: (wanted: string) => library.classes.get(wanted) };
  let report: ReturnType<typeof verify>;
  try {
    report = verify({ classes: [{ path: `${name}.class`, bytes }], classpath }, options);
  } catch (error) {
    return { result: "internal fault", kind: "exception", message: String((error as Error).stack) };
  }
  const faults = report.units.flatMap((unit) => unit.faults);
  const explain = (fault = faults[0]) => ({ kind: fault?.code ?? "no fault", message: JSON.stringify(fault ?? {}) });
  const producerFault = faults.find(({ code }) => PRODUCER_FAULTS.includes(code));
  if (producerFault) return { result: "internal fault", ...explain(producerFault) };
  if (refusal && (refusal.type === JVM_CRASH || refusal.origin !== name)) return { result: "no reference" };
  if (report.verdict === "accepted") {
    if (!refusal) return { result: "both accept" };
    return { result: "false acceptance", kind: refusalKind(refusal), message: refusal.message };
  }
  const undecided = report.verdict === "undecided";
  if (undecided && options?.ram && faults.every(({ code }) => code === "out-of-ram")) return { result: "out of RAM" };
  if (!refusal) return { result: "false rejection", ...explain() };
  return { result: undecided && !refusal.missingClass ? "refused and undecided" : "both refuse" };
}

function noFindings(): Findings {
  return { counts: Object.fromEntries(RESULTS.map((result) => [result, 0])) as Findings["counts"], disagreements: [] };
}

export function compare(trials: Iterable<Trial>, ram?: number): Comparison {
  const options = { platform: bundledPlatform(), ram };
  const comparison = { modern: noFindings(), older: noFindings() };
  for (const trial of trials) {
    const findings = trial.version >= FIRST_MODERN_VERSION ? comparison.modern : comparison.older;
    const judgement = judge(trial, options);
    findings.counts[judgement.result]++;
    if ("kind" in judgement) findings.disagreements.push({ trial, ...judgement });
  }
  return comparison;
}

export function describeDisagreement({ trial, result, message }: Disagreement): string {
  const { index, library, name, version, changes } = trial;
  return `${result}: mutant ${index}, ${library.title} ${name}, version ${version} (${changes.join(", ")}): ${message}`;
}
