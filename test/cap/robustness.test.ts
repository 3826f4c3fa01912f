// The CAP checker against a terminal that lies, and the host against files that are damaged at random.
import { describe, expect, it } from "vitest";
import { MIN_RAM } from "../../assembly/format/abi.js";
import { Container, Region } from "../../assembly/format/regions.js";
import { LOAD_ORDER } from "../../host/cap/cap-file.js";
import { seal } from "../../host/format/container.js";
import {
  buildCapPlatform,
  check,
  formatInspection,
  formatReport,
  InputError,
  inspectCertificate,
  inspectCode,
  readExportFile,
  verify,
} from "../../host/index.js";
import { answering, flipped } from "../checker/support/liar.js";
import { resultOf as outcomeOf, runPaged, runResident } from "../checker/support/run.js";
import { runWatched } from "../checker/support/watched.js";
import { Random } from "../support/mutate/random.js";
import { exportFileOf } from "./assembler/index.js";
import { run } from "./cases/case.js";
import { WALLET } from "./support/example.js";
import { API, assemble, inputOf, platform, regionsOf, resultOf, WIDE } from "./support/run.js";

const job = "cap";
const wallet = regionsOf(assemble(WALLET));
const wide = regionsOf(assemble(WIDE));

function damage(bytes: Uint8Array, random: Random, from = 0): Uint8Array {
  for (let left = random.between(1, 2); left > 0; left--) {
    const at = random.between(from, bytes.length - 1);
    bytes[at] = random.chance(0.5) ? random.below(256) : bytes[at] + random.nudge();
  }
  return bytes;
}

/** Input may be refused as unreadable, but nothing else may be thrown. */
function unlessUnreadable(use: () => unknown): boolean {
  try {
    use();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

describe("a lying terminal", () => {
  it.each([
    ["the example", wallet, [Region.Code, Region.Certificate, Region.Platform]],
    ["a frame that is swapped out", wide, [Region.Code, Region.Certificate, Region.Platform, Region.Private]],
  ])("is caught on reads of every region, for %s", (_name, regions, expected) => {
    const reads: Region[] = [];
    const watcher = answering(regions, ({ region }) => void reads.push(region));
    expect(outcomeOf(runPaged(regions, { job, terminal: watcher }))).toBe("accepted");
    expect([...new Set(reads)].sort()).toEqual(expected);
    const sampled = reads.flatMap((region, at) =>
      reads.indexOf(region) === at || at % Math.ceil(reads.length / 20) === 0 ? at : [],
    );
    for (const lieAt of sampled) {
      const terminal = answering(regions, ({ number, truth }) =>
        number === lieAt ? flipped(truth, lieAt % truth.length) : truth,
      );
      expect(outcomeOf(runPaged(regions, { job, terminal })), `read ${lieAt}`).toBe("bad-page");
    }
  });
});

describe("a session", () => {
  it.each([
    ["a code region for another job", 7],
    ["two units", 11],
    ["a wrong length", 19],
  ])("refuses %s", (_name, at) => {
    expect(outcomeOf(runResident({ ...wallet, code: flipped(wallet.code, at) }, { job }))).toBe("bad-code-region");
  });

  it("is undecided without fuel, or without room for a frame", () => {
    expect(outcomeOf(runResident(wallet, { job, fuel: 500 }))).toBe("out-of-fuel");
    expect(outcomeOf(runResident(wide, { job, swap: false }))).toBe("out-of-ram");
  });

  it.each([MIN_RAM, 1501, 2048, 4096])("stays inside an arena of %i bytes", (ram) => {
    for (const regions of [wallet, wide]) {
      const outcome = runWatched(regions, { job, ram });
      expect(outcomeOf(outcome)).toBe("accepted");
      expect(Math.max(outcome.reach, outcome.importReach)).toBeLessThanOrEqual(ram);
    }
  });
});

describe("random damage", () => {
  it("to a certificate never gets unsafe code accepted, nor takes the checker out of its arena", () => {
    const safe = run("(S[B)[B", "sload_0 | ifeq a | aload_1 | astore_0 | a: | aload_1 | areturn");
    // The twin returns the array's length as a reference, so no types make it safe.
    const unsafe = assemble(safe.replace("a: | aload_1", "a: | aload_1 | arraylength"));
    const { certificate } = regionsOf(assemble(safe));
    const regions = regionsOf(unsafe);
    const results = new Set<string>();
    for (let seed = 0; seed < 250; seed++) {
      const forged = seal(damage(certificate.slice(), new Random(seed), Container.Sections));
      const outcome = runWatched({ ...regions, certificate: forged }, { job, resident: [0, 1, 2] });
      expect(outcome.reach).toBeLessThanOrEqual(2048);
      results.add(
        resultOf(check(inputOf(unsafe), forged, { platform, resident: ["code", "certificate", "platform"] })),
      );
      unlessUnreadable(() => inspectCertificate(forged));
    }
    expect(results).not.toContain("accepted");
    expect(results.size).toBeGreaterThan(5);
  });

  it("to components always ends in a verdict that can be shown", () => {
    const results = new Set<string>();
    for (let seed = 0; seed < 1000; seed++) {
      const random = new Random(seed);
      const cap = assemble(WALLET);
      const [tag, bytes] = random.pick([...cap.components]);
      cap.components.set(
        tag,
        random.chance(0.1) ? bytes.subarray(0, random.below(bytes.length)) : damage(bytes, random),
      );
      const report = verify(inputOf(cap), { platform, fuel: 1_000_000 });
      expect(formatReport(report), `seed ${seed}`).not.toMatch(/undefined|NaN/);
      if (seed % 5 === 0) expect(formatInspection(inspectCode(inputOf(cap), { platform }))).toContain("demo/wallet");
      if (LOAD_ORDER.includes(tag)) results.add(resultOf(report));
    }
    expect(results).not.toContain("out-of-fuel");
    expect(results.size).toBeGreaterThan(20);
  });

  it("to an export file is an input error, or ends in a verdict", () => {
    const cap = assemble(WALLET);
    const endings = new Set<boolean>();
    for (let seed = 0; seed < 200; seed++) {
      const random = new Random(seed);
      const files = API.map(exportFileOf);
      damage(random.pick(files), random);
      const judge = () => {
        const built = buildCapPlatform(files.map((bytes) => readExportFile("api.exp", bytes)));
        expect(resultOf(verify(inputOf(cap), { platform: built.platform, fuel: 1_000_000 }))).not.toBe("out-of-fuel");
      };
      endings.add(unlessUnreadable(judge));
    }
    expect(endings).toEqual(new Set([true, false]));
  });
});
