import { describe, expect, it } from "vitest";
import { certify, verify } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { atVersion, inMethod } from "../rules/cases/case.js";
import { assemble } from "../support/assembler/index.js";
import { generate, SHAPES, SUBROUTINE_SHAPES } from "./generated.js";

const platform = bundledPlatform();

describe.each([
  { version: 49, shapes: { ...SHAPES, ...SUBROUTINE_SHAPES } },
  { version: 52, shapes: SHAPES },
])("very large methods of version $version", ({ version, shapes }) => {
  it.each(Object.entries(shapes))("are certified for 2 KiB: %s", (_name, [count, shape]) => {
    const { report } = certify({ classes: assemble(generate(shape, count, version)) }, { platform });
    expect(report.units).toEqual([{ name: "T", verdict: "accepted", faults: [] }]);
  });
});

describe("inference", () => {
  const verdictOf = (code: string) =>
    verify({ classes: assemble(atVersion(49, inMethod("(I)V", code))) }, { platform }).verdict;

  it("keeps a local that only a handler reads, wherever the handler's range lies", () => {
    const blocks = 7;
    const body = Array.from({ length: blocks }, (_, i) => `b${i}: goto b${i + 1}`).join("\n");
    for (let start = 0; start < blocks; start++) {
      for (let end = start + 1; end <= blocks; end++) {
        const handler = `handler: iinc 0 1 | athrow | .catch any from b${start} to b${end} using handler`;
        expect(verdictOf(`${body}\nb${blocks}: return | ${handler}`), `${start} to ${end}`).toBe("accepted");
      }
    }
  });

  it("does not take a subroutine that is called from two depths for a recursive one", () => {
    const code = "jsr outer | jsr inner | return | outer: astore_1 | jsr inner | ret 1 | inner: astore_2 | ret 2";
    expect(verdictOf(code)).toBe("accepted");
  });
});
