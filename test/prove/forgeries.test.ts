import { describe, expect, it } from "vitest";
import { CREDIT_SCALE, INITIALIZER_KEY, ProofSection } from "../../assembly/format/proofs.js";
import { runSession } from "../../host/check/session.js";
import { ClassFile } from "../../host/classfile/class-file.js";
import { readSections } from "../../host/format/container.js";
import { memberKey } from "../../host/format/records.js";
import { certifyWithPolicy, codeRegion } from "../../host/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { compilePolicy } from "../../host/prove/compile-policy.js";
import { constantOf } from "../../host/prove/polynomial.js";
import { resultOf, wasmFile } from "../checker/support/run.js";
import { afterChange, COUNTING, FORGERIES, Forger } from "./forgeries.js";
import { inputOf, method, platform } from "./support.js";

describe("the resource checker refuses", () => {
  it.each(FORGERIES)("%s: %s", async (fault, _cause, run) => {
    expect(resultOf(await run())).toBe(fault);
  });

  it("a limit that is false, whichever byte of a true proof for a looser one is changed", async () => {
    const input = inputOf(COUNTING);
    const limit = (factor: number) =>
      parsePolicy(`[[limit]]\nentry = "T.f"\ninstructions = "${factor}*arg0 + 8"\nenforce = "proof"`);
    const { certificate = new Uint8Array() } = await certifyWithPolicy(input, { platform, policy: limit(6) });
    const sections = readSections(certificate);
    const { bytes, digest } = compilePolicy(limit(5));
    certificate.set(bytes, sections.get(ProofSection.Policy)?.start);
    const code = codeRegion(input, { platform });
    const results = new Set<string>();
    for (let at = sections.get(ProofSection.Contracts)?.start ?? 0; at < certificate.length; at++) {
      for (const change of [1, -1, 8, 0x80]) {
        const changed = certificate.with(at, certificate[at] + change);
        const options = { ram: 2048, resident: [0, 1, 2], policyDigest: digest, fuel: 1e6 };
        results.add(resultOf(runSession({ code, certificate: changed, platform }, options)));
      }
    }
    expect(results).toContain("false-claim");
    expect(results).not.toContain("accepted");
  });
});

describe("the resource checker", () => {
  it("accepts the proofs that the forgeries start from", async () => {
    const forger = await Forger.open(COUNTING);
    expect(constantOf(forger.honest().bound)).toBe(7 * CREDIT_SCALE);
    expect(resultOf(forger.check([forger.borrowed(forger.honest())]))).toBe("accepted");
    expect(resultOf(afterChange(forger.session, () => {}))).toBe("accepted");
  });

  it("is at most 20 KiB", () => {
    expect(wasmFile("resource.wasm").length).toBeLessThanOrEqual(20 * 1024);
  });

  it("has the key by which an index lists an initialiser", () => {
    const file = new ClassFile(inputOf(method("()V", "return | .method static <clinit>()V | return")).classes[0].bytes);
    expect(memberKey(file, file.methods[1])).toBe(INITIALIZER_KEY);
  });
});
