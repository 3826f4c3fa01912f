/** Runs mutants that the checker accepts. A type fault, or any other crash, shows a bug in it or in the interpreter. */
import { type ClassEntry, classPathOf, InputError, verify } from "../../host/index.js";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { run } from "../../host/run/index.js";
import { EXAMPLES } from "../cli/pinhole.js";
import { mutate, Random } from "../support/mutate/index.js";
import { RARE_CLASSES, RARE_ENTRIES } from "./assembled.js";

export interface Subject {
  readonly classes: readonly ClassEntry[];
  readonly starts: readonly { readonly entry: string; readonly args?: readonly unknown[] }[];
}

export const SUBJECTS: readonly Subject[] = [
  {
    classes: loadInputs([EXAMPLES]).classes.filter(({ path }) => /Purse|Sensor|Sessions/.test(path)),
    starts: [
      { entry: "demo/Sessions.pay", args: [100, [1, 2, 3, 4], 30] },
      { entry: "demo/Sessions.pay", args: [100, [1, 2, 3, 5], 30] },
      { entry: "demo/Sessions.summarise", args: [[5, -3, 8, 1, 1, 2, 3, 5, 8, 13]] },
    ],
  },
  { classes: RARE_CLASSES, starts: RARE_ENTRIES.map((entry) => ({ entry })) },
];

const RUNS_PER_MUTANT = 3;
const policy = parsePolicy("defaults = { instructions = 10000, heap = 1000000 }");

/** Goes on until `wanted` runs have started. */
export function runMutants(subjects: readonly Subject[], seed: number, wanted: number) {
  const platform = bundledPlatform();
  const tally = { mutants: 0, accepted: 0, runs: 0, failures: [] as string[] };
  while (tally.runs < wanted) {
    const random = new Random(seed, tally.mutants++);
    const { classes, starts } = random.pick(subjects);
    const original = random.weighted(classes.map((entry) => ({ entry, weight: entry.bytes.length }))).entry;
    const { bytes, changes } = mutate(original.bytes, random);
    const mutant = { ...original, bytes };
    const others = classes.filter((entry) => entry !== original);
    if (verify({ classes: [mutant], classpath: classPathOf(others) }, { platform }).verdict !== "accepted") continue;
    tally.accepted++;
    const first = random.below(starts.length);
    for (let turn = 0; turn < Math.min(RUNS_PER_MUTANT, starts.length); turn++) {
      const start = starts[(first + turn) % starts.length];
      try {
        const hotLaps = random.pick([0, Infinity]);
        if (run({ classes: [mutant, ...others] }, { platform, policy, hotLaps, ...start }).outcome !== "refused")
          tally.runs++;
      } catch (error) {
        // A mutation can rename or retype the entry.
        if (error instanceof InputError) continue;
        tally.failures.push(`mutant ${tally.mutants - 1} of ${original.path} (${changes}): ${(error as Error).stack}`);
      }
    }
  }
  return tally;
}
