import { join } from "node:path";
import { expect, it } from "vitest";
import { ClassFile } from "../../host/classfile/class-file.js";
import { certify, check, emptyPlatform, type Input, type Report, verify } from "../../host/index.js";
import { bundledPlatform, loadInputs, openClassPath } from "../../host/node/index.js";
import { debianJar, describeWith, jdkHome } from "../support/environment.js";
import { type LinkSurvey, linkJar, linkJavaBase } from "../support/hotspot.js";

const LIBRARIES = ["guava", "commons-lang3", "scala-library", "clojure"];
const platform = bundledPlatform();

const jarOf = (name: string) => debianJar(name) as string;
const load = (name: string) => loadInputs([jarOf(name)]);
const problemsOf = ({ units }: Report) => units.filter(({ verdict }) => verdict !== "accepted").slice(0, 5);

function codeOf({ classes }: Input) {
  return classes.flatMap((entry) => {
    const file = new ClassFile(entry.bytes);
    return file.methods.flatMap((method) => file.code(method) ?? []).map((code) => ({ entry, ...code }));
  });
}

function expectSameClasses({ units }: Report, { linked }: LinkSurvey): void {
  const accepted = units.filter(({ verdict }) => verdict === "accepted").map(({ name }) => name);
  expect(accepted.length).toBeGreaterThan(300);
  expect(accepted.sort()).toEqual([...linked].sort());
}

function expectCheckedInTwoKib(input: Input): void {
  const { report, certificate } = certify(input, { platform });
  expect(problemsOf(report)).toEqual([]);
  const checked = check(input, certificate as Uint8Array, { platform, ram: 2048, resident: [] });
  expect(problemsOf(checked)).toEqual([]);
  expect(checked.receipt).toEqual(report.receipt);
  expect(checked.footprint.ramBytes).toBeLessThanOrEqual(2048);
}

/** Some 300 classes as version 49, whose frames are ignored. Those that use newer features stay as they are, unjudged. */
function lowered(name: string): Input {
  const classpath = openClassPath([jarOf(name)]);
  const all = load(name).classes;
  const sample = all.filter((_, index) => index % Math.floor(all.length / 300) === 0);
  const classes = sample.map(({ path, bytes }) => ({ path, bytes: bytes.with(7, 49) }));
  const tooNew = ["bad-pool-tag", "bad-flags", "bad-pool-reference", "missing-class"];
  const left = new Set(
    verify({ classes, classpath }, { platform })
      .units.filter(({ faults }) => faults.some(({ code }) => tooNew.includes(code)))
      .map(({ path }) => path),
  );
  expect(left.size).toBeLessThan(classes.length / 2);
  return { classes: classes.filter(({ path }) => !left.has(path)), classpath };
}

const requirements = {
  "JDK 17": jdkHome,
  ...Object.fromEntries(LIBRARIES.map((name) => [`${name}.jar`, debianJar(name)])),
};

describeWith(requirements, "real libraries", () => {
  it("accepts the classes of java.base that HotSpot links, which is all of them", () => {
    const input = loadInputs([join(jdkHome as string, "jmods", "java.base.jmod")]);
    const report = verify(input, { platform: emptyPlatform() });
    expect(problemsOf(report)).toEqual([]);
    // jlink generates a few classes, so the running JVM has more than the jmod.
    const { linked, failed } = linkJavaBase();
    const names = new Set(report.units.map(({ name }) => name));
    const inJmod = linked.filter((name) => names.has(name));
    expect(linked.length - inJmod.length).toBeLessThan(20);
    expectSameClasses(report, { linked: inJmod, failed });
  });

  it.each(LIBRARIES)("accepts the classes of %s that HotSpot links, which is all of them", (name) => {
    const report = verify(load(name), { platform });
    expect(problemsOf(report)).toEqual([]);
    expectSameClasses(report, linkJar(jarOf(name)));
  });

  it("checks Commons Lang in 2 KiB, all paged", () => expectCheckedInTwoKib(load("commons-lang3")));

  it("checks the class with Clojure's widest method in 2 KiB, all paged", () => {
    const width = (code: { maxLocals: number; maxStack: number }) => code.maxLocals + code.maxStack;
    const widest = codeOf(load("clojure")).reduce((a, b) => (width(b) > width(a) ? b : a));
    expect(width(widest)).toBeGreaterThan(128);
    expectCheckedInTwoKib({ classes: [widest.entry], classpath: openClassPath([jarOf("clojure")]) });
  });

  it("keeps Guava's frames within 5% of its bytecode, and its certificate within 10% of its classes", () => {
    const input = load("guava");
    const { verdict, sizes } = certify(input, { platform }).report;
    const bytecode = codeOf(input).reduce((sum, { start, end }) => sum + end - start, 0);
    expect(verdict).toBe("accepted");
    expect((sizes.frameBytes as number) / bytecode).toBeLessThanOrEqual(0.05);
    expect(sizes.certificateBytes / sizes.classBytes).toBeLessThanOrEqual(0.1);
  });

  it.each(["commons-lang3", "scala-library"])("infers, reduces and checks the frames of %s as version 49", (name) => {
    const input = lowered(name);
    const { report, certificate } = certify(input, { platform });
    expect(problemsOf(report)).toEqual([]);
    expect(check(input, certificate as Uint8Array, { platform, resident: ["code", "platform"] }).verdict).toBe(
      "accepted",
    );
  });
});
