// A policy that users may have stored. It is never changed: a new format version gets a new folder.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Op } from "../../assembly/format/opcodes.js";
import { formatMethod, formatPolynomial, parsePolicy } from "../../host/policy/index.js";

it("a version 1 policy keeps its meaning", () => {
  const policy = parsePolicy(readFileSync(new URL("../golden/policy-v1/policy.toml", import.meta.url)));
  const { weights, ...sizes } = policy.cost;
  expect([Op.Nop, Op.Iload, Op.Iload_0, Op.Iload_3, Op.Idiv].map((op) => weights[op])).toEqual([2, 1, 1, 0, 8]);
  expect(sizes).toEqual({
    objectHeader: 4,
    arrayHeader: 6,
    reference: 2,
    align: 2,
    frame: 8,
    slot: 2,
    exception: 10,
    preallocatedExceptions: false,
  });
  expect(policy.forbid.map(formatMethod)).toEqual(["java/lang/System.exit", "java/lang/Object.wait(J)V"]);
  expect(policy.load).toEqual({ codeBytes: 32768, fuel: 5_000_000, linkBytes: 200_000 });
  expect(Object.fromEntries(policy.defaults)).toEqual({ instructions: 1e6, heap: 2 ** 26, stack: 100_000, sms: 0 });
  expect(
    policy.methods.slice(0, 2).map((it) => [it.method.name, formatPolynomial(it.instructions), it.throws]),
  ).toEqual([
    ["arraycopy", "2*arg4 + 10", true],
    ["send", "0", true],
  ]);
  expect(policy.resources).toMatchObject([
    {
      name: "sms",
      approve: 10,
      consume: [{ amount: [{ coefficient: 1, factors: [] }], key: 0, refundOn: ["java/io/IOException"] }],
      grant: [{ request: [{ coefficient: 1, factors: [{ kind: "value", argument: 1 }] }], key: 0 }],
    },
  ]);
  const [{ amounts, enforce, prove }] = policy.limits;
  expect([...amounts].map(([name, amount]) => `${name} ${formatPolynomial(amount)}`)).toEqual([
    "instructions len(arg0)*len(arg0) + 2*len(arg0) + 1 - 1*arg1",
    "heap 0",
    "stack 128",
    "sms len(arg0)",
  ]);
  expect([enforce, prove.length]).toEqual(["proof", 3]);
});
