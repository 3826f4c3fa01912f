/** The reference for verdicts: a real HotSpot 17 that defines and links classes, and never runs them. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ClassEntry } from "../../host/load/classes.js";
import { ByteWriter, modifiedUtf8 } from "./assembler/bytes.js";
import { jdkHome } from "./environment.js";

/** Linked in a class loader of its own. Each entry's path is its class's name plus `.class`. */
export interface LinkCase {
  readonly classes: readonly ClassEntry[];
  /** Classes that may be used and are not judged. */
  readonly library?: readonly ClassEntry[];
  /** JARs and folders, searched last. */
  readonly classpath?: readonly string[];
}

export interface LinkError {
  /** A simple name such as `VerifyError`, or `JVM_CRASH`. */
  readonly type: string;
  readonly message: string;
  /** The class that failed: this one, or another that it caused to load or link. */
  readonly origin: string;
  readonly missingClass: boolean;
}

export interface LinkOutcome {
  readonly name: string;
  /** Absent when the class linked. */
  readonly error?: LinkError;
}

export interface LinkSurvey {
  readonly linked: readonly string[];
  readonly failed: readonly Required<LinkOutcome>[];
}

/** The error type for every class of a case on which the JVM died or hung. */
export const JVM_CRASH = "JvmCrash";

const ORACLE_SOURCE = fileURLToPath(new URL("./java/Oracle.java", import.meta.url));
const JVM_OPTIONS = [
  "--add-opens=java.base/java.lang.invoke=ALL-UNNAMED",
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  "-XX:-CreateCoredumpOnCrash",
];

/** The path of a program of the JDK 17. */
export function jdkTool(name: string): string {
  if (!jdkHome) throw new Error(`${name} needs a JDK 17`);
  return join(jdkHome, "bin", name);
}

export const classNameOf = (entry: ClassEntry): string => entry.path.replace(/\.class$/, "");

/** For each case, an outcome per class. One JVM serves them all, and another takes over if it dies. */
export function linkCases(cases: readonly LinkCase[]): LinkOutcome[][] {
  const outcomes: LinkOutcome[][] = [];
  while (outcomes.length < cases.length) {
    const { lines, log } = runOracle([], ["cases"], encodeCases(cases.slice(outcomes.length)));
    for (const line of lines) outcomes.push(line);
    const fatal = cases[outcomes.length];
    if (fatal) outcomes.push(fatal.classes.map((entry) => crashed(classNameOf(entry), log)));
  }
  return outcomes;
}

/** Links every class of a JAR, but for `module-info` and those under `META-INF`. */
export function linkJar(jar: string, classpath: readonly string[] = []): LinkSurvey {
  return survey([], ["jar", jar, ...classpath]);
}

/** Links every class of java.base with verification on, which it is not for boot classes by default. */
export function linkJavaBase(): LinkSurvey {
  return survey(["-Xverify:all", "-Xshare:off"], ["base"]);
}

function crashed(name: string, message: string): LinkOutcome {
  return { name, error: { type: JVM_CRASH, message, origin: name, missingClass: false } };
}

function survey(jvmOptions: string[], args: string[]): LinkSurvey {
  const { lines, log } = runOracle(jvmOptions, args);
  const [outcomes] = lines;
  if (!outcomes) throw new Error(`The oracle gave no answer:\n${log}`);
  return {
    linked: outcomes.filter(({ error }) => !error).map(({ name }) => name),
    failed: outcomes.flatMap(({ name, error }) => (error ? [{ name, error }] : [])),
  };
}

function encodeCases(cases: readonly LinkCase[]): Uint8Array {
  const out = new ByteWriter().u4(cases.length);
  const writeText = (text: string) => {
    const bytes = modifiedUtf8(text);
    return out.u2(bytes.length).raw(bytes);
  };
  for (const { classes, library = [], classpath = [] } of cases) {
    for (const entries of [classes, library]) {
      out.u4(entries.length);
      for (const entry of entries) writeText(classNameOf(entry)).u4(entry.bytes.length).raw(entry.bytes);
    }
    out.u4(classpath.length);
    for (const path of classpath) writeText(path);
  }
  return out.finish();
}

function runOracle(jvmOptions: string[], args: string[], input?: Uint8Array): { lines: LinkOutcome[][]; log: string } {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-oracle-"));
  try {
    const inputFile = join(folder, "cases");
    const outputFile = join(folder, "outcomes");
    if (input) writeFileSync(inputFile, input);
    const options = [...JVM_OPTIONS, `-XX:ErrorFile=${join(folder, "crash.log")}`, ...jvmOptions];
    const command = [...options, ORACLE_SOURCE, outputFile, ...args, ...(input ? [inputFile] : [])];
    const run = spawnSync(jdkTool("java"), command, { encoding: "utf8" });
    const log = `${run.error ?? ""}${run.stdout ?? ""}${run.stderr ?? ""}`;
    // An uncaught exception is the oracle's own failure and no answer about a case.
    if (!existsSync(outputFile) || run.stderr.includes('Exception in thread "main"')) {
      throw new Error(`The oracle failed:\n${log}`);
    }
    const completeLines = readFileSync(outputFile, "utf8").split("\n").slice(0, -1);
    return { lines: completeLines.map((line) => JSON.parse(line)), log };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
