import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { describeWith } from "../support/environment.js";
import { type Comparison, compare, describeDisagreement } from "./compare.js";
import { CORPUS_REQUIREMENTS, loadCorpus } from "./corpus.js";
import { isKnownDifference } from "./known-differences.js";
import { trials } from "./trials.js";

const SEED = 1;
const COUNT = 2000;

describeWith(CORPUS_REQUIREMENTS, "mutants of real classes, against HotSpot", () => {
  let comparison: Comparison;

  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), "pinhole-corpus-"));
    try {
      comparison = compare(trials(loadCorpus(folder), SEED, COUNT));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });

  it("agrees on every mutant of version 51 or later", () => {
    expect(comparison.modern.disagreements.map(describeDisagreement)).toEqual([]);
  });

  it("differs on older versions only in the known ways", () => {
    const unknown = comparison.older.disagreements.filter((disagreement) => !isKnownDifference(disagreement));
    expect(unknown.map(describeDisagreement)).toEqual([]);
  });

  it("has a good share of mutants on each side, old and new", () => {
    for (const { counts } of [comparison.modern, comparison.older]) {
      expect(counts["both accept"]).toBeGreaterThan(COUNT / 20);
      expect(counts["both refuse"]).toBeGreaterThan(COUNT / 20);
      expect(counts["no reference"]).toBeLessThan(COUNT / 50);
    }
  });
});
