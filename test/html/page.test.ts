import { describe, expect, it } from "vitest";
import { Arena } from "../../assembly/format/abi.js";
import { measureCosts } from "../../host/html/evidence.js";
import { htmlReport } from "../../host/html/page.js";
import { certify, check, readClasses, verify } from "../../host/index.js";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { run } from "../../host/run/run.js";
import * as cap from "../cap/support/run.js";
import { classOf, EXAMPLES, GOOD } from "../cli/pinhole.js";
import { NARROW } from "./samples.js";

const platform = bundledPlatform();
const textOf = (page: string) => page.replace(/<style>.*<\/style>/s, "").replace(/(\s|<[^>]*>)+/g, " ");
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

describe("what a page measures", () => {
  const options = { platform, ram: 2048 };

  it("accounts for every byte on the link, and of the certificate", () => {
    const input = loadInputs([EXAMPLES]);
    const { footprint, sizes } = verify(input, options);
    const { traffic, certificateBytes } = measureCosts({ input, options });
    expect(sum(traffic.map(({ linkBytes }) => linkBytes))).toBe(footprint.linkBytes);
    expect(sum(traffic.flatMap(({ transfers }) => transfers))).toBe(footprint.roundTrips);
    expect(certificateBytes).toBe(sizes.certificateBytes);
  });

  it.each([2048, 65536])("sees a wide frame take pages from the cache, in %i bytes", (ram) => {
    const locals = ram / 16;
    const wide = classOf(`.class Wide | .method static m()V | iconst_0 | istore ${locals - 1} | return`);
    const [small, large] = [GOOD, wide].map(
      (bytes) =>
        measureCosts({ input: readClasses("A.class", bytes), options: { platform, ram } }).arena ??
        expect.unreachable(),
    );
    expect(large?.scratch).toBeGreaterThanOrEqual(4 * locals);
    expect(small?.scratch).toBeLessThan(4 * locals);
    expect(Arena.Scratch + (large?.scratch ?? 0) + (large?.pageCache ?? 0) + (large?.nodeCache ?? 0)).toBe(ram);
  });
});

describe("a page", () => {
  it("shows a fault among its instructions and frames", () => {
    const subject = { input: readClasses("Till.class", NARROW), options: { platform }, title: "Till.class" };
    const text = textOf(htmlReport(verify(subject.input, subject.options), subject));
    expect(text).toContain("15 invokevirtual java/lang/Number.intValue()I locals [int] stack [java/lang/Integer]");
    expect(text).toContain("No page crossed the link");
  });

  it("shows a fault in a Java Card package", () => {
    const file = cap.assemble(
      ".class A | .method static run()V stack 2 locals 0\nsconst_0 | ifeq out | out: sconst_0 | arraylength | return",
    );
    const subject = { input: cap.inputOf(file), options: { platform: cap.platform, ram: 2048 }, title: "a.cap" };
    const text = textOf(htmlReport(verify(subject.input, subject.options), subject));
    expect(text).toMatch(
      /1 package: 1 rejected.*arraylength locals \[\] stack \[\].*Scratch for frames.*Declarations.*Link bytes/,
    );
  });

  it("is written for a certificate that is damaged", () => {
    const input = readClasses("Good.class", GOOD);
    const certificate = (certify(input, { platform }).certificate as Uint8Array).slice(0, -9);
    const page = htmlReport(check(input, certificate, { platform }), {
      input,
      options: { platform },
      certificate,
      title: "",
    });
    expect(textOf(page)).toMatch(/Rejected.*the certificate is damaged.*It cannot be decoded/);
  });

  it("sets use beside bound and limit", async () => {
    const subject = { input: readClasses("Good.class", GOOD), options: { platform }, title: "" };
    const report = await run(subject.input, { platform, entry: "Good.spin", words: ["0"] });
    const page = htmlReport({ ...report, bound: { instructions: 1200 }, allowed: { instructions: 5000 } }, subject);
    expect(textOf(page)).toContain("instructions Used 3 Bound 1,200 Limit 5,000");
  });

  it("lists bounds, and why one is missing", () => {
    const subject = { input: readClasses("Good.class", GOOD), options: { platform }, title: "" };
    const findings = [
      { kind: "bound", name: "heap", proved: true, bound: "4*n", requires: ["n < 9"] },
      { kind: "bound", name: "instructions", proved: false, reason: "the loop may not end" },
    ];
    const report = {
      ...verify(subject.input, subject.options),
      methods: [{ class: "Good", method: "spin(I)V", findings }],
    };
    expect(textOf(htmlReport(report, subject))).toContain(
      "heap ≤ 4*n if n &#60; 9 instructions not proved: the loop may not end",
    );
  });
});
