// What the benchmarks share: their inputs, timing, and tables.
import { existsSync } from "node:fs";
import { certify, type Input } from "../host/index.js";
import { bundledPlatform, loadInputs } from "../host/node/index.js";

export type Row = readonly (string | number)[];

export interface Table {
  readonly title: string;
  readonly heading: readonly string[];
  readonly rows: readonly Row[];
}

export const platform = bundledPlatform();

export const JARS = {
  Guava: "/usr/share/java/guava.jar",
  "Commons Lang": "/usr/share/java/commons-lang3.jar",
  Scala: "/usr/share/java/scala-library.jar",
  Clojure: "/usr/share/java/clojure.jar",
} as const;

/** These show how much a cost depends on the code. */
export const SMALL_JARS = {
  "Commons CLI": "/usr/share/java/commons-cli.jar",
  "Commons IO": "/usr/share/java/commons-io.jar",
  ASM: "/usr/share/java/asm.jar",
  "JSR 166y": "/usr/share/java/jsr166y.jar",
  "JSR 305": "/usr/share/java/jsr305.jar",
} as const;

export function library(name: keyof typeof JARS | keyof typeof SMALL_JARS): Input {
  const path = { ...JARS, ...SMALL_JARS }[name];
  if (!existsSync(path)) throw new Error(`${path} is missing; docs/benchmarks.md names the Debian packages`);
  return loadInputs([path]);
}

export function certificateFor(input: Input, ram?: number): Uint8Array {
  const { certificate, report } = certify(input, { platform, ram });
  if (certificate === undefined) throw new Error(`a benchmark's input is ${report.verdict}`);
  return certificate;
}

/** The least of several timings, in milliseconds: other work on the machine can only add to one. */
export function bestTime(rounds: number, work: () => unknown): number {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

export function percent(part: number, whole: number): string {
  return `${((100 * part) / whole).toFixed(1)}%`;
}

export function times(value: number, base: number): string {
  return `${(value / base).toFixed(2)}×`;
}

export function markdown({ title, heading, rows }: Table): string {
  const cell = (value: string | number) =>
    typeof value === "number" ? Math.round(value).toLocaleString("en-US") : value;
  const line = (row: Row) => `| ${row.map(cell).join(" | ")} |`;
  return [`### ${title}`, "", line(heading), `|${"---|".repeat(heading.length)}`, ...rows.map(line), ""].join("\n");
}
