// The class checker reads in three ways: through its page cache, straight from flash, and in place. All must agree.
import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { ReceiptField } from "../../assembly/format/abi.js";
import { Word } from "../../assembly/format/classfile.js";
import { Fault } from "../../assembly/format/faults.js";
import { BY_NAME, Kind, RecordField } from "../../assembly/format/hints.js";
import { CERTIFICATE, Container, DIGEST_SIZE, PAGE_SIZE } from "../../assembly/format/regions.js";
import { ALL_REGIONS, type Outcome, ROOMY_RAM, runInPlace } from "../../host/check/session.js";
import { spell } from "../../host/classfile/words.js";
import { loadInputs } from "../../host/node/index.js";
import type { Regions } from "../../host/terminal/terminal.js";
import { EXAMPLES } from "../cli/pinhole.js";
import { inMethod } from "../rules/cases/case.js";
import { Random } from "../support/mutate/random.js";
import { forge, LIES } from "./lies/index.js";
import { withRandomHints } from "./support/damage.js";
import { runDirect } from "./support/direct.js";
import { inputOf, reducedRegionsOf, regionsOf, resultOf, runResident, wasmFile } from "./support/run.js";
import { paddedClass, SHOP } from "./support/samples.js";

const FUEL = 5_000_000;

/** Where a bad hint pointed is known to the page in one build and to the byte in another. Fuel goes at other rates. */
function answerOf({ accepted, faults, receipt }: Outcome) {
  const comparable = faults.map((fault) =>
    fault.code === Fault.BadHint || fault.code === Fault.OutOfFuel ? { code: fault.code, unit: fault.unit } : fault,
  );
  return { accepted, faults: comparable, receipt };
}

/** Returns the answer that they agree on. */
function expectAgreement(regions: Regions, label?: string): Outcome {
  const options = { ram: ROOMY_RAM, resident: ALL_REGIONS, fuel: FUEL };
  const cached = runResident(regions, options);
  expect(answerOf(runInPlace(regions, { fuel: FUEL })), label).toEqual(answerOf(cached));
  expect(answerOf(runDirect(regions, { ...options, ram: 16_384 })), label).toEqual(answerOf(cached));
  return cached;
}

describe("every build of the class checker", () => {
  it("gives the code's SHA-256, wherever in a page the code ends", () => {
    for (let size = 0; size <= PAGE_SIZE; size++) {
      const regions = regionsOf(inputOf(paddedClass("T", size)));
      const digest = expectAgreement(regions).receipt?.subarray(ReceiptField.CodeDigest).slice(0, DIGEST_SIZE);
      expect(Buffer.from(digest ?? [])).toEqual(createHash("sha256").update(regions.code).digest());
    }
  });

  it("keeps a wide frame out of the regions that follow the arena, whatever RAM is claimed", () => {
    const code = `.limit locals 65535 | .limit stack 20000 | ${"fconst_0 | ".repeat(20_000)} return`;
    const regions = regionsOf(inputOf(inMethod("()V", code)));
    const module = new WebAssembly.Module(wasmFile("class-in-place.wasm"));
    const { receipt } = runResident(regions, { ram: 2 * ROOMY_RAM });
    expect(receipt).toBeDefined();
    expect(runResident(regions, { ram: 2 * ROOMY_RAM, module, isInPlace: true }).receipt).toEqual(receipt);
  });

  it("catches each lie of a producer in the same way", () => {
    for (const lie of LIES) expect(resultOf(expectAgreement(forge(lie), lie.name))).not.toBe("accepted");
  });

  it("does not read a name on from the end of the certificate into the platform image", () => {
    // In place, the image and its magic come next in memory.
    const regions = forge({
      source: ".class T | .super PHPL",
      tell(forgery) {
        const longer = new Uint8Array((Math.ceil(forgery.certificate.length / PAGE_SIZE) + 1) * PAGE_SIZE);
        longer.set(forgery.certificate);
        forgery.certificate = longer;
        forgery.set(Container.Length, 4, longer.length);
        forgery.set(longer.length - 2, 2, "PHPL".length);
        forgery.set(forgery.block("T").record + RecordField.Super, 4, BY_NAME + CERTIFICATE + longer.length - 2);
      },
    });
    expect(resultOf(expectAgreement(regions))).toBe("bad-hint");
  });

  it("takes no beginning of one of its words for the word", () => {
    const words = Array.from({ length: Word.Count }, (_, word) => spell(word));
    const beginnings = words.flatMap((word) => [...word].map((_, length) => word.slice(0, length + 1)));
    const texts = [...new Set(beginnings)];
    const regions = forge({
      source: `.class T\n${texts.map((text) => `.const {utf8 ${text}}`).join("\n")}`,
      tell(forgery) {
        const isWord = (text: string) => (forgery.kindOf(forgery.textIndex("T", text)) & 0xc0) === Kind.Word;
        expect(new Set(texts.filter(isWord))).toEqual(new Set(words));
      },
    });
    expect(resultOf(expectAgreement(regions))).toBe("accepted");
  });

  it("is not disturbed, in place, by a session that starts inside another", () => {
    const [safe, unsafe] = [SHOP, ".class T | .method static m()V | pop"].map((source) => regionsOf(inputOf(source)));
    const inner: string[] = [];
    const outer = runInPlace(unsafe, { onStep: () => inner.push(resultOf(runInPlace(safe))) });
    expect([resultOf(outer), new Set(inner)]).toEqual(["stack-underflow", new Set(["accepted"])]);
  });

  it.each([
    ["a full certificate", () => regionsOf(inputOf(SHOP))],
    ["a reduced certificate", () => reducedRegionsOf(loadInputs([EXAMPLES]), 2048)],
  ])("answers alike to random changes in %s", (_kind, honest) => {
    const regions = honest();
    const results = Array.from({ length: 300 }, (_, round) =>
      resultOf(expectAgreement(withRandomHints(regions, new Random(round)), `round ${round}`)),
    );
    expect(new Set(results).size).toBeGreaterThan(3);
  });
});
