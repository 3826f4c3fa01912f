import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { className } from "../../host/load/class-name.js";
import { readClasses } from "../../host/load/input.js";
import { loadInputs, openClassPath, readInputFile } from "../../host/node/files.js";
import { debianJar, describeWith, jdkHome } from "../support/environment.js";
import { temporaryFolder } from "./fixtures.js";

const EXAMPLES = fileURLToPath(new URL("../../examples/classes", import.meta.url));
const home = jdkHome ?? "";
const javaBase = join(home, "jmods", "java.base.jmod");
const guava = debianJar("guava") ?? "";

function runTool(tool: string, ...args: string[]): string {
  return execFileSync(join(home, "bin", tool), args, { encoding: "utf8", maxBuffer: 1 << 26, stdio: "pipe" });
}

function classNamesListedBy(tool: string, file: string): string[] {
  const lines = runTool(tool, "list", file).split(/\s+/);
  const files = lines.filter((line) => line.endsWith(".class") && !line.endsWith("module-info.class"));
  return files.map((name) => name.replace(/^classes\/|\.class$/g, "")).sort();
}

const classNamesIn = (path: string) => loadInputs([path]).classes.map(({ bytes }) => className(bytes));

describeWith({ "JDK 17": jdkHome, jmods: existsSync(javaBase) }, "what the JDK's tools write", () => {
  it.each([[[]], [["--no-compress"]]])("reads a multi-release JAR made with %j", (flags) => {
    const file = join(temporaryFolder(), "demo.jar");
    const versioned = ["--release", "11", "-C", EXAMPLES, "demo/Tlv.class"];
    runTool("jar", "--create", "--file", file, ...flags, "-C", EXAMPLES, ".", ...versioned);
    const { classes, notes } = loadInputs([file]);
    expect(notes).toEqual([]);
    expect(classes.filter(({ release }) => release === 11)).toHaveLength(1);
    expect(classes).toHaveLength(loadInputs([EXAMPLES]).classes.length + 1);
    for (const { bytes } of classes) expect(bytes).toEqual(readInputFile(join(EXAMPLES, `${className(bytes)}.class`)));
  });

  it("finds the classes that jmod lists", () => {
    expect(classNamesIn(javaBase).sort()).toEqual(classNamesListedBy("jmod", javaBase));
  });

  it("finds the classes that jimage lists", () => {
    expect(classNamesIn(home).sort()).toEqual(classNamesListedBy("jimage", join(home, "lib", "modules")));
  });

  it("searches a JDK home and a jmod", () => {
    const fromImage = openClassPath([home]).find("java/util/Map$Entry");
    expect(fromImage).toBeDefined();
    expect(fromImage).toEqual(openClassPath([javaBase]).find("java/util/Map$Entry"));
  });
});

describeWith({ "libguava-java": guava }, "Guava", () => {
  it("reads the same with either inflater", () => {
    const portable = readClasses(guava, readInputFile(guava)).classes;
    const native = loadInputs([guava]).classes;
    expect(native.length).toBeGreaterThan(1000);
    expect(
      Buffer.concat(portable.map(({ bytes }) => bytes)).equals(Buffer.concat(native.map(({ bytes }) => bytes))),
    ).toBe(true);
    for (const { path, bytes } of native) expect(path).toBe(`${guava}!/${className(bytes)}.class`);
  });
});
