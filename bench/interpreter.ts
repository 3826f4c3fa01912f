// The interpreter's speed beside `java -Xint`, and what metering costs. Needs a JDK, and a built package.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findJdk } from "./jdk.js";
import { percent, type Table } from "./measure.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface WorkloadFigures {
  readonly name: string;
  /** The best round of each. */
  readonly jvmMs: number;
  readonly meteredMs: number;
  readonly unmeteredMs: number;
}

export interface InterpreterFigures {
  readonly workloads: readonly WorkloadFigures[];
  /** The metered interpreter's speed as a share of `java -Xint`'s: the geometric mean, and the worst workload's. */
  readonly speed: number;
  readonly worstSpeed: number;
  /** The time that metering adds, as a share: the geometric mean. */
  readonly meteringOverhead: number;
}

/** The product always counts, so the baseline is a copy of it with the counting cut out. */
const METERING: Readonly<Record<string, readonly RegExp[]>> = {
  "host/run/execute.js": [
    /fuel = \(fuel - step\.weight\) \| 0;\s*if \(fuel < 0\)\s*break;/,
    /meter\.charge\(instructions, budget.*/,
  ],
  "host/run/thread.js": [
    /this\.meter\.charge\(.*/,
    /this\.meter\.release\(.*/,
    /method\.account\.calls\+\+;\s*this\.meter\.payer = .*/,
    /if \(payer\)\s*this\.meter\.payer = .*/,
  ],
  "host/run/translate.js": [/fuel = \(fuel - \$\{path\.spent\}\) \| 0;/, /shortOfFuel, /],
  "host/run/heap.js": [/if \(!this\.free\)\s*this\.charge\(bytes\);/],
};

function copyWithoutMetering(folder: string): void {
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const name of ["data", "node_modules"]) symlinkSync(join(ROOT, name), join(folder, name), "junction");
  for (const [name, statements] of Object.entries(METERING)) {
    const path = join(folder, "dist", name);
    let source = readFileSync(path, "utf8");
    for (const statement of statements) {
      if (!statement.test(source)) throw new Error(`${name} no longer has ${statement}`);
      source = source.replace(statement, "");
    }
    writeFileSync(path, source);
  }
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** `javaHome` is a JDK's. Each program is started `launches` times, in turn, so that a busy machine slows all alike. */
function measureInterpreter(javaHome: string, launches = 3): InterpreterFigures {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-bench-"));
  try {
    const classes = join(folder, "classes");
    execFileSync(join(javaHome, "bin", "javac"), ["-d", classes, join(ROOT, "bench/java/Workloads.java")]);
    copyWithoutMetering(folder);
    const pinhole = (root: string) => [
      join(root, "dist/host/cli/main.js"),
      "run",
      classes,
      "--entry",
      "Workloads.main",
    ];
    const commands = [
      [join(javaHome, "bin", "java"), ["-Xint", "-cp", classes, "Workloads"]],
      [process.execPath, pinhole(ROOT)],
      [process.execPath, pinhole(folder)],
    ] as const;
    const best = new Map<string, { result: string; ms: number[] }>();
    for (let launch = 0; launch < launches; launch++) {
      for (const [index, [program, args]] of commands.entries()) {
        const printed = execFileSync(program, args, { encoding: "utf8" });
        for (const [, name = "", result = "", nanoseconds] of printed.matchAll(/^(\w+) (-?\d+) (\d+)$/gm)) {
          const entry = best.get(name) ?? { result, ms: [] };
          if (entry.result !== result) throw new Error(`${name} gave ${result}, and ${entry.result} on the JVM`);
          entry.ms[index] = Math.min(entry.ms[index] ?? Infinity, Number(nanoseconds) / 1e6);
          best.set(name, entry);
        }
      }
    }
    const workloads = [...best].map(([name, { ms }]) => {
      const [jvmMs = Number.NaN, meteredMs = Number.NaN, unmeteredMs = Number.NaN] = ms;
      return { name, jvmMs, meteredMs, unmeteredMs };
    });
    const speeds = workloads.map(({ jvmMs, meteredMs }) => jvmMs / meteredMs);
    const slowdowns = workloads.map(({ meteredMs, unmeteredMs }) => meteredMs / unmeteredMs);
    return {
      workloads,
      speed: geometricMean(speeds),
      worstSpeed: Math.min(...speeds),
      meteringOverhead: geometricMean(slowdowns) - 1,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function interpreter(): Table[] {
  const javaHome = findJdk((release) => release === 17);
  if (javaHome === undefined) throw new Error("there is no JDK 17");
  const { workloads, speed, worstSpeed, meteringOverhead } = measureInterpreter(javaHome);
  const rows = workloads.map(({ name, jvmMs, meteredMs, unmeteredMs }) => [
    name,
    ...[jvmMs, meteredMs, unmeteredMs].map((ms) => ms.toFixed(3)),
  ]);
  const summary = [speed.toFixed(2), worstSpeed.toFixed(2), percent(meteringOverhead, 1)];
  return [
    { title: "The interpreter", heading: ["Workload", "`java -Xint`, ms", "Metered, ms", "Unmetered, ms"], rows },
    {
      title: "The interpreter's speed, as a share of `java -Xint`'s",
      heading: ["Geometric mean", "Worst workload", "Metering adds"],
      rows: [summary],
    },
  ];
}
