/** The Java programs that the interpreter is tried on. Each `public static void` method without parameters is a case. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { jdkTool } from "../support/hotspot.js";

const FOLDER = fileURLToPath(new URL("./java/programs", import.meta.url));
const SOURCES = readdirSync(FOLDER).map((name) => join(FOLDER, name));

export const PROGRAM_ENTRIES = SOURCES.flatMap((path) =>
  [...readFileSync(path, "utf8").matchAll(/^ {4}public static void (\w+)\(\)/gm)].map(
    ([, name]) => `${basename(path, ".java")}.${name}`,
  ),
);

export function compilePrograms(output: string): void {
  execFileSync(jdkTool("javac"), ["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-d", output, ...SOURCES]);
}
