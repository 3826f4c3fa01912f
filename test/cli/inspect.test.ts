import { describe, expect, it } from "vitest";
import { formatInspection, type Inspection, inspectCode } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { buildCase, RULE_CASES } from "../rules/cases/index.js";
import { BAD, BASE, classOf, GOOD, workspace } from "./pinhole.js";

describe("pinhole inspect", () => {
  it("shows frames beside the instructions, and what is wrong with a class", () => {
    const { run } = workspace({ "app/Good.class": GOOD, "app/Purse.class": BAD, "app/Cut.class": GOOD.slice(0, 30) });
    const { status, stdout } = run("inspect", "app");
    expect(status).toBe(0);
    expect(stdout).toMatch(/0 {2}frame: locals \[int\] stack \[\]\n +0 {2}iload_0\n +1 {2}ifgt 0\n/);
    expect(stdout).toContain("  rejected in debit(S)V at pc 12: expected demo/Purse");
    expect(stdout).toContain("  rejected: the class file is truncated");
  });

  it("shows one class with --class", () => {
    const { json } = workspace({ "app/Good.class": GOOD, "app/Purse.class": BAD });
    expect(json<Inspection>("inspect", "app", "--class", "demo.Purse").classes).toMatchObject([{ name: "demo/Purse" }]);
  });

  it("shows a certificate, alone or beside one of its classes", () => {
    const { run, json, read, write } = workspace({ "app/Good.class": GOOD, "app/Base.class": BASE });
    run("certify", "app", "-o", "a.cert");
    expect(json<Inspection>("inspect", "a.cert")).toMatchObject({
      kind: "certificate",
      bytes: read("a.cert").length,
      classes: [{ name: "Base" }, { name: "Good", facts: ["reduced frames"] }],
    });
    expect(run("inspect", "app/Good.class", "--cert", "a.cert").stdout).toMatch(/frame: carried.*\n +0 {2}iload_0/);

    write("app/Good.class", classOf(".class public Good"));
    expect(run("inspect", "app", "--cert", "a.cert").stderr).toContain("Good changed after the certificate was made");
    write("b.cert", read("a.cert").subarray(0, -1));
    expect(run("inspect", "b.cert")).toMatchObject({ status: 2, stderr: expect.stringContaining("b.cert is damaged") });
  });

  it("can show the classes of every faulty rule case", () => {
    for (const ruleCase of RULE_CASES.filter(({ expected, large }) => expected !== "accepted" && !large)) {
      const text = formatInspection(inspectCode(buildCase(ruleCase), { platform: bundledPlatform() }));
      expect(text, ruleCase.name).toMatch(/^ {2}(rejected|undecided)\b.*: \S/m);
      expect(text, ruleCase.name).not.toMatch(/undefined|NaN|\[object/);
    }
  });
});
