/** The reference for results and counts: a real JVM that runs code instrumented by ASM. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { RunReport } from "../../host/run/index.js";
import { debianJar, jdkHome } from "../support/environment.js";
import { jdkTool } from "../support/hotspot.js";

export const JVM_REQUIREMENTS = { "JDK 17": jdkHome, "asm-all.jar": debianJar("asm-all") };

export interface JvmJob {
  /** A JAR or a folder. */
  readonly path: string;
  /** `CLASS.METHOD`, which is `main` or has no parameters. */
  readonly entry: string;
  readonly words?: readonly string[];
}

export interface Observed {
  readonly instructions: number;
  /** `returned`, `stopped`, or the class of the exception. */
  readonly ending: string;
  readonly output: string;
}

export function observed({ used, exception, outcome, output }: RunReport): Observed {
  return { instructions: used.instructions ?? 0, ending: exception?.class ?? outcome, output };
}

/** `started` has each instruction that ran, as `CLASS.METHOD DESCRIPTOR@INDEX`. `folder` is for scratch files. */
export function runOnJvm(jobs: readonly JvmJob[], limit: number, folder: string): (Observed & { started: string[] })[] {
  const asm = JVM_REQUIREMENTS["asm-all.jar"] as string;
  const source = fileURLToPath(new URL("./java/Counter.java", import.meta.url));
  execFileSync(jdkTool("javac"), ["-J-XX:TieredStopAtLevel=1", "-cp", asm, "-d", folder, source]);
  const lines = jobs.map(({ path, entry, words = [] }) => [path, ...entry.split(/\.(?=[^.]*$)/), ...words].join("\t"));
  writeFileSync(join(folder, "jobs"), lines.join("\n"));
  // The instrumented code has no frames. Without verification HotSpot still makes the checks of linking.
  const options = [
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-BytecodeVerificationRemote",
    "-Xss900m",
    "-cp",
    asm + delimiter + folder,
  ];
  const printed = execFileSync(jdkTool("java"), [...options, "Counter", join(folder, "jobs"), String(limit)], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe"],
  });
  return printed
    .split("\n")
    .slice(0, -1)
    .map((line) => {
      const [count, ending = "", output = "", started = ""] = line.split("\t");
      const instructions = Math.min(Number(count), limit);
      return { instructions, ending, output: Buffer.from(output, "base64").toString(), started: started.split(" ") };
    });
}
