import { accessSync, constants, existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, it } from "vitest";

const DEBIAN_JVMS = "/usr/lib/jvm";
const DEBIAN_JARS = "/usr/share/java";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of a program on PATH. */
export function onPath(tool: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => folder !== "")
    .map((folder) => join(folder, tool))
    .find(isExecutable);
}

/** The path of a JAR that a Debian package installs. The `.jar` ending is optional. */
export function debianJar(name: string): string | undefined {
  const path = join(DEBIAN_JARS, name.endsWith(".jar") ? name : `${name}.jar`);
  return existsSync(path) ? path : undefined;
}

function isJdk17(home: string): boolean {
  const release = join(home, "release");
  if (!isExecutable(join(home, "bin", "javac")) || !existsSync(release)) return false;
  return /^JAVA_VERSION="17\b/m.test(readFileSync(release, "utf8"));
}

function candidateHomes(): string[] {
  const installed = existsSync(DEBIAN_JVMS) ? readdirSync(DEBIAN_JVMS) : [];
  const java = onPath("java");
  return [
    ...(process.env.JAVA_HOME ? [process.env.JAVA_HOME] : []),
    ...installed.filter((name) => name.startsWith("java-17-openjdk-")).map((name) => join(DEBIAN_JVMS, name)),
    ...(java ? [dirname(dirname(realpathSync(java)))] : []),
  ];
}

/** The home of a JDK 17, whose HotSpot is the reference for verdicts. */
export const jdkHome: string | undefined = candidateHomes().find(isJdk17);

/**
 * Runs a suite when every requirement is truthy. Otherwise reports one skipped test that names what is missing,
 * or one failure under `PINHOLE_NO_SKIPS=1`. The body is then never called, so it may rely on the requirements.
 */
export function describeWith(requirements: Record<string, unknown>, title: string, body: () => void): void {
  const missing = Object.keys(requirements).filter((name) => !requirements[name]);
  if (missing.length === 0) {
    describe(title, body);
    return;
  }
  const needs = `needs ${missing.join(", ")}`;
  describe(title, () => {
    it(needs, (context) => {
      if (process.env.PINHOLE_NO_SKIPS === "1") throw new Error(`"${title}" ${needs}, and PINHOLE_NO_SKIPS=1`);
      console.warn(`Skipped "${title}": ${needs}`);
      context.skip(needs);
    });
  });
}
