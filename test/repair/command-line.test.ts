import { expect, it } from "vitest";
import { BAD, workspace } from "../cli/pinhole.js";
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
