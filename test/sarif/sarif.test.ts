import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { type Input, readClasses, verify } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { diagnose } from "../../host/repair/repair.js";
import { type SarifOptions, sarifReport } from "../../host/report/sarif.js";
import * as cap from "../cap/support/run.js";
import { BAD, CHILD, classOf, GOOD } from "../cli/pinhole.js";
import { MARKUP_CLASS, NARROW } from "../html/samples.js";
import { jar } from "../load/fixtures.js";

const require = createRequire(import.meta.url);
const Ajv = require("ajv");
const validator = new Ajv({ schemaId: "auto", format: "full", allErrors: true });
validator.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
const validate = validator.compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

function resultsOf(input: Input, sarif: SarifOptions = {}, platform = bundledPlatform()) {
  const log = JSON.parse(sarifReport(diagnose(input, { platform }, verify(input, { platform })), sarif));
  validate(log);
  expect(validate.errors).toBeNull();
  expect(validate({ ...log, version: "2.0" })).toBe(false);
  return log.runs[0].results;
}

const inJar = (...classes: Uint8Array[]) =>
  readClasses("lib/my app.jar", jar(Object.fromEntries(classes.map((bytes, index) => [`${index}.class`, bytes]))));
const placed = (uri: string, startLine?: number) => [
  { physicalLocation: { artifactLocation: { uri }, ...(startLine && { region: { startLine } }) } },
];

describe("a SARIF log that the schema accepts", () => {
  it("is empty for accepted code", () => {
    expect(resultsOf(inJar(GOOD))).toEqual([]);
  });

  it("places each fault in its source, or else in its file", () => {
    expect(resultsOf(inJar(BAD, CHILD, NARROW), { locateSource: (path) => `src/${path}` })).toMatchObject([
      { ruleId: "missing-class", level: "warning", locations: placed("lib/my%20app.jar") },
      { ruleId: "wrong-type", level: "error", locations: placed("src/demo/Purse.java", 31) },
      {
        message: { text: expect.stringMatching(/too narrow.*pinhole repair/) },
        locations: placed("src/shop/Till.java", 42),
      },
    ]);
  });

  it("makes no link or outside path of a name", () => {
    const sly = classOf(`.class "http:/a" | .source "../../x#y" | .method static m([I)V | .line 0 | pop | return`);
    const [markup, other] = resultsOf(inJar(MARKUP_CLASS, sly));
    expect(markup.locations[0].physicalLocation.artifactLocation.uri).toMatch(/^%3Cimg[^<>"\s]*$/);
    expect(other).toMatchObject({
      message: { text: expect.stringContaining("m(\\[I)V") },
      locations: placed("http%3A/x%23y", 1),
    });
  });

  it("covers a Java Card package", () => {
    const file = cap.assemble(".class A | .method static run()V stack 2 locals 0\nsconst_0 | arraylength | return");
    expect(resultsOf(cap.inputOf(file), {}, cap.platform)).toMatchObject([{ ruleId: "wrong-type", level: "error" }]);
  });
});
