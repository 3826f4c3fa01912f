// The long form of soundness.test.ts, which also mutates compiled programs, and so needs a JDK.
//   npx tsx test/run/soundness.ts RUNS SEED
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { loadInputs } from "../../host/node/index.js";
import { runMutants, SUBJECTS } from "./mutants.js";
import { compilePrograms, PROGRAM_ENTRIES } from "./programs.js";

const [runs = 10_000, seed = 1] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), "pinhole-soundness-"));
compilePrograms(folder);
const { classes } = loadInputs([folder]);
rmSync(folder, { recursive: true });

const programs = [...new Set(PROGRAM_ENTRIES.map((entry) => entry.split(".")[0]))].map((name) => ({
  classes: classes.filter(({ path }) => basename(path).startsWith(name)),
  starts: PROGRAM_ENTRIES.filter((entry) => entry.startsWith(`${name}.`)).map((entry) => ({ entry })),
}));
const tally = runMutants([...SUBJECTS, ...programs], seed, runs);
console.log(tally);
process.exitCode = tally.failures.length > 0 ? 1 : 0;
