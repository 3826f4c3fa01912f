// A device says what the checker in this process says: the same verdicts, faults, receipts and use of the arena.
import { expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import { Region } from "../../assembly/format/regions.js";
import { type CardSessionOptions, runCardSession } from "../../host/card/session.js";
import { type Outcome, runSession } from "../../host/check/session.js";
import { type CardLink, certify, check, checkOnCard, type Input, verify, verifyOnCard } from "../../host/index.js";
import { loadInputs } from "../../host/node/index.js";
import type { Regions } from "../../host/terminal/terminal.js";
import { runDirect } from "../checker/support/direct.js";
import { answering, flipped, liar } from "../checker/support/liar.js";
import { paddedClass, SHOP, wideMethod } from "../checker/support/samples.js";
import { EXAMPLES } from "../cli/pinhole.js";
import { buildCase, FAMILIES } from "../rules/cases/index.js";
import { assemble } from "../support/assembler/index.js";
import { debianJar, describeWith } from "../support/environment.js";
import { DEVICES, platform, regionsOf, sharedCard } from "./support.js";

const assembled = (source: string): Input => ({ classes: assemble(source) });
const commonsLang = debianJar("commons-lang3");

/** Everything but the link, on which a card also has headers and loading to pay for. */
function comparable({ accepted, faults, isLoaded, receipt, footprint: { ramBytes, hashedBytes } }: Outcome) {
  return { accepted, faults, isLoaded, receipt, ramBytes, hashedBytes };
}

async function expectAsInProcess(card: CardLink, regions: Regions, options: CardSessionOptions = {}) {
  const outcome = await runCardSession(card, regions, options);
  const run = outcome.resident.length > 0 ? runDirect : runSession;
  expect(comparable(outcome)).toEqual(comparable(run(regions, { ram: 2048, ...options, resident: outcome.resident })));
  const { faults, receipt } = runSession(regions, { ram: 2048, ...options, resident: outcome.resident });
  if (options.fuel === undefined) expect(outcome).toMatchObject({ faults, receipt });
  return outcome;
}

/** One bad case for each fault code. */
function badCases() {
  const cases = Object.values(FAMILIES).flatMap((family) => family.filter(({ large }) => !large));
  return [...new Map(cases.map((one) => [one.expected, one])).values()].filter((one) => one.expected !== "accepted");
}

for (const { name, needs } of DEVICES) {
  describeWith(needs, `verdicts on the ${name} card`, () => {
    const card = sharedCard(name, { platform, classPath: true });

    it("accepts the examples, with the report of a check in process", async () => {
      const input = loadInputs([EXAMPLES]);
      const certificate = certify(input, { platform }).certificate as Uint8Array;
      const { resident, footprint, ...report } = await checkOnCard(card(), input, certificate, { platform });
      expect(report.verdict).toBe("accepted");
      expect(check(input, certificate, { platform })).toMatchObject(report);
      expect(resident).toEqual(name === "qemu" ? ["code", "certificate"] : []);
      if (name !== "qemu") return;
      // These are counts, not times.
      const { classBytes, certificateBytes } = report.sizes;
      expect(footprint.deviceInstructions).toBeLessThanOrEqual(400 * classBytes);
      expect(footprint.linkBytes).toBeLessThanOrEqual(1.5 * (classBytes + certificateBytes));
    });

    it("pages everything when asked to, in a smaller arena", async () => {
      const outcome = await expectAsInProcess(card(), regionsOf(assembled(SHOP)), { resident: [], ram: 1536 });
      expect(outcome.receipt).toBeDefined();
      expect(outcome.footprint.ramBytes).toBeLessThanOrEqual(1536);
    });

    it("refuses a forced certificate for each kind of bad code", async () => {
      const cases = badCases();
      expect(cases.length).toBeGreaterThan(30);
      for (const ruleCase of cases) {
        const outcome = await expectAsInProcess(card(), regionsOf(buildCase(ruleCase)));
        expect(outcome.receipt, ruleCase.name).toBeUndefined();
      }
    });

    it("judges every unit, with more faults than one response holds", async () => {
      const source = Array.from({ length: 24 }, (_, index) => {
        return `.class C${index} | .method static m()V | ${index % 4 ? "pop |" : ""} return`;
      });
      const input = assembled(source.join("\n"));
      const { units, verdict } = await verifyOnCard(card(), input, { platform });
      expect(units).toEqual(verify(input, { platform }).units);
      expect([verdict, units.filter((unit) => unit.verdict === "accepted").length]).toEqual(["rejected", 6]);
    });

    it("stops where the fuel or the arena runs out", async () => {
      const regions = regionsOf(assembled(SHOP));
      for (const fuel of [1, 700, 5000]) {
        const { faults } = await expectAsInProcess(card(), regions, { fuel, resident: [] });
        expect(faults[0]?.code).toBe(Fault.OutOfFuel);
      }
      expect((await expectAsInProcess(card(), regions, { ram: 512 })).faults[0]?.code).toBe(Fault.OutOfRam);
    });

    it("swaps out a frame that is wider than the arena, unless told not to", async () => {
      const regions = regionsOf(assembled(wideMethod(name === "qemu" ? 887 : 65535)));
      expect((await expectAsInProcess(card(), regions)).receipt).toBeDefined();
      expect((await expectAsInProcess(card(), regions, { swap: false })).faults[0]?.code).toBe(Fault.OutOfRam);
    });

    it("refuses a swapped page that comes back as it was before a write", async () => {
      const regions = regionsOf(assembled(wideMethod(2000)));
      const terminal = liar(regions, (honest) => ({
        writeSwap: (page) => honest.writeSwap(page, honest.readPage(Region.Private, page, 0)),
      }));
      const { faults, receipt } = await runCardSession(card(), regions, { intercept: () => terminal });
      expect([faults[0]?.code, receipt]).toEqual([Fault.BadPage, undefined]);
    });

    it.each([Region.Code, Region.Certificate, Region.Platform])(
      "refuses a changed page of region %i",
      async (target) => {
        const regions = regionsOf(assembled(SHOP));
        const terminal = answering(regions, ({ region, truth }) => (region === target ? flipped(truth, 3) : undefined));
        const { faults, receipt } = await runCardSession(card(), regions, { intercept: () => terminal, resident: [] });
        expect([faults[0]?.code, receipt]).toEqual([Fault.BadPage, undefined]);
      },
    );

    it("pages code that is too large for its flash, and says so if it must be resident", async () => {
      const padded = ["A", "B", "C", "D"].map((letter) => paddedClass(letter, 60_000));
      const regions = regionsOf(assembled(padded.join("\n")));
      await expect(runCardSession(card(), regions, { resident: [Region.Code] })).rejects.toThrow(
        /the code cannot be resident: it takes \d+ bytes of flash/,
      );
      // With little fuel, so that the choice is seen without waiting for all those pages.
      const { resident } = await expectAsInProcess(card(), regions, { fuel: 3000 });
      expect(resident).toEqual(name === "qemu" ? [Region.Certificate] : []);
    });

    describeWith({ "libcommons-lang3-java": commonsLang }, "Commons Lang", () => {
      it("is accepted: all of it, or its package math where the card is emulated", async () => {
        const { classes } = loadInputs([commonsLang as string]);
        const part = name === "qemu" ? classes.filter(({ path }) => path.includes("/math/")) : classes;
        const { receipt, footprint } = await expectAsInProcess(card(), regionsOf({ classes: part }));
        expect(receipt).toBeDefined();
        if (name !== "qemu") return;
        // The stack's high-water mark is that of the whole suite. All 4,096 would mean that it touched bottom.
        expect(footprint.deviceRamBytes).toBeGreaterThan(3000);
        expect(footprint.deviceRamBytes).toBeLessThan(4096);
        expect(footprint.flashBytes).toBeLessThanOrEqual(48 * 1024);
        expect(footprint.deviceInstructions).toBeGreaterThan(footprint.hashedBytes * 30);
      });
    });
  });
}
