import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MIN_RAM } from "../../assembly/format/abi.js";
import { Fault } from "../../assembly/format/faults.js";
import { ALL_REGIONS, DEVICE_RAM, type Outcome, ROOMY_RAM } from "../../host/check/session.js";
import type { Regions } from "../../host/terminal/terminal.js";
import { buildCase, RULE_CASES } from "../rules/cases/index.js";
import { inputOf, reducedRegionsOf, regionsOf, resultOf, runPaged, runResident } from "./support/run.js";
import { nestedBranches, wideMethod } from "./support/samples.js";

/** The result in the RAM that a refusal at 2 KiB names. */
function resultInNamedRam(regions: Regions, swap: boolean): string {
  const refused = runPaged(regions, { swap });
  expect(resultOf(refused)).toBe("out-of-ram");
  return resultOf(runPaged(regions, { swap, ram: refused.faults[0]?.expected }));
}

describe("in 2 KiB without swap", () => {
  it.each([
    [126, 2],
    [64, 64],
    [3, 125],
  ])("%i locals and %i operands pass", (locals, stack) => {
    const input = inputOf(wideMethod(locals, stack));
    for (const regions of [regionsOf(input), reducedRegionsOf(input, DEVICE_RAM)]) {
      expect(resultOf(runPaged(regions, { swap: false }))).toBe("accepted");
    }
  });

  it.each([500, 887, 65_535])("a method of %i locals names a RAM that suffices", (locals) => {
    expect(resultInNamedRam(regionsOf(inputOf(wideMethod(locals))), false)).toBe("accepted");
  });
});

describe("in 2 KiB with swap", () => {
  it.each([
    [65_535, 2],
    [3, 3000],
  ])("%i locals and %i operands pass", (locals, stack) => {
    expect(resultOf(runPaged(regionsOf(inputOf(wideMethod(locals, stack)))))).toBe("accepted");
  });

  it("a certificate reduced for a larger arena is undecided, and names more RAM", () => {
    const [fault] = runPaged(reducedRegionsOf(inputOf(nestedBranches(60)), ROOMY_RAM)).faults;
    expect(fault.code).toBe(Fault.OutOfRam);
    expect(fault.expected).toBeGreaterThan(DEVICE_RAM);
  });
});

it("the faults and the receipt do not depend on the arena, or on which regions are resident", () => {
  const verdictOf = ({ accepted, faults, receipt }: Outcome) => ({ accepted, faults, receipt });
  const inputs = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...RULE_CASES.filter(({ large }) => !large)).map(buildCase) },
    fc
      .tuple(fc.integer({ min: 3, max: 600 }), fc.integer({ min: 1, max: 200 }))
      .map((slots) => inputOf(wideMethod(...slots))),
  );
  const rams = fc.oneof(fc.integer({ min: MIN_RAM, max: 2 * DEVICE_RAM }), fc.integer({ min: MIN_RAM, max: 100_000 }));
  const property = fc.property(inputs, rams, fc.subarray([...ALL_REGIONS]), (input, ram, resident) => {
    const regions = regionsOf(input);
    const expected = verdictOf(runResident(regions, { ram: ROOMY_RAM }));
    expect(verdictOf(runPaged(regions, { ram, resident }))).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
