import { describe, expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import { MNEMONICS } from "../support/assembler/opcodes.js";
import { RULE_CASES } from "./cases/index.js";

const kebabCase = (name: string) => name.replace(/(?<=.)[A-Z]/g, "-$&").toLowerCase();

describe("the rule cases", () => {
  it("provoke exactly the faults about classes and code", () => {
    const codes = Object.entries(Fault)
      .filter(([, value]) => typeof value === "number" && value >= Fault.BadMagic && value <= Fault.BadCatchType)
      .map(([name]) => kebabCase(name));
    expect(new Set(RULE_CASES.map(({ expected }) => expected))).toEqual(new Set(["accepted", ...codes]));
  });

  it("use every instruction in code that is accepted", () => {
    const sources = RULE_CASES.filter(({ expected }) => expected === "accepted").map(({ source }) => source);
    const used = new Set(sources.flatMap((source) => source.split(/[\s|]+/)));
    expect(MNEMONICS.filter((mnemonic) => !used.has(mnemonic))).toEqual([]);
  });
});
