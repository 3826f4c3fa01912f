import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BAD, MAIN, workspace } from "../cli/pinhole.js";
import { NARROW } from "../html/samples.js";
import { jar } from "../load/fixtures.js";

it("verify names the cause and offers repair, which then fixes just that class", () => {
  const { run } = workspace({ "app.jar": jar({ "shop/Till.class": NARROW, "demo/Purse.class": BAD }) });
  expect(run("verify", "app.jar").stdout.match(/^rejected {2}\w+\/|cause: .*?\.|`pinhole repair`/gm)).toEqual([
    "rejected  demo/",
    "rejected  shop/",
    "cause: a frame names too narrow a class.",
    "`pinhole repair`",
  ]);
  expect(run("repair", "app.jar", "-o", "fixed.jar")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("wrote fixed.jar: 1 class repaired, 1 not accepted"),
  });
  expect(run("repair", "fixed.jar", "-o", "app.jar", "--classpath", "app.jar").status).toBe(2);
});

it("keeps the report out of a class that goes to standard output", () => {
  const { folder, run, read } = workspace({ "Till.class": NARROW });
  run("repair", "Till.class", "-o", "Fixed.class");
  const args = [MAIN, "repair", "Till.class", "-o", "/dev/stdout"];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder });
  expect(new Uint8Array(stdout)).toEqual(read("Fixed.class"));
  expect(String(stderr)).toContain("1 class repaired");
});

it("does not replace the current folder", () => {
  const { folder } = workspace({ "in/Till.class": NARROW });
  const cwd = join(folder, "empty");
  mkdirSync(cwd);
  const { status, stderr } = spawnSync(process.execPath, [MAIN, "repair", "../in", "-o", "."], { cwd });
  expect([status, String(stderr)]).toEqual([2, expect.stringContaining("is the current folder")]);
});
