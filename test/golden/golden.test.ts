// Files that users may have stored. They are never made again: a new format version gets a new folder.
// v1/classes holds the example applets and Old.class, which has subroutines, a join that only the certificate
// names, and more labels than one skip list entry covers.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { check, inspectCertificate, inspectPlatform, verify } from "../../host/index.js";
import { bundledPlatform, loadInputs, loadPlatform } from "../../host/node/index.js";
import { assemble } from "../support/assembler/index.js";

const path = (name: string) => fileURLToPath(new URL(`v1/${name}`, import.meta.url));
const input = loadInputs([path("classes")]);
const receipt = JSON.parse(readFileSync(path("receipt.json"), "utf8"));

describe.each(["reduced.cert", "full.cert"])("the version 1 certificate %s", (name) => {
  const certificate = readFileSync(path(name));

  it("gives the stored receipt with the stored platform image", () => {
    expect(check(input, certificate, { platform: loadPlatform(path("small.platform")) }).receipt).toEqual(receipt);
  });

  it("is accepted with the bundled platform", () => {
    expect(check(input, certificate, { platform: bundledPlatform() }).verdict).toBe("accepted");
  });

  it("can be inspected whole", () => {
    const { classes } = inspectCertificate(certificate);
    expect(classes.map((unit) => unit.name)).toEqual([
      "Old",
      "demo/Purse",
      "demo/PurseException",
      "demo/SensorLog",
      "demo/Tlv",
    ]);
    expect(classes[0].methods[0].frames.map(({ text }) => text).join()).toContain("java/util/AbstractList");
  });
});

it("the version 1 platform image can be inspected whole", () => {
  const { root, classes } = inspectPlatform(loadPlatform(path("small.platform")));
  expect(root).toBe(receipt.platformRoot);
  expect(classes).toHaveLength(12);
  expect(classes.at(-1)).toMatchObject({ name: "java/util/Vector", superName: "java/util/AbstractList" });
});

describe("a version 1 platform image with shortcuts", () => {
  const open = (name: string) => loadPlatform(path(`../v1-shortcuts/${name}.platform`));

  it("has all its classes, and serves a stored certificate", () => {
    const platform = open("small");
    expect(inspectPlatform(platform).classes).toHaveLength(13);
    expect(check(input, readFileSync(path("reduced.cert")), { platform }).receipt?.codeDigest).toBe(receipt.codeDigest);
  });

  it("has a filter that still knows its names", () => {
    const { units } = verify({ classes: assemble(".class lib/Taken") }, { platform: open("taken") });
    expect(units[0].faults[0].code).toBe("shadows-platform");
  });
});
