import { describe, expect, it } from "vitest";
import { verify } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { buildCase, expectedVerdict, FAMILIES, type RuleCase } from "./cases/index.js";

const platform = bundledPlatform();

function outcomeOf(ruleCase: RuleCase, ram: number | undefined) {
  const { classes, classpath } = buildCase(ruleCase);
  const { verdict, units } = verify({ classes, classpath }, { platform, ram });
  return { verdict, codes: [...new Set(units.flatMap((unit) => unit.faults.map(({ code }) => code)))] };
}

describe.each([
  { arena: "the default RAM", ram: undefined },
  { arena: "2 KiB", ram: 2048 },
])("rules in $arena", ({ ram }) => {
  describe.each(Object.entries(FAMILIES))("%s", (_family, cases) => {
    for (const ruleCase of cases) {
      it(`${ruleCase.name}: ${ruleCase.expected}`, () => {
        const codes = ruleCase.expected === "accepted" ? [] : [ruleCase.expected];
        const expected = { verdict: expectedVerdict(ruleCase), codes };
        expect(outcomeOf(ruleCase, ram)).toEqual(expected);
      });
    }
  });
});
