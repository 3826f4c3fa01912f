// A package against its own export file, which later packages are checked with.
import { expect, it } from "vitest";
import { verify } from "../../host/index.js";
import { parsePackage } from "./assembler/index.js";
import { init } from "./cases/case.js";
import { API, assemble, inputOf, platformOf, resultOf } from "./support/run.js";

const PUBLISHED = `.package test F000000099 1.0 | .export
  .class interface I implements Key | .method abstract take([LA;)V
  .class A extends Base | .field f [B | .field static g [S | ${init("Base")}
  .method static make(S)LA; | aconst_null | areturn | .method m(S)V | return
  .class abstract B | .method n()V | return`;
const platform = platformOf([...API, parsePackage(PUBLISHED, API)]);
const MISMATCH = "export-file-mismatch";

it.each([
  ["accepted", "the package that it was made of", "", ""],
  ["accepted", "another version, which is not compared", "1.0 | .export", "1.1"],
  [MISMATCH, "no Export component", "| .export", ""],
  [MISMATCH, "an interface method's parameter", "take([LA;)", "take([S)"],
  [MISMATCH, "a superinterface that it hides", "implements Key", "implements Key Shareable"],
  [MISMATCH, "an instance field's type", "f [B", "f [S"],
  [MISMATCH, "a static field's type", "g [S", "g [B"],
  [MISMATCH, "a static method's parameter", "make(S)", "make([B)"],
  [MISMATCH, "a static method's result", "LA; | aconst_null", "LB; | aconst_null"],
  [MISMATCH, "a static method for a constructor", init("Base"), ".method static first()V | return"],
  [MISMATCH, "a virtual method's parameter", "m(S)", "m([B)"],
  [MISMATCH, "a virtual method that it hides", "m(S)V | return", "m(S)V | return | .method extra()V | return"],
  [MISMATCH, "an abstract class", ".class A", ".class abstract A"],
  [MISMATCH, "an abstract method", "n()V | return", "abstract n()V"],
  [MISMATCH, "an interface for a class", "abstract B | .method n()V | return", "interface B"],
])("%s: %s", (expected, _name, from, to) => {
  expect(resultOf(verify(inputOf(assemble(PUBLISHED.replace(from, to))), { platform, ram: 2048 }))).toBe(expected);
});

it("names the member", () => {
  const { units } = verify(inputOf(assemble(PUBLISHED.replace("make(S)", "make([B)"))), { platform });
  expect(units[0].faults[0].message).toContain("test/A.make");
});
