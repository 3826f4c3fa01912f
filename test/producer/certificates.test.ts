import { describe, expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import { Drafter } from "../../host/certify/drafter.js";
import { ClassFile } from "../../host/classfile/class-file.js";
import { readFrames } from "../../host/format/frames.js";
import { certify, check, type Input, readClasses } from "../../host/index.js";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { EXAMPLES } from "../cli/pinhole.js";
import { jar } from "../load/fixtures.js";
import { atVersion, inMethod } from "../rules/cases/case.js";
import { buildCase, RULE_CASES, type RuleCase } from "../rules/cases/index.js";
import { assemble } from "../support/assembler/index.js";

const platform = bundledPlatform();
const certificateFor = (input: Input, options = {}) =>
  certify(input, { platform, ...options }).certificate as Uint8Array;

describe("a certificate's bytes", () => {
  const folder = loadInputs([EXAMPLES]);
  const expected = certificateFor(folder);

  it("do not depend on what was certified before", () => {
    certificateFor({ classes: assemble(atVersion(49, inMethod("(I)V", "top: iload_0 | ifgt top | return"))) });
    expect(expected.length).toBeGreaterThan(0);
    expect(certificateFor(folder)).toEqual(expected);
  });

  it("are the same for a JAR, in any order, as for its folder", () => {
    const entries = folder.classes.map(({ path, bytes }) => [path.slice(EXAMPLES.length + 1), bytes]).reverse();
    const archive = jar({ "notes.txt": "a resource", ...Object.fromEntries(entries) });
    expect(certificateFor(readClasses("examples.jar", archive))).toEqual(expected);
  });
});

describe("reduced certificates", () => {
  const cases = RULE_CASES.filter(({ expected, large }) => expected === "accepted" && !large);
  const fullLengths = new Map<RuleCase, number>();

  it.each([1536, 2048, 16384])("are accepted in %i bytes for every accepted rule case, and are smaller", (ram) => {
    let saved = 0;
    for (const ruleCase of cases) {
      const input = buildCase(ruleCase);
      const { report, certificate: reduced = new Uint8Array() } = certify(input, { platform, ram });
      expect(report.verdict, ruleCase.name).toBe("accepted");
      expect(report.footprint.ramBytes, ruleCase.name).toBeLessThanOrEqual(ram);
      const fullLength = fullLengths.get(ruleCase) ?? certificateFor(input, { full: true }).length;
      fullLengths.set(ruleCase, fullLength);
      expect(reduced.length, ruleCase.name).toBeLessThanOrEqual(fullLength);
      saved += fullLength - reduced.length;
    }
    expect(saved).toBeGreaterThan(0);
  });
});

describe("forced certificates", () => {
  it("keep wrong declared frames on safe code, so that the checker rejects them", () => {
    const classes = assemble(inMethod("(I)V", "goto out | out: .frame locals float | return"));
    expect(certificateFor({ classes })).toBeUndefined();
    const report = check({ classes }, certificateFor({ classes }, { force: true }), { platform });
    expect(report.units).toMatchObject([{ verdict: "rejected", faults: [{ code: "frame-mismatch" }] }]);
  });
});

it("gives up on the frames of a class once those of the input have filled their room", () => {
  const code = `.limit locals 100 | nop | .frame locals ${"top ".repeat(100)} | nop | ${".frame same | nop | ".repeat(9)} return`;
  const file = new ClassFile(assemble(inMethod("()V", code))[0].bytes);
  const drafter = new Drafter(7000);
  const labels = Array.from({ length: 4 }, () => readFrames(drafter.draft(file, true).declared).get(0));
  expect(labels.map((each) => (Array.isArray(each) ? each.length : each))).toEqual([
    10,
    10,
    Fault.FrameLimit,
    Fault.FrameLimit,
  ]);
});
