import { spawnSync } from "node:child_process";
import { linkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Container } from "../../assembly/format/regions.js";
import { BAD, BASE, CHILD, classOf, EXAMPLES, GOOD, MAIN, verdictsOf, workspace } from "./pinhole.js";

describe("pinhole certify and check", () => {
  it("writes a certificate that is checked in 2 KiB, and a longer one with --full", () => {
    const { run, json, read } = workspace();
    const { status, stdout } = run("certify", EXAMPLES, "-o", "a.cert");
    expect([status, stdout]).toEqual([0, expect.stringMatching(/\nwrote a\.cert: [\d,]+ bytes/)]);
    const checked = json("check", EXAMPLES, "--cert", "a.cert");
    expect(checked).toMatchObject({ status: 0, verdict: "accepted", receipt: { units: checked.units.length } });
    expect(checked.footprint.ramBytes).toBeLessThanOrEqual(2048);
    expect(checked.footprint.linkBytes).toBeGreaterThan(0);
    const full = json("certify", EXAMPLES, "-o", "full.cert", "--full");
    expect(full.receipt).toEqual(checked.receipt);
    expect(full.sizes.certificateBytes).toBeGreaterThan(read("a.cert").length);
  });

  it.each(["certify", "platform"])("keeps the report of %s out of a file that goes to standard output", (command) => {
    const { folder, run, read } = workspace({ "Good.class": GOOD });
    run(command, "Good.class", "-o", "file");
    const args = [MAIN, command, "Good.class", "-o", "/dev/stdout"];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder });
    expect(new Uint8Array(stdout)).toEqual(read("file"));
    expect(String(stderr)).toContain("wrote /dev/stdout");
  });

  it("leaves the output alone for bad code, unless forced; check then finds the fault", () => {
    const { run, json, read } = workspace({ "Purse.class": BAD, "a.cert": GOOD });
    const refused = run("certify", "Purse.class", "-o", "a.cert");
    expect([refused.status, refused.stdout]).toEqual([1, expect.stringContaining("no certificate was written")]);
    expect(read("a.cert")).toEqual(GOOD);
    expect(run("certify", "Purse.class", "-o", "a.cert", "--force").status).toBe(1);
    expect(verdictsOf(json("check", "Purse.class", "--cert", "a.cert"))).toEqual({ "demo/Purse": "wrong-type" });
  });

  it("replaces the output in one step, and leaves nothing beside it", () => {
    const { folder, run, read, names } = workspace({ "a.cert": GOOD });
    linkSync(join(folder, "a.cert"), join(folder, "old"));
    expect(run("certify", EXAMPLES, "-o", "a.cert").status).toBe(0);
    expect(read("old")).toEqual(GOOD);
    expect(read("a.cert")).not.toEqual(GOOD);
    expect(names()).toEqual(["a.cert", "old"]);
  });

  it.each([
    ["certify", "app/Good.class"],
    ["certify", "app"],
    ["platform", "app"],
  ])("%s %s never writes over an input", (command, input) => {
    const { run, read } = workspace({ "app/Good.class": GOOD });
    const { status, stderr } = run(command, input, "-o", "./app/Good.class");
    expect([status, stderr]).toEqual([2, expect.stringContaining("is an input too")]);
    expect(read("app/Good.class")).toEqual(GOOD);
  });

  it("needs the class path that the certificate was made with, and says what is absent", () => {
    const { run } = workspace({ "Child.class": CHILD, "lib/Base.class": BASE });
    run("certify", "Child.class", "--classpath", "lib", "-o", "a.cert");
    expect(run("check", "Child.class", "--classpath", "lib", "--cert", "a.cert").status).toBe(0);
    const { status, stdout } = run("check", "Child.class", "--cert", "a.cert");
    expect([status, stdout]).toEqual([1, expect.stringContaining("was made with Base, not in this input")]);
  });

  it("rejects a certificate for other or older code, and says what differs", () => {
    const { run, json, write } = workspace({ "app/Good.class": GOOD, "Base.class": BASE });
    run("certify", "app", "-o", "a.cert");
    expect(json("check", "app", "Base.class", "--cert", "a.cert")).toMatchObject({
      status: 1,
      notes: ["the certificate was made without Base"],
    });
    write("app/Good.class", classOf(".class public Good | .field x:I | .field y:J | .field z:F"));
    expect(json("check", "app", "--cert", "a.cert")).toMatchObject({
      status: 1,
      notes: ["Good changed after the certificate was made"],
    });
  });

  it("rejects a damaged certificate, and does not read one of another kind or version", () => {
    const { run, read, write } = workspace({ "Good.class": GOOD });
    run("certify", "Good.class", "-o", "a.cert");
    const whole = read("a.cert");
    const flipped = (at: number) => whole.with(at, (whole.at(at) as number) ^ 0x40);
    const cases: [Uint8Array, number, RegExp][] = [
      [flipped(-1), 1, /damaged: its checksum is wrong/],
      [whole.subarray(0, -1), 1, /damaged: it has \d+ bytes where its header says/],
      [whole.subarray(0, 5), 1, /damaged: it is cut short/],
      [flipped(Container.Version + 1), 2, /b\.cert is a version \d+ certificate/],
      [GOOD, 2, /b\.cert is not a Pinhole certificate/],
      [new Uint8Array(), 2, /b\.cert is empty/],
    ];
    for (const [bytes, expected, message] of cases) {
      write("b.cert", bytes);
      const { status, stdout, stderr } = run("check", "Good.class", "--cert", "b.cert");
      expect([status, stdout + stderr]).toEqual([expected, expect.stringMatching(message)]);
    }
  });
});
