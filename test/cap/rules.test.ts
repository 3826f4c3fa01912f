import { describe, expect, it } from "vitest";
import { CapOp } from "../../assembly/format/cap-opcodes.js";
import { check, formatInspection, inspectCode, verify } from "../../host/index.js";
import { CAP_CASES } from "./cases/index.js";
import { LIES, tell } from "./cases/lies.js";
import { assemble, inputOf, platform, regionsOf, resultOf } from "./support/run.js";

describe("the rules for CAP files", () => {
  it.each(CAP_CASES)("%s: %s", (expected, _name, source, damage = undefined) => {
    const cap = assemble(source);
    damage?.(cap);
    const report = verify(inputOf(cap), { platform, ram: 2048 });
    expect(resultOf(report), report.units[0]?.faults[0]?.message).toBe(expected);
    expect(report.receipt !== undefined).toBe(expected === "accepted");
    expect(report.units[0]?.faults[0]?.message ?? "").not.toMatch(/undefined|NaN/);
  });

  it("accept every instruction somewhere, and the disassembler reads it back", () => {
    const listings = CAP_CASES.filter(([expected]) => expected === "accepted").map(([, , source]) =>
      formatInspection(inspectCode(inputOf(assemble(source)), { platform })),
    );
    const words = new Set(listings.join(" ").split(/\s+/));
    const mnemonics = Object.values(CapOp).filter((name) => typeof name === "string");
    expect(mnemonics.filter((name) => !words.has(name.toLowerCase()))).toEqual([]);
  });
});

describe("a lying producer of CAP certificates", () => {
  it.each(LIES)("%s: %s", (expected, _name, source, lie) => {
    const cap = assemble(source);
    const { certificate } = regionsOf(cap, tell(lie, cap));
    expect(resultOf(check(inputOf(cap), certificate, { platform }))).toBe(expected);
  });
});
