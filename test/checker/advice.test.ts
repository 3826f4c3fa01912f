import { describe, expect, it } from "vitest";
import { MIN_RAM } from "../../assembly/format/abi.js";
import { Region } from "../../assembly/format/regions.js";
import { DEVICE_RAM, ROOMY_RAM, rehearsedTerminal } from "../../host/check/session.js";
import { loadInputs } from "../../host/node/index.js";
import { HonestTerminal, type Regions, type Terminal } from "../../host/terminal/terminal.js";
import { runDirect } from "./support/direct.js";
import { answering, flipped, liar } from "./support/liar.js";
import { inputOf, reducedRegionsOf, regionsOf, resultOf, runPaged, runResident } from "./support/run.js";
import { SHOP, wideMethod } from "./support/samples.js";
import { runWatched } from "./support/watched.js";

const regions = reducedRegionsOf(loadInputs(["examples/classes"]), MIN_RAM);
const { receipt } = runResident(regions, { ram: ROOMY_RAM });
const always = (byte: number) => () => new Uint8Array(24).fill(byte);

/** A terminal that advises as `planned` does, and the length of each piece of its advice on a region's page. */
function adviceLengths(served: Regions, planned: Terminal): [Terminal, number[]] {
  const lengths: number[] = [];
  const advise = (region, page) => {
    const advice = planned.advise(region, page);
    if (region !== Region.Private) lengths.push(advice.length);
    return advice;
  };
  return [liar(served, () => ({ advise })), lengths];
}

describe("cache advice", () => {
  it.each([MIN_RAM, DEVICE_RAM, 8192])("from a rehearsal is there for every page, and saves bytes, in %i", (ram) => {
    const [terminal, lengths] = adviceLengths(regions, rehearsedTerminal(regions, { ram, resident: [] }));
    const advised = runPaged(regions, { ram, terminal });
    const unadvised = runPaged(regions, { ram, terminal: new HonestTerminal(regions) });
    expect(Math.min(...lengths)).toBeGreaterThan(0);
    expect([advised.receipt, unadvised.receipt]).toEqual([receipt, receipt]);
    expect(advised.footprint.linkBytes).toBeLessThan(0.7 * unadvised.footprint.linkBytes);
  });

  it.each([
    { resident: [], ram: DEVICE_RAM },
    { resident: [], ram: 3000 },
    { resident: [Region.Code], ram: DEVICE_RAM },
    { resident: [Region.Code], ram: DEVICE_RAM, isDirect: true },
    { resident: [Region.Code, Region.Certificate], ram: MIN_RAM, isDirect: true },
  ])("keeps step while frames take pages from the cache and give them back, with %o", ({ isDirect, ...options }) => {
    const sources = [10, 100, 3, 40, 200].map((locals) => wideMethod(locals).replace(/\bT\b/, `T${locals}`));
    const varied = regionsOf(inputOf([...sources, SHOP].join("\n")));
    const [terminal, lengths] = adviceLengths(varied, rehearsedTerminal(varied, options, isDirect));
    expect(resultOf((isDirect ? runDirect : runPaged)(varied, { ...options, terminal }))).toBe("accepted");
    expect(Math.min(...lengths)).toBeGreaterThan(0);
  });

  it.each([1, 2, 7, 8, 9, 12, 13, 64, 255])("that is always %i changes no verdict and stays in the arena", (byte) => {
    const outcome = runWatched(regions, { terminal: liar(regions, () => ({ advise: always(byte) })) });
    expect(outcome.receipt).toEqual(receipt);
    expect(outcome.reach).toBeLessThanOrEqual(DEVICE_RAM);
  });

  it("cannot put a false node in place of the one that its path ends at", () => {
    // Every node goes to the first slot, which is then the only place where a path can end early.
    const run = (falseRead: number) => {
      const lying = answering(regions, ({ number, truth }) => (number === falseRead ? flipped(truth, 0) : undefined));
      return resultOf(runPaged(regions, { terminal: { ...lying, advise: always(1) } }));
    };
    expect(new Set(Array.from({ length: 40 }, (_, read) => run(read)))).toEqual(new Set(["bad-page"]));
  });
});
