// A platform image's shortcuts may save pages, and may never change an answer.
import { describe, expect, it } from "vitest";
import { COMMON_CLASSES, PREFIX_LENGTH } from "../../assembly/format/hints.js";
import { PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { buildPlatform, type Platform, verify } from "../../host/index.js";
import { loadInputs } from "../../host/node/index.js";
import { EXAMPLES } from "../cli/pinhole.js";
import { assemble } from "../support/assembler/index.js";
import { answering } from "./support/liar.js";
import { platform as bundled, regionsOf, resultOf, runPaged } from "./support/run.js";

const OBJECT = assemble(".class public java/lang/Object | .super #0");
const declaring = (names: readonly string[]) => assemble(names.map((name) => `.class public ${name}`).join("\n"));

function faultsOf(classes: ReturnType<typeof assemble>, platform: Platform): Set<string | undefined> {
  return new Set(verify({ classes }, { platform }).units.map(({ faults }) => faults[0]?.code));
}

describe("the filter", () => {
  it("lets no class take a name from any package of the bundled platform", () => {
    const names = [...bundled.classes().keys()];
    const oneEach = new Map(names.map((name) => [name.replace(/[^/]*$/, ""), name]));
    expect(oneEach.size).toBeGreaterThan(800);
    expect(faultsOf(declaring([...oneEach.values()]), bundled)).toEqual(new Set(["shadows-platform"]));
  });

  it("knows names that are shorter than its prefix, or are cut by it inside a character", () => {
    const names = ["A", "ab", "x".repeat(PREFIX_LENGTH), `${"y".repeat(PREFIX_LENGTH - 1)}é/Z`];
    const { platform } = buildPlatform([...OBJECT, ...declaring(names)]);
    expect(faultsOf(declaring(names), platform)).toEqual(new Set(["shadows-platform"]));
    expect(faultsOf(declaring(names.map((name) => `${name}2`)), platform)).toEqual(new Set([undefined]));
  });
});

describe("the common classes", () => {
  it.each([1, COMMON_CLASSES - 1, 3 * COMMON_CLASSES])("hide none of %i others", (count) => {
    const names = Array.from({ length: count }, (_, number) => `lib/C${number}`);
    const { platform } = buildPlatform([...OBJECT, ...declaring(names)]);
    const heirs = assemble(names.map((name) => `.class app/${name} | .super ${name}`).join("\n"));
    expect(faultsOf(heirs, platform)).toEqual(new Set([undefined]));
    expect(faultsOf(assemble(".class T | .super lib/Other"), platform)).toEqual(new Set(["missing-class"]));
  });

  it("keep the examples within the first 4 KiB of the bundled platform", () => {
    const regions = regionsOf(loadInputs([EXAMPLES]));
    const pages: number[] = [];
    const terminal = answering(regions, ({ page }) => void pages.push(page));
    expect(resultOf(runPaged(regions, { resident: [Region.Code, Region.Certificate], terminal }))).toBe("accepted");
    expect(pages).toContain(0);
    expect(Math.max(...pages)).toBeLessThan(4096 / PAGE_SIZE);
  });
});
