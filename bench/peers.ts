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
const PROCESS_ROUNDS = 10;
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

function checkerAlone(): number {
  const input = library("Guava");
  const regions = { code: codeRegion(input, { platform }), certificate: certificateFor(input), platform };
  return bestTime(WARM_ROUNDS, () => {
    if (!runInPlace(regions).receipt) throw new Error("Guava is not accepted");
  });
}

export function peers(): Table[] {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-bench-"));
  const [jdk17, jdk24] = [findJdk((release) => release === 17), findJdk((release) => release >= 24)];
  try {
    const verify = () => execFileSync(process.execPath, ["dist/cli/main.js", "verify", JARS.Guava]);
    const rows: Row[] = [
      ["`pinhole verify`", "whole process", bestTime(PROCESS_ROUNDS, verify)],
      [
        "HotSpot 17 loads and links",
        "whole process",
        jdk17 ? bestTime(PROCESS_ROUNDS, peer(jdk17, "LinkAll", folder)) : "no JDK 17",
      ],
      ["The checker, resident, with the receipt's digest", "warm", checkerAlone()],
      ["`ClassFile.verify`", "warm", jdk24 ? Number(peer(jdk24, "ClassFileVerify", folder)()) : "no JDK 24 or later"],
      [
        "ASM's analyser",
        "warm",
        jdk17 && existsSync(ASM) ? Number(peer(jdk17, "AsmAnalyze", folder, [ASM])()) : "no ASM",
      ],
    ];
    return [{ title: "Time on Guava", heading: ["What", "How", "Milliseconds"], rows }];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
