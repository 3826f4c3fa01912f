/** The real classes that mutants are made from. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { unzipSync } from "fflate";
import { debianJar, jdkHome, onPath } from "../support/environment.js";
import { jdkTool } from "../support/hotspot.js";

export interface Library {
  readonly title: string;
  /** Its share of the mutants. */
  readonly weight: number;
  /** The JAR or folder, for HotSpot's class path. */
  readonly location: string;
  readonly classes: ReadonlyMap<string, Uint8Array>;
  /** The names of the classes to mutate. */
  readonly subjects: readonly string[];
}

const JAR_WEIGHTS = { guava: 5, "commons-lang3": 4, "scala-library": 2, clojure: 2, junit4: 2 };
const SOURCES = fileURLToPath(new URL("./java", import.meta.url));
/** A change to a larger class takes longer to judge and is no more telling. */
const MAX_SUBJECT_BYTES = 24 * 1024;

export const CORPUS_REQUIREMENTS: Record<string, string | undefined> = {
  "JDK 17": jdkHome,
  ecj: onPath("ecj"),
  ...Object.fromEntries(Object.keys(JAR_WEIGHTS).map((name) => [`${name}.jar`, debianJar(name)])),
};

/** Compiles the sample sources into `folder`, which must outlive the corpus. */
export function loadCorpus(folder: string): Library[] {
  const missing = Object.keys(CORPUS_REQUIREMENTS).filter((name) => !CORPUS_REQUIREMENTS[name]);
  if (missing.length > 0) throw new Error(`The corpus needs ${missing.join(", ")}`);
  return [
    ...Object.entries(JAR_WEIGHTS).map(([name, weight]) => fromJar(name, weight)),
    compiled("modern", 4, folder, jdkTool("javac"), ["-g", "-parameters"]),
    compiled("legacy", 2, folder, "ecj", ["-g", "-nowarn", "-source", "1.3", "-target", "1.2"]),
  ];
}

function filesUnder(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(ending));
}

function fromJar(title: string, weight: number): Library {
  const location = debianJar(title) as string;
  const filter = ({ name }: { name: string }) => name.endsWith(".class") && !/^META-INF|module-info/.test(name);
  return library(title, weight, location, Object.entries(unzipSync(readFileSync(location), { filter })));
}

function compiled(title: string, weight: number, folder: string, compiler: string, options: string[]): Library {
  const location = join(folder, title);
  const sources = filesUnder(join(SOURCES, title), ".java").map((path) => join(SOURCES, title, path));
  execFileSync(compiler, [...options, "-d", location, ...sources]);
  const files = filesUnder(location, ".class").map((path): ClassFile => [path, readFileSync(join(location, path))]);
  return library(title, weight, location, files);
}

type ClassFile = [path: string, bytes: Uint8Array];

function library(title: string, weight: number, location: string, files: ClassFile[]): Library {
  const classes = new Map(files.map(([path, bytes]) => [path.slice(0, -".class".length), bytes]));
  const subjects = [...classes].filter(([, bytes]) => bytes.length <= MAX_SUBJECT_BYTES).map(([name]) => name);
  return { title, weight, location, classes, subjects: subjects.sort() };
}
