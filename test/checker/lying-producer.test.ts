import { describe, expect, it } from "vitest";
import { Trait } from "../../assembly/format/hints.js";
import { ROOMY_RAM } from "../../host/check/session.js";
import { inMethod } from "../rules/cases/case.js";
import { forge, LIES } from "./lies/index.js";
import { inputOf, regionsOf, resultOf, runPaged, runResident } from "./support/run.js";
import { SHOP } from "./support/samples.js";

describe("a lying producer", () => {
  it("is believed when it tells the truth", () => {
    expect(resultOf(runPaged(forge({ source: SHOP, tell() {} })))).toBe("accepted");
  });

  for (const lie of LIES) {
    it(`cannot pass off ${lie.name}`, () => {
      expect(resultOf(runResident(regionsOf(inputOf(lie.source, lie.library))))).not.toBe("accepted");
      expect(resultOf(runPaged(forge(lie)))).toBe(lie.caughtAs);
    });
  }

  it("cannot make the checker search carried frames without spending fuel", () => {
    const [frames, instructions] = [500, 8000];
    const ends = Array.from({ length: frames }, (_, number) => `end${number}`);
    const branches = ends.map((end) => `iconst_0 | ifeq ${end}`);
    const code = [...branches, "nop | ".repeat(instructions), ...ends.map((end) => `${end}: nop`), "return"];
    const regions = forge({
      source: inMethod("()V", code.join("\n")),
      tell: (forgery) => forgery.label([], Trait.Reduced),
    });
    const fuel = (frames * instructions) / 2;
    expect(resultOf(runResident(regions, { ram: ROOMY_RAM, fuel }))).toBe("out-of-fuel");
  });
});
