import { describe, expect, it } from "vitest";
import { ClassFile } from "../../host/classfile/class-file.js";
import type { ClassEntry } from "../../host/load/classes.js";
import { bundledPlatform } from "../../host/node/platforms.js";
import { verify } from "../../host/operations.js";
import { diagnose, repair } from "../../host/repair/repair.js";
import { inClass, inMethod } from "../rules/cases/case.js";
import { buildCase, RULE_CASES } from "../rules/cases/index.js";
import { assemble } from "../support/assembler/index.js";
import { describeWith, jdkHome } from "../support/environment.js";
import { linkCases } from "../support/hotspot.js";
import { BEYOND_REPAIR, BRANCH, meeting, REPAIRABLE } from "./damage.js";

const options = { platform: bundledPlatform() };
const inputOf = (source: string) => ({ classes: assemble(source) });
const diagnosisOf = (source: string) => diagnose(inputOf(source), options, verify(inputOf(source), options)).units[0];
const applied = (classes: readonly ClassEntry[], changed: ReadonlyMap<string, Uint8Array>) =>
  classes.map(({ path, bytes }) => ({ path, bytes: changed.get(path) ?? bytes }));

function codeOf(bytes: Uint8Array | undefined, index = 0) {
  const file = new ClassFile(bytes ?? new Uint8Array());
  const code = file.code(file.methods[index] ?? expect.unreachable()) ?? expect.unreachable();
  return { instructions: [...file.bytes.subarray(code.start, code.end)], handlers: file.handlers(code) };
}

describe("frame damage", () => {
  it.each(REPAIRABLE)("names and repairs $name", ({ source, cause }) => {
    expect(diagnosisOf(source)).toMatchObject({ verdict: "rejected", repairable: true, cause: { kind: cause } });
    const input = inputOf(source);
    const { report, changed } = repair(input, options);
    expect(report).toMatchObject({ verdict: "accepted", repaired: [{ name: "T", cause: { kind: cause } }] });
    if (cause !== "unreachable-code") expect(codeOf(changed.get("T.class"))).toEqual(codeOf(input.classes[0]?.bytes));
  });

  it.each(BEYOND_REPAIR)("reports and leaves $name", ({ source, cause, fault }) => {
    const diagnosis = diagnosisOf(source);
    expect([diagnosis?.repairable, diagnosis?.cause?.kind]).toEqual([false, cause]);
    const { report, changed } = repair(inputOf(source), options);
    expect([changed.size, report.verdict, report.units[0]?.faults[0]?.code]).toEqual([0, "rejected", fault]);
  });

  it("blanks unreachable code, and cuts it out of the handlers", () => {
    const { report, changed } = repair(inputOf(REPAIRABLE.at(-1)?.source ?? ""), options);
    expect(report.repaired[0]?.blanked).toMatchObject([
      { start: 3, end: 5 },
      { start: 9, end: 10 },
    ]);
    const { instructions, handlers } = codeOf(changed.get("T.class"));
    expect(instructions.slice(3, 5)).toEqual([0x00, 0xbf]);
    expect(handlers).toMatchObject([
      { start: 0, end: 3, target: 7 },
      { start: 5, end: 6, target: 7 },
    ]);
  });

  it("leaves unreachable code that has good frames", () => {
    const input = inputOf(
      inClass(`.method static a(I)V | ${BRANCH} | .method static b()V | return | .frame same | return`),
    );
    const { changed } = repair(input, options);
    expect(codeOf(changed.get("T.class"), 1)).toEqual(codeOf(input.classes[0]?.bytes, 1));
  });

  it("repairs a frame that names a class which is gone", () => {
    const source = inMethod("(I)V", meeting("java/lang/Integer", "java/lang/Long", ".frame same Gone", "pop"));
    expect(repair(inputOf(source), options).report.repaired[0]?.cause?.kind).toBe("frame-names-missing-class");
  });

  it("leaves a sound class whose superclass could not be loaded before", () => {
    const broken = REPAIRABLE.find(({ name }) => name === "two tables")?.source;
    const child = ".class U | .super T | .method static m(I)V | iload_0 | ifeq out | out: .frame same | return";
    const { report, changed } = repair(inputOf(`${broken}\n${child}`), options);
    expect([report.verdict, [...changed.keys()]]).toEqual(["accepted", ["T.class"]]);
  });

  it("says so when the constant pool is full", () => {
    const sourceWith = (constants: number) =>
      `${inMethod("(I)V", BRANCH)}\n${Array.from({ length: constants }, (_, value) => `.const ${value}`).join("\n")}`;
    const used = new ClassFile(assemble(sourceWith(0))[0]?.bytes as Uint8Array).pool.count;
    const { report, changed } = repair(inputOf(sourceWith(0xffff - used)), options);
    expect([changed.size, report.units[0]?.cause?.kind]).toEqual([0, "class-full"]);
  });
});

describeWith({ "JDK 17": jdkHome }, "HotSpot on repaired classes", () => {
  const mended = ({ classes }: { classes: ClassEntry[] }) => ({
    classes: applied(classes, repair({ classes }, options).changed),
  });

  it("refuses each damaged case, and links just those that were repaired", () => {
    const [repairable, beyond] = [REPAIRABLE, BEYOND_REPAIR].map((cases) => cases.map(({ source }) => inputOf(source)));
    const badFrames = RULE_CASES.filter(({ expected, large }) => expected === "bad-frame" && !large).map(buildCase);
    const refused = [...(repairable ?? []), ...(beyond ?? []), ...(beyond ?? []).map(mended)];
    const linked = [...(repairable ?? []), ...badFrames].map(mended);
    const links = linkCases([...refused, ...linked]).map((outcomes) => outcomes.every(({ error }) => !error));
    expect(links).toEqual([...refused.map(() => false), ...linked.map(() => true)]);
  });
});
