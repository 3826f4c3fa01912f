import { describe, expect, it } from "vitest";
import { MIN_RAM } from "../../assembly/format/abi.js";
import { DEVICE_RAM, ROOMY_RAM, rehearsedTerminal } from "../../host/check/session.js";
import { loadInputs } from "../../host/node/index.js";
import { HonestTerminal } from "../../host/terminal/terminal.js";
import { answering, flipped, liar } from "./support/liar.js";
import { reducedRegionsOf, resultOf, runPaged, runResident } from "./support/run.js";
import { runWatched } from "./support/watched.js";

const regions = reducedRegionsOf(loadInputs(["examples/classes"]), MIN_RAM);
const { receipt } = runResident(regions, { ram: ROOMY_RAM });
const always = (byte: number) => () => new Uint8Array(24).fill(byte);

describe("cache advice", () => {
  it.each([MIN_RAM, DEVICE_RAM, 8192])("from a rehearsal is there for every page, and saves bytes, in %i", (ram) => {
    const planned = rehearsedTerminal(regions, { ram, resident: [] });
    const lengths: number[] = [];
    const advise = (region, page) => {
      const advice = planned.advise(region, page);
      lengths.push(advice.length);
      return advice;
    };
    const advised = runPaged(regions, { ram, terminal: liar(regions, () => ({ advise })) });
    const unadvised = runPaged(regions, { ram, terminal: new HonestTerminal(regions) });
    expect(Math.min(...lengths)).toBeGreaterThan(0);
    expect([advised.receipt, unadvised.receipt]).toEqual([receipt, receipt]);
    expect(advised.footprint.linkBytes).toBeLessThan(0.7 * unadvised.footprint.linkBytes);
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
