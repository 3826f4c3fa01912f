import { describe, expect, it } from "vitest";
import { MIN_RAM } from "../../assembly/format/abi.js";
import { Fault } from "../../assembly/format/faults.js";
import { BlockField } from "../../assembly/format/hints.js";
import { CodeHeader, Container, SectionEntry } from "../../assembly/format/regions.js";
import type { Outcome } from "../../host/check/session.js";
import { readBlocks } from "../../host/format/certificate.js";
import { seal } from "../../host/format/container.js";
import { check, emptyPlatform } from "../../host/index.js";
import { Platform } from "../../host/platform/image.js";
import { faultName } from "../../host/report/messages.js";
import { CAP_CASES } from "../cap/cases/index.js";
import { FORGERIES } from "../prove/forgeries.js";
import { RULE_CASES } from "../rules/cases/index.js";
import { forge } from "./lies/index.js";
import { answering, flipped } from "./support/liar.js";
import { inputOf, platform, regionsOf, resultOf, runPaged, runResident } from "./support/run.js";
import { SHOP, wideMethod } from "./support/samples.js";

const shop = regionsOf(inputOf(SHOP));
const firstBlock = readBlocks(shop.certificate)[0]?.start ?? 0;

const withCode = (code: Uint8Array) => runPaged({ ...shop, code });
const codeFlipped = (at: number) => () => withCode(flipped(shop.code, at));
const certificateFlipped = (at: number) => () =>
  runPaged({ ...shop, certificate: seal(flipped(shop.certificate, at)) });
const platformFlipped = (at: number) => () =>
  runResident({ ...shop, platform: new Platform(flipped(emptyPlatform().file, at)) });

const PROVOCATIONS: ReadonlyArray<readonly [fault: string, cause: string, run: () => Outcome]> = [
  ["bad-page", "a changed page", () => runPaged(shop, { terminal: answering(shop, ({ truth }) => flipped(truth, 0)) })],
  ["bad-certificate", "another magic", certificateFlipped(Container.Magic)],
  ["bad-certificate", "another version", certificateFlipped(Container.Version)],
  ["bad-certificate", "a wrong length", certificateFlipped(Container.Length)],
  ["bad-certificate", "a missing section", certificateFlipped(Container.Sections + SectionEntry.Id)],
  ["bad-certificate", "a section that starts outside", certificateFlipped(Container.Sections + SectionEntry.Offset)],
  ["bad-certificate", "a section that ends outside", certificateFlipped(Container.Sections + SectionEntry.Length)],
  ["bad-certificate", "a block that ends outside", certificateFlipped(firstBlock + BlockField.Size)],
  ["bad-hint", "a wrong class address", certificateFlipped(firstBlock + BlockField.ClassAddress)],
  ["bad-code-region", "another magic", codeFlipped(CodeHeader.Magic)],
  ["bad-code-region", "another version", codeFlipped(CodeHeader.Version)],
  ["bad-code-region", "more units than classes", codeFlipped(CodeHeader.UnitCount)],
  ["bad-code-region", "more classes than bytes", codeFlipped(CodeHeader.ClassCount)],
  ["bad-code-region", "a class that ends outside", codeFlipped(CodeHeader.Size)],
  ["bad-code-region", "a byte after the last class", () => withCode(Uint8Array.of(...shop.code, 0))],
  ["bad-code-region", "half a header", () => withCode(shop.code.subarray(0, CodeHeader.Size / 2))],
  [
    "bad-code-region",
    "a class path that the embedder did not allow",
    () => runPaged(regionsOf(inputOf(".class T | .super A", ".class A")), { classPath: false }),
  ],
  ["bad-platform", "another magic", platformFlipped(Container.Magic)],
  ["bad-platform", "another version", platformFlipped(Container.Version)],
  ["out-of-fuel", "too little fuel", () => runResident(shop, { fuel: 500 })],
  ["out-of-ram", "an arena below the minimum", () => runPaged(shop, { ram: MIN_RAM - 1 })],
  ["out-of-ram", "a wide frame without swap", () => runPaged(regionsOf(inputOf(wideMethod(1000))), { swap: false })],
];

describe("the faults of a session", () => {
  it.each(PROVOCATIONS)("%s: %s", (fault, _cause, run) => {
    expect(resultOf(run())).toBe(fault);
  });

  it("not-checked: a unit beside one whose record is false", () => {
    const source = ".class final A | .class B";
    const { certificate } = forge({ source, tell: (forgery) => forgery.pretend("A", { access: 0 }) });
    const { units, receipt } = check(inputOf(source), certificate, { platform });
    expect(units.map(({ verdict, faults }) => [verdict, faults[0]?.code])).toEqual([
      ["rejected", "bad-hint"],
      ["undecided", "not-checked"],
    ]);
    expect(receipt).toBeUndefined();
  });

  it("and the rule cases together provoke every fault code", () => {
    const provoked = new Set([
      ...[...PROVOCATIONS, ...CAP_CASES, ...FORGERIES].map(([fault]) => fault),
      ...RULE_CASES.map(({ expected }) => expected),
    ]);
    const codes = Object.values(Fault).filter((code): code is Fault => typeof code === "number" && code !== Fault.None);
    expect(codes.map(faultName).filter((name) => !provoked.has(name))).toEqual([]);
  });
});
