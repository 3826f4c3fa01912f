import { describe, expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import { verify } from "../../host/index.js";
import { atVersion } from "../rules/cases/case.js";
import { buildCase, FAMILIES, type RuleCase } from "../rules/cases/index.js";
import { Random } from "../support/mutate/random.js";
import { withRandomHints } from "./support/damage.js";
import { inputOf, platform, regionsOf, runResident } from "./support/run.js";

const ROUNDS = Number(process.env.PINHOLE_HINT_ROUNDS ?? 16);
/** Enough for any of these cases, and soon spent by a hint that sends the checker far afield. */
const FUEL = 2_000_000;

/** A receipt vouches for the code, so a case that fails only for its declared frames may pass with others. */
function isUnsafeInItself({ source, library, expected, large }: RuleCase): boolean {
  if (expected === "accepted" || large) return false;
  if (!/\.frame|StackMap/.test(source) && expected !== "missing-frame") return true;
  const withoutFrames = atVersion(49, source.replace(/\.version \d+/g, ""));
  return verify(inputOf(withoutFrames, library), { platform }).verdict === "rejected";
}

describe("random changes to the certificate of unsafe code", () => {
  for (const [seed, [family, cases]] of Object.entries(FAMILIES).entries()) {
    it(`never get a receipt: ${family}`, () => {
      const unsafe = cases.filter(isUnsafeInItself);
      const problems = unsafe.flatMap((ruleCase, number) => {
        const honest = regionsOf(buildCase(ruleCase));
        const rounds = Array.from({ length: ROUNDS }, (_, round) => round).filter((round) => {
          const { receipt, faults } = runResident(withRandomHints(honest, new Random(seed, number, round)), {
            fuel: FUEL,
          });
          return receipt !== undefined || faults.length === 0 || faults.some(({ code }) => code === Fault.None);
        });
        return rounds.map((round) => `${ruleCase.name}, round ${round}`);
      });
      expect(unsafe.length).toBeGreaterThan(0);
      expect(problems).toEqual([]);
    });
  }
});
