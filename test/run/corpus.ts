// Runs every JAR under some folders from its manifest's main class, here and on a JVM, and compares them.
//   npx tsx test/run/corpus.ts FOLDER…
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { strFromU8, unzipSync } from "fflate";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { run } from "../../host/run/index.js";
import { type JvmJob, observed, runOnJvm } from "./jvm.js";

const LIMIT = 1_000_000;
/** Termination benchmarks take their numbers from the count and the lengths of the words. */
const WORDS = [[], ["abc", "de", "fghij"], Array.from({ length: 24 }, (_, index) => "x".repeat((index * 7 + 4) % 9))];

function jobsUnder(folder: string): JvmJob[] {
  const jars = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".jar"));
  return jars.sort().flatMap((name) => {
    const path = join(folder, name);
    const manifest = strFromU8(unzipSync(readFileSync(path))["META-INF/MANIFEST.MF"] ?? new Uint8Array());
    const main = /^Main-Class: *(\S+)/m.exec(manifest.replace(/\r?\n /g, ""))?.[1];
    return WORDS.map((words) => ({ path, entry: `${main}.main`, words }));
  });
}

const jobs = process.argv.slice(2).flatMap(jobsUnder);
const scratch = mkdtempSync(join(tmpdir(), "pinhole-corpus-"));
const expected = runOnJvm(jobs, LIMIT, scratch);
rmSync(scratch, { recursive: true });

const policy = parsePolicy(`defaults = { instructions = ${LIMIT}, stack = ${LIMIT} }`);
const tally = new Map<string, number>();
for (const [index, { path, entry, words }] of jobs.entries()) {
  const descriptor = "([Ljava/lang/String;)V";
  const report = run(loadInputs([path]), { platform: bundledPlatform(), entry: entry + descriptor, words, policy });
  const { started: _, ...wanted } = expected[index];
  const isSame = isDeepStrictEqual(observed(report), wanted);
  // The JVM is held only to the limit on instructions.
  const otherLimit = !isSame && report.stop?.resource !== "instructions" && report.stop?.resource;
  const kind = otherLimit ? `stopped by ${otherLimit}` : `${report.outcome}, ${isSame ? "as" : "NOT as"} on the JVM`;
  tally.set(kind, (tally.get(kind) ?? 0) + 1);
  if (isSame || otherLimit) continue;
  const faults = report.units.flatMap((unit) => unit.faults.map(({ message }) => message));
  console.log(path, words?.length, observed(report), wanted, faults);
  process.exitCode = 1;
}
console.log(`${jobs.length / WORDS.length} programs, ${jobs.length} runs`, tally);
