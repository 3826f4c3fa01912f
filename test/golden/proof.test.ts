// A certificate with resource proofs, and the digest that a device may have been given for its policy.
// It is never made again: a new format version gets a new folder.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { check, checkWithPolicy, policyDigest } from "../../host/index.js";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { parsePolicy } from "../../host/policy/index.js";

const path = (name: string) => `${import.meta.dirname}/proof-v1/${name}`;
const input = loadInputs([path("classes")]);
const certificate = readFileSync(path("proved.cert"));
const source = readFileSync(path("policy.toml"), "utf8");
const digests = JSON.parse(readFileSync(path("digests.json"), "utf8"));
const platform = bundledPlatform();

it("the version 1 proofs give the stored digests", () => {
  expect(checkWithPolicy(input, certificate, { platform, policy: parsePolicy(source) }).receipt).toMatchObject(digests);
});

it("a device with no policy passes over them", () => {
  expect(check(input, certificate, { platform }).receipt?.policyDigest).toBe("0".repeat(64));
});

it("a policy's digest depends on all that it says, and not on its layout", () => {
  expect(policyDigest(parsePolicy(`# A comment\n${source.replaceAll(" = ", "=")}`))).toBe(digests.policyDigest);
  expect(policyDigest(parsePolicy(`${source}\n[defaults]\nheap = 1`))).not.toBe(digests.policyDigest);
});
