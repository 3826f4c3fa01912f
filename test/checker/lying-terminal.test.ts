import { describe, expect, it } from "vitest";
import { DIGEST_SIZE, PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { ALL_REGIONS, DEVICE_RAM, ROOMY_RAM } from "../../host/check/session.js";
import { emptyPlatform } from "../../host/index.js";
import { HonestTerminal, type Regions } from "../../host/terminal/terminal.js";
import { inMethod } from "../rules/cases/case.js";
import { Random } from "../support/mutate/random.js";
import { forge } from "./lies/index.js";
import { answering, flipped, liar, type Read } from "./support/liar.js";
import { inputOf, regionsOf, resultOf, runPaged } from "./support/run.js";
import { paddedClass, SHOP } from "./support/samples.js";

/** The padding pushes the other classes out of a small cache, so that their pages are read again. */
const PADDING = paddedClass("z/Z", DEVICE_RAM);
const shop = regionsOf(inputOf(`${SHOP}\n${PADDING}`));
const honest = new HonestTerminal(shop);

function readsOf(regions: Regions, ram = DEVICE_RAM): Read[] {
  const reads: Read[] = [];
  runPaged(regions, { ram, terminal: answering(regions, (read) => void reads.push(read)) });
  return reads;
}

const pageSize = ({ truth, siblings }: Read) => truth.length - siblings * DIGEST_SIZE;
const random = new Random(1);

const FALSE_ANSWERS: Record<string, (read: Read) => Uint8Array> = {
  "a flipped bit in the page": (read) => flipped(read.truth, random.below(pageSize(read))),
  "a flipped bit in the path": (read) => flipped(read.truth, random.between(pageSize(read), read.truth.length - 1)),
  "the neighbouring page with its own path": ({ region, page, siblings }) =>
    honest.readPage(region, page ^ 1, siblings),
  "the same page of another region": ({ region, page, siblings }) => honest.readPage((region + 1) % 3, page, siblings),
  "a page cut short": (read) => read.truth.subarray(0, pageSize(read) >> 1),
  "a page without its path": (read) => read.truth.subarray(0, pageSize(read)),
  "no answer": () => new Uint8Array(),
};

/** The embedder fills a short answer up with zeros, which may happen to be the truth. */
const isTrue = (answer: Uint8Array, { truth }: Read) => truth.every((byte, at) => byte === (answer[at] ?? 0));

describe.each([DEVICE_RAM, ROOMY_RAM])("a terminal that lies once, to a checker with %i bytes", (ram) => {
  const reads = readsOf(shop, ram);

  it("is asked for every region, and believed when it tells the truth", () => {
    expect(new Set(reads.map(({ region }) => region))).toEqual(new Set(ALL_REGIONS));
    expect(resultOf(runPaged(shop, { ram }))).toBe("accepted");
  });

  it.each(Object.entries(FALSE_ANSWERS))("is caught at any read: %s", (_name, falsify) => {
    const results = reads.flatMap((read) => {
      const answer = falsify(read);
      if (isTrue(answer, read)) return [];
      const terminal = answering(shop, ({ number }) => (number === read.number ? answer : undefined));
      return resultOf(runPaged(shop, { ram, terminal }));
    });
    expect(new Set(results)).toEqual(new Set(["bad-page"]));
  });
});

describe("a terminal that announces", () => {
  describe.each(ALL_REGIONS.map((region) => [Region[region], region] as const))(
    "for the region %s",
    (_name, target) => {
      const withLength = (change: (length: number) => number) => {
        const length = (region: Region) => (region === target ? change(honest.length(region)) : honest.length(region));
        return resultOf(runPaged(shop, { terminal: liar(shop, () => ({ length })) }));
      };

      it.each([-PAGE_SIZE, -1, 1, PAGE_SIZE, 1 << 24])("a length that is off by %i is caught", (difference) => {
        expect(withLength((length) => length + difference)).toBe("bad-page");
      });

      it.each([0, 2 ** 29, 2 ** 31, 2 ** 32 - 1])("the impossible length %i is refused", (length) => {
        expect(withLength(() => length)).toBe(["bad-code-region", "bad-certificate", "bad-platform"][target]);
      });
    },
  );

  it.each([Region.Code, Region.Certificate])("a false root for region %i is caught", (target) => {
    const root = (region: Region) => flipped(honest.root(region), region === target ? DIGEST_SIZE - 1 : -1);
    expect(resultOf(runPaged(shop, { terminal: liar(shop, () => ({ root })) }))).toBe("bad-page");
  });

  it("another platform, true to its own root, is caught", () => {
    const regions = forge({ source: ".class public java/lang/Object | .super #0", tell() {} });
    const other = { ...regions, platform: emptyPlatform() };
    expect(resultOf(runPaged(other))).toBe("accepted");
    expect(resultOf(runPaged(regions, { terminal: new HonestTerminal(other) }))).toBe("bad-page");
  });
});

describe("a terminal that changes a page between two reads", () => {
  /** Serves the pages of `other` that differ, with their paths, from read `first` on. */
  function switching(regions: Regions, other: Regions, first: number) {
    const twin = new HonestTerminal(other);
    return answering(regions, ({ number, region, page, siblings, truth }) => {
      const answer = twin.readPage(region, page, siblings);
      const differs = answer.some((byte, at) => at < PAGE_SIZE && byte !== truth[at]);
      return number >= first && differs ? answer : undefined;
    });
  }

  it("cannot have unsafe code digested and a safe twin checked", () => {
    const twin = (op: string) => regionsOf(inputOf(`${inMethod("()I", `${op} | ireturn`)}\n${PADDING}`));
    const [safe, unsafe] = [twin("iconst_0"), twin("fconst_0")];
    const results = readsOf(unsafe).map(({ number }) =>
      resultOf(runPaged(unsafe, { terminal: switching(unsafe, safe, number) })),
    );
    expect(new Set(results)).toEqual(new Set(["bad-page", "wrong-type"]));
  });

  it("cannot leave a refused page in the cache for the next unit", () => {
    // With some of these paddings, the end of A shares a page with the descriptor in which the twins differ.
    let refusedInA = 0;
    for (let padding = 0; padding < PAGE_SIZE; padding += PAGE_SIZE / 4) {
      const twin = (result: string) =>
        regionsOf(
          inputOf(`${paddedClass("A", padding)} | .method static m()V | return
            .class B | .const {utf8 ()${result}} | .method static m()${result} | iconst_0 | ireturn\n${PADDING}`),
        );
      const [safe, unsafe] = [twin("I"), twin("F")];
      for (const { number } of readsOf(unsafe)) {
        const certified = { ...safe, certificate: unsafe.certificate };
        const { accepted, faults, isLoaded } = runPaged(unsafe, { terminal: switching(unsafe, certified, number) });
        expect(accepted).not.toContain(1);
        if (isLoaded && faults[0]?.unit === 0) refusedInA++;
      }
    }
    expect(refusedInA).toBeGreaterThan(0);
  });
});
