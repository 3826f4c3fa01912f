import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { DIGEST_SIZE } from "../../assembly/format/regions.js";
import type { Outcome } from "../../host/check/session.js";
import { toHex } from "../../host/format/merkle.js";
import { readReceipt } from "../../host/report/build.js";
import { inputOf, platform, regionsOf, runPaged, runResident } from "./support/run.js";
import { paddedClass } from "./support/samples.js";

const BLOCK_SIZE = 64;

const receiptOf = ({ receipt }: Outcome) => receipt && readReceipt(receipt);

describe("a receipt", () => {
  it("holds the SHA-256 of the code region, whatever its length, paged or resident", () => {
    const remainders = new Set<number>();
    for (let padding = 0; padding < BLOCK_SIZE; padding++) {
      const regions = regionsOf(inputOf(paddedClass("T", padding)));
      const digest = createHash("sha256").update(regions.code).digest("hex");
      expect(receiptOf(runPaged(regions))?.codeDigest).toBe(digest);
      expect(receiptOf(runResident(regions))?.codeDigest).toBe(digest);
      remainders.add(regions.code.length % BLOCK_SIZE);
    }
    expect(remainders.size).toBe(BLOCK_SIZE);
  });

  it("names the platform, and counts the classes that were not judged", () => {
    const regions = regionsOf(inputOf(".class T | .super A | .class U", ".class A"));
    expect(receiptOf(runPaged(regions))).toEqual({
      units: 2,
      classPathClasses: 1,
      codeDigest: createHash("sha256").update(regions.code).digest("hex"),
      platformRoot: toHex(platform.root),
      policyDigest: "00".repeat(DIGEST_SIZE),
    });
  });
});
