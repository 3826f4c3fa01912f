import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { certify, check, formatInspection, inspectCode } from "../../host/index.js";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { temporaryFolder } from "../load/fixtures.js";
import { describeWith, onPath } from "../support/environment.js";

const NESTED_FINALLY = fileURLToPath(new URL("../differential/java/legacy/Cleanup.java", import.meta.url));
const platform = bundledPlatform();

function compileAndCheck(target: string) {
  const folder = temporaryFolder();
  execFileSync("ecj", ["-nowarn", "-source", "1.3", "-target", target, "-d", folder, NESTED_FINALLY]);
  const input = loadInputs([folder]);
  const { report, certificate } = certify(input, { platform });
  expect(report.units.flatMap(({ faults }) => faults)).toEqual([]);
  expect(check(input, certificate as Uint8Array, { platform }).verdict).toBe("accepted");
  return input;
}

describeWith({ ecj: onPath("ecj") }, "classes for old targets, checked in 2 KiB", () => {
  it("accepts nested finally as jsr and ret", () => {
    expect(formatInspection(inspectCode(compileAndCheck("1.2"), { platform }))).toMatch(/ jsr \d+\n.* ret \d+\n/s);
  });

  it("accepts CLDC StackMap attributes", () => {
    const { classes } = compileAndCheck("cldc1.1");
    expect(classes.some(({ bytes }) => Buffer.from(bytes).includes("\0\x08StackMap"))).toBe(true);
  });
});
