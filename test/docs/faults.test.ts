import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import { faultName, verdictFor } from "../../host/report/messages.js";

it("docs/faults.md lists every fault with its number and verdict", () => {
  const page = readFileSync(new URL("../../docs/faults.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| (\d+) \| `([\w-]+)` \| (\*Undecided)?/gm)];
  const listed = rows.map(([, number, name, undecided]) => [
    Number(number),
    name,
    undecided ? "undecided" : "rejected",
  ]);
  const codes = Object.values(Fault).filter((code) => typeof code === "number" && code !== Fault.None);
  expect(listed).toEqual(codes.map((code) => [code, faultName(code), verdictFor(code)]));
});
