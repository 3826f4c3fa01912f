import { expect, it } from "vitest";
import { BAD, GOOD, workspace } from "../cli/pinhole.js";

const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

it("writes both reports beside the JSON, and keeps the verdict's exit code", () => {
  const { json, read } = workspace({ "Purse.class": BAD, "src/demo/Purse.java": "" });
  expect(json("verify", "Purse.class", "--html", "r.html", "--sarif", "r.sarif", "--sources", "gen:src").status).toBe(
    1,
  );
  expect(text(read("r.html"))).toContain("getfield demo/Purse.balance:S");
  expect(text(read("r.sarif"))).toContain('"uri": "src/demo/Purse.java"');
});

it.each([
  ["check", ["--cert", "c"], "Link bytes"],
  ["bounds", [], 'id="bounds"'],
  ["run", ["--entry", "Good.spin", "--", "0"], 'id="resources"'],
])("writes a page for %s", (command, rest, mark) => {
  const { run, read } = workspace({ "Good.class": GOOD });
  if (command === "check") run("certify", "Good.class", "-o", "c");
  expect(run(command, "Good.class", "--html", "r.html", ...rest).status).toBe(0);
  expect(text(read("r.html"))).toContain(mark);
});

it("does not write a report over an input", () => {
  const { json, read } = workspace({ "in/Good.class": GOOD });
  expect(json("verify", "in", "--html", "in/Good.class")).toMatchObject({
    status: 2,
    error: expect.stringContaining("input too"),
  });
  expect([...read("in/Good.class")]).toEqual([...GOOD]);
});
