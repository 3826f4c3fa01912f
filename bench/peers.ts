// Host time on Guava, beside HotSpot, ASM's analyser and ClassFile.verify.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { runInPlace } from "../host/check/session.js";
import { codeRegion } from "../host/index.js";
import { findJdk } from "./jdk.js";
import { bestTime, certificateFor, JARS, library, platform, type Row, type Table } from "./measure.js";

const ASM = "/usr/share/java/asm-all.jar";
const PROCESS_TURNS = 21;
const WARM_TURNS = 5;
/** A warm turn is the best of this many rounds. */
const WARM_ROUNDS = 40;

/** Compiles a peer into `folder`, and returns a function that runs it on Guava and gives what it prints. */
function peer(home: string, main: string, folder: string, libraries: readonly string[] = []): () => string {
  const classpath = [join(folder, main), JARS.Guava, ...libraries].join(delimiter);
  const sources = ["Jar", main].map((name) => `bench/java/${name}.java`);
  execFileSync(join(home, "bin", "javac"), ["-cp", classpath, "-d", join(folder, main), ...sources]);
  return () =>
    execFileSync(join(home, "bin", "java"), ["-cp", classpath, main, JARS.Guava, String(WARM_ROUNDS)], {
      encoding: "utf8",
    });
}

function checkerAlone(): () => number {
  const input = library("Guava");
  const regions = { code: codeRegion(input, { platform }), certificate: certificateFor(input), platform };
  return () =>
    bestTime(WARM_ROUNDS, () => {
      if (!runInPlace(regions).receipt) throw new Error("Guava is not accepted");
    });
}

/** One measurement in milliseconds, or why there is none. */
type Contestant = readonly [what: string, how: string, measure: (() => number) | string];

/** The contestants take turns, so that a slow spell of the machine falls on all of them. */
function inTurns(turns: number, contestants: readonly Contestant[]): Row[] {
  const rounds = Array.from({ length: turns }, () =>
    contestants.map(([, , measure]) => (typeof measure === "string" ? 0 : measure())),
  );
  return contestants.map(([what, how, measure], index) => {
    if (typeof measure === "string") return [what, how, measure, ""];
    const sorted = rounds.map((round) => round[index] ?? 0).sort((a, b) => a - b);
    return [what, how, sorted[0] ?? 0, sorted[turns >> 1] ?? 0];
  });
}

export function peers(): Table[] {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-bench-"));
  const [jdk17, jdk24] = [findJdk((release) => release === 17), findJdk((release) => release >= 24)];
  const timed = (run: () => unknown) => () => bestTime(1, run);
  const selfTimed = (run: () => string) => () => Number(run());
  try {
    const verify = () => execFileSync(process.execPath, ["dist/cli/main.js", "verify", JARS.Guava]);
    const processes = inTurns(PROCESS_TURNS, [
      ["`pinhole verify`", "whole process", timed(verify)],
      ["HotSpot 17 loads and links", "whole process", jdk17 ? timed(peer(jdk17, "LinkAll", folder)) : "no JDK 17"],
      ["Node with nothing to do", "whole process", timed(() => execFileSync(process.execPath, ["-e", ""]))],
    ]);
    const warm = inTurns(WARM_TURNS, [
      ["The checker, resident, with the receipt's digest", "warm", checkerAlone()],
      ["`ClassFile.verify`", "warm", jdk24 ? selfTimed(peer(jdk24, "ClassFileVerify", folder)) : "no JDK 24 or later"],
      [
        "ASM's analyser",
        "warm",
        jdk17 && existsSync(ASM) ? selfTimed(peer(jdk17, "AsmAnalyze", folder, [ASM])) : "no ASM",
      ],
    ]);
    return [
      { title: "Time on Guava", heading: ["What", "How", "Best, ms", "Median, ms"], rows: [...processes, ...warm] },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
