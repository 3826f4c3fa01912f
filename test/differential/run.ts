/**
 * The long differential run. It exits 1 on any disagreement that known-differences.ts does not list.
 *
 *   npx tsx test/differential/run.ts [--count 100000] [--seed 1] [--ram BYTES] [--out DIR]
 *
 * `--out` saves each disagreeing mutant as SEED-INDEX.class, beside a note with both verdicts and its class path.
 */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type Comparison, compare, type Disagreement, describeDisagreement, RESULTS } from "./compare.js";
import { loadCorpus } from "./corpus.js";
import { isKnownDifference, knownDifference } from "./known-differences.js";
import { type Trial, trials } from "./trials.js";

function wholeNumber(option: string, text: string): number {
  if (!/^\d+$/.test(text)) throw new Error(`--${option} takes a whole number, not "${text}"`);
  return Number(text);
}

function* withProgress(all: Iterable<Trial>, count: number): Generator<Trial> {
  for (const trial of all) {
    yield trial;
    if ((trial.index + 1) % 5000 === 0) console.error(`${trial.index + 1} of ${count}`);
  }
}

function printCounts({ modern, older }: Comparison): void {
  const row = (title: string, ...cells: unknown[]) =>
    console.log(title.padEnd(24) + cells.map((cell) => String(cell).padStart(14)).join(""));
  row("", "version >= 51", "older");
  for (const result of RESULTS) row(result, modern.counts[result], older.counts[result]);
}

function printKinds(title: string, disagreements: readonly Disagreement[]): void {
  if (disagreements.length === 0) return;
  const groups = new Map<string, Disagreement[]>();
  for (const disagreement of disagreements) {
    const key = `${disagreement.result}: ${knownDifference(disagreement)?.title ?? disagreement.kind}`;
    groups.set(key, [...(groups.get(key) ?? []), disagreement]);
  }
  console.log(`\n${title}`);
  for (const [key, group] of [...groups].sort(([, a], [, b]) => b.length - a.length)) {
    const examples = group.slice(0, 3).map(({ trial }) => trial.index);
    console.log(`${String(group.length).padStart(7)}  ${key}  (mutants ${examples.join(", ")})`);
  }
}

function save(folder: string, seed: number, disagreement: Disagreement): void {
  const { index, bytes, library } = disagreement.trial;
  const stem = join(folder, `${seed}-${index}`);
  writeFileSync(`${stem}.class`, bytes);
  writeFileSync(`${stem}.txt`, `${describeDisagreement(disagreement)}\nclass path: ${library.location}\n`);
}

const { values } = parseArgs({
  options: { count: { type: "string" }, seed: { type: "string" }, ram: { type: "string" }, out: { type: "string" } },
});
const count = wholeNumber("count", values.count ?? "100000");
const seed = wholeNumber("seed", values.seed ?? "1");
const ram = values.ram === undefined ? undefined : wholeNumber("ram", values.ram);
// The compiled samples are the class path of some saved mutants, so they are kept with them.
const folder = values.out ?? mkdtempSync(join(tmpdir(), "pinhole-corpus-"));
mkdirSync(folder, { recursive: true });

try {
  const comparison = compare(withProgress(trials(loadCorpus(folder), seed, count), count), ram);
  const modern = comparison.modern.disagreements;
  const older = comparison.older.disagreements;
  const unlisted = older.filter((disagreement) => !isKnownDifference(disagreement));
  printCounts(comparison);
  printKinds("Version 51 and later", modern);
  printKinds("Older versions, not listed", unlisted);
  printKinds("Older versions, known", older.filter(isKnownDifference));
  if (values.out) for (const disagreement of [...modern, ...older]) save(folder, seed, disagreement);
  process.exitCode = modern.length + unlisted.length > 0 ? 1 : 0;
} finally {
  if (!values.out) rmSync(folder, { recursive: true, force: true });
}
