import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import {
  bounds,
  certifyWithPolicy,
  checkWithPolicy,
  formatBounds,
  policyDigest,
  runWithProofs,
} from "../../host/index.js";
import { checkOnDevice, checkOnDeviceWithPolicy, loadInputs } from "../../host/node/index.js";
import { evaluate } from "../../host/policy/expression.js";
import { parsePolicy } from "../../host/policy/index.js";
import { compilePolicy } from "../../host/prove/compile-policy.js";
import { run } from "../../host/run/index.js";
import { DEVICES } from "../device/support.js";
import { describeWith } from "../support/environment.js";
import { example, platform } from "./support.js";

const SLOW = 240_000;
const input = loadInputs([example("bounds/classes")]);
const policy = parsePolicy(readFileSync(example("bounds/policy.toml")));

const SIZE = 40;
const numbers = (value: (index: number) => number) => Array.from({ length: SIZE }, (_, index) => value(index));
const falling = numbers((index) => SIZE - index);
const WORST_CASES: Record<string, unknown[]> = {
  factorial: [SIZE],
  power: [3, SIZE],
  reverse: [falling],
  concatenate: [falling, falling],
  merge: [numbers((index) => 2 * index), numbers((index) => 2 * index + 1)],
  multiply: [falling.map(() => falling), falling.map(() => falling)],
  bubble: [falling],
  selection: [falling],
  insertion: [falling],
  crc: [numbers(() => -1)],
  sumTlv: [numbers(() => 0), 0],
};

describe("the example programs", () => {
  let certificate: Uint8Array;
  beforeAll(async () => {
    const certified = await certifyWithPolicy(input, { platform, policy, seconds: 120 });
    expect(certified.report.units.flatMap(({ faults }) => faults)).toEqual([]);
    certificate = certified.certificate as Uint8Array;
  }, SLOW);

  it("are proved to keep to their policy in 2 KiB, with every region paged", { timeout: SLOW }, () => {
    const { receipt, footprint } = checkWithPolicy(input, certificate, { platform, policy, ram: 2048 });
    expect(receipt?.policyDigest).toBe(policyDigest(policy));
    expect(footprint.ramBytes).toBeLessThanOrEqual(2048);
  });

  it.each(Object.entries(WORST_CASES))("%s has a bound within twice its worst case", (name, args) => {
    const limit = policy.limits.find(({ entry }) => entry.name === name);
    const { used, outcome } = run(input, { platform, entry: `${limit?.entry.owner}.${name}`, args });
    expect(outcome).toBe("returned");
    for (const [resource, amount] of limit?.amounts ?? []) {
      expect(evaluate(amount, () => SIZE)).toBeGreaterThanOrEqual(used[resource]);
      expect(evaluate(amount, () => SIZE)).toBeLessThanOrEqual(2 * used[resource]);
    }
  });

  it.each([
    ["Search.overflowing", "no-index-out-of-bounds: proved  if len(a) <= 1073741824\n"],
    ["Numbers.sumUpTo", /instructions <= .* {2}if n <= 2147483646\n/],
  ])("%s needs a precondition", { timeout: SLOW }, async (name, expected) => {
    expect(formatBounds(await bounds(input, { platform, method: `bounds/${name}` }))).toMatch(expected);
  });

  it("have no bound where the precondition fails, and are metered there", { timeout: SLOW }, async () => {
    const options = {
      platform,
      entry: "bounds/Numbers.sumUpTo",
      policy: parsePolicy("[defaults]\ninstructions = 1000"),
    };
    const proved = await runWithProofs(input, { ...options, args: [10] });
    expect([proved.outcome, proved.bound.instructions, proved.reserved]).toEqual([
      "returned",
      108,
      ["instructions", "heap", "stack"],
    ]);
    const metered = await runWithProofs(input, { ...options, args: [2 ** 31 - 1] });
    expect([metered.outcome, metered.bound.instructions]).toEqual(["stopped", null]);
  });

  for (const { name: device, needs } of DEVICES) {
    describeWith(needs, `on the ${device} card`, () => {
      it("get a receipt with the policy's digest", { timeout: SLOW }, async () => {
        const { receipt } = await checkOnDeviceWithPolicy(input, certificate, {
          platform,
          policy,
          device,
          timeoutMs: SLOW,
        });
        expect(receipt?.policyDigest).toBe(policyDigest(policy));
      });

      it("get none from a card with another policy", { timeout: SLOW }, async () => {
        const { digest } = compilePolicy(parsePolicy(""));
        const { receipt, units } = await checkOnDevice(input, certificate, { platform, device, policyDigest: digest });
        expect([receipt, units[0].faults[0].code]).toEqual([undefined, "wrong-policy"]);
      });
    });
  }
});
