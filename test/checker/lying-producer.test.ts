import { describe, expect, it } from "vitest";
import { Trait } from "../../assembly/format/hints.js";
import { CodeHeader } from "../../assembly/format/regions.js";
import { buildProgram } from "../../host/check/program.js";
import { ROOMY_RAM } from "../../host/check/session.js";
import { viewOf } from "../../host/load/bytes.js";
import { inMethod } from "../rules/cases/case.js";
import { assemble } from "../support/assembler/index.js";
import { forge, LIES } from "./lies/index.js";
import { Forgery } from "./support/forgery.js";
import { inputOf, platform, regionsOf, resultOf, runPaged, runResident } from "./support/run.js";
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

  it.fails("cannot pass off ranks on a cycle of interfaces through the class path", () => {
    const regions = forge({
      source: ".interface I | .implements J",
      library: ".interface J | .implements I",
      tell: (forgery) => forgery.rank({ I: 1, J: 0 }),
    });
    expect(resultOf(runPaged(regions))).not.toBe("accepted");
  });

  it.fails("cannot make the checker search carried frames without spending fuel", () => {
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

  it.fails("cannot choose between two class path classes of one name", () => {
    const source = `${inMethod("(LT;)LU;", "aload_0 | areturn")} | .class U | .interface U`;
    const program = { ...buildProgram(assemble(source), undefined, platform), unitCount: 1 };
    viewOf(program.code).setUint32(CodeHeader.UnitCount, program.unitCount);
    const forgery = new Forgery(program);
    forgery.plan("U").traits = Trait.Unlisted;
    expect(resultOf(runPaged(forgery.regions))).not.toBe("accepted");
  });
});
