import { describe, expect, it } from "vitest";
import { MIN_RAM } from "../../assembly/format/abi.js";
import { PAGE_SIZE } from "../../assembly/format/regions.js";
import { ALL_REGIONS, DEVICE_RAM, ROOMY_RAM, type SessionOptions } from "../../host/check/session.js";
import type { Regions } from "../../host/terminal/terminal.js";
import { inMethod } from "../rules/cases/case.js";
import { buildCase, RULE_CASES } from "../rules/cases/index.js";
import { Random } from "../support/mutate/random.js";
import { forge, LIES } from "./lies/index.js";
import { withRandomHints } from "./support/damage.js";
import { answering, flipped } from "./support/liar.js";
import { inputOf, reducedRegionsOf, regionsOf, resultOf } from "./support/run.js";
import { nestedBranches, SHOP, wideMethod } from "./support/samples.js";
import { runWatched } from "./support/watched.js";

const SIZES = [MIN_RAM, MIN_RAM + 1, 1499, DEVICE_RAM, DEVICE_RAM + 3, 4099, 20_001];
const shop = reducedRegionsOf(inputOf(SHOP), MIN_RAM);

/** Runs a session, requires that it kept to its arena, and returns its result. */
function confined(regions: Regions, ram: number, options: Partial<SessionOptions> = {}): string {
  const outcome = runWatched(regions, { ram, ...options });
  expect(Math.max(outcome.reach, outcome.importReach)).toBeLessThanOrEqual(ram);
  return resultOf(outcome);
}

it("the instrumented checker sees the arena being used", () => {
  const { reach, importReach } = runWatched(shop, { ram: DEVICE_RAM });
  expect(reach).toBeGreaterThan(DEVICE_RAM - PAGE_SIZE);
  expect(importReach).toBeGreaterThan(DEVICE_RAM / 2);
});

describe.each(SIZES)("no byte beyond an arena of %i bytes is touched", (ram) => {
  it("by safe code, paged or resident", () => {
    expect([confined(shop, ram), confined(shop, ram, { resident: ALL_REGIONS })]).toEqual(["accepted", "accepted"]);
  });

  it("by a method of several windows", () => {
    const long = regionsOf(inputOf(inMethod("()V", `${"nop | ".repeat(4200)} return`)));
    expect(confined(long, ram, { resident: ALL_REGIONS })).toBe("accepted");
  });

  it("by a frame that is wider than it", () => {
    const wide = regionsOf(inputOf(wideMethod(ram >> 2, 100)));
    expect(confined(wide, ram, { resident: ALL_REGIONS })).toBe("accepted");
    expect(confined(wide, ram, { resident: ALL_REGIONS, swap: false })).toBe("out-of-ram");
  });

  it("by a terminal that lies", () => {
    const terminal = answering(shop, ({ number, truth }) => flipped(truth, number % 7 === 6 ? 0 : -1));
    expect(confined(shop, ram, { terminal })).toBe("bad-page");
  });
});

describe("no byte beyond the arena is touched", () => {
  const resident = ALL_REGIONS;
  const sizeFor = (number: number) => SIZES[number % SIZES.length] ?? MIN_RAM;

  it("as a frame grows past what fits", () => {
    const wide = regionsOf(inputOf(wideMethod(100, 28)));
    const results = new Set<string>();
    for (let ram = MIN_RAM; ram <= DEVICE_RAM; ram += 7) results.add(confined(wide, ram, { resident, swap: false }));
    expect(results).toEqual(new Set(["out-of-ram", "accepted"]));
  });

  it("by carried frames that were meant for a larger one", () => {
    const carried = reducedRegionsOf(inputOf(nestedBranches(60)), ROOMY_RAM);
    const results = SIZES.map((ram) => confined(carried, ram, { resident }));
    expect(new Set(results)).toEqual(new Set(["out-of-ram", "accepted"]));
  });

  it("by a sample of the rule cases", () => {
    for (const [number, ruleCase] of RULE_CASES.entries()) {
      if (ruleCase.large || number % 4 !== 0) continue;
      expect(confined(regionsOf(buildCase(ruleCase)), sizeFor(number), { resident })).toBe(ruleCase.expected);
    }
  });

  it("by a lying producer", () => {
    for (const lie of LIES) expect(confined(forge(lie), MIN_RAM, { resident })).toBe(lie.caughtAs);
  });

  it("by random hints", () => {
    const results = new Set<string>();
    for (let round = 0; round < 600; round++) {
      results.add(confined(withRandomHints(shop, new Random(round)), sizeFor(round), { resident, fuel: 200_000 }));
    }
    expect(results).toContain("bad-hint");
  });
});
