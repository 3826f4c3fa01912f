import { beforeAll, describe, expect, it } from "vitest";
import { describeWith, jdkHome } from "../support/environment.js";
import { JVM_CRASH, type LinkOutcome, linkCases } from "../support/hotspot.js";
import { buildCase, FAMILIES, RULE_CASES } from "./cases/index.js";

describeWith({ "JDK 17": jdkHome }, "HotSpot on the rule cases", () => {
  let outcomes: LinkOutcome[][];

  beforeAll(() => {
    outcomes = linkCases(RULE_CASES.map(buildCase).map(({ classes, library }) => ({ classes, library })));
  });

  describe.each(Object.entries(FAMILIES))("%s", (_family, cases) => {
    for (const ruleCase of cases) {
      const { name, expected, hotspotDiffers } = ruleCase;
      const links = (expected === "accepted") !== (hotspotDiffers !== undefined);

      it(`${links ? "links" : "refuses"} ${name}`, () => {
        const errors = outcomes[RULE_CASES.indexOf(ruleCase)]?.flatMap(({ error }) => error ?? []);
        if (links) {
          expect(errors).toEqual([]);
          return;
        }
        expect(errors?.[0]).toMatchObject({ missingClass: expected === "missing-class" });
        expect(errors?.[0]?.type).not.toBe(JVM_CRASH);
      });
    }
  });
});
