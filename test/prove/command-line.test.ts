import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import type { BoundsReport } from "../../host/index.js";
import type { RunReport } from "../../host/run/index.js";
import { EXAMPLES, verdictsOf, workspace } from "../cli/pinhole.js";
import { example } from "./support.js";

const SLOW = { timeout: 120_000 };
const HONEST = readFileSync(example("policies/messenger-proved.toml"), "utf8");
const BOOKED = `${readFileSync(example("policies/booking.toml"), "utf8")}
[[limit]]\nentry = "demo/Alerts.broadcastBooked"\nenforce = "proof"`;
const cheating = (policy: string) => policy.replace("demo/Alerts", "demo/CheatingAlerts");
const files = {
  "honest.toml": HONEST,
  "cheating.toml": cheating(HONEST),
  "booked.toml": BOOKED,
  "overbooked.toml": cheating(BOOKED),
};

it("bounds prints each bound, or why there is none", SLOW, () => {
  const { run, json } = workspace(files);
  const { status, stdout } = run("bounds", EXAMPLES, "--policy", "honest.toml", "--method", "demo/Alerts.broadcast");
  expect(status).toBe(0);
  expect(stdout).toContain("  instructions <= 10*len(numbers) + 7\n  heap <= 0  if numbers != null\n");
  expect(stdout).toContain("  sms <= len(numbers)\n");
  const { methods } = json<BoundsReport>("bounds", EXAMPLES, "--method", "demo/Alerts.broadcast");
  expect(methods[0].findings[0]).toMatchObject({
    proved: false,
    reason: expect.stringContaining("demo/Radio.send(I)V"),
  });
});

it("check takes the honest messenger's proof under its own policy only", SLOW, () => {
  const { json } = workspace(files);
  const { receipt } = json("certify", EXAMPLES, "--policy", "honest.toml", "-o", "cert");
  expect(receipt?.policyDigest).toMatch(/[1-9a-f]/);
  expect(json("check", EXAMPLES, "--cert", "cert", "--policy", "honest.toml")).toMatchObject({ status: 0, receipt });
  const other = json("check", EXAMPLES, "--cert", "cert", "--policy", "cheating.toml");
  expect([other.status, verdictsOf(other)["demo/Alerts"]]).toEqual([1, "wrong-policy"]);
});

it("the cheating messenger gets no certificate, and a forced one is refused", SLOW, () => {
  const { json, run } = workspace(files);
  const { status, stdout } = run("certify", EXAMPLES, "--policy", "cheating.toml", "-o", "cert", "--force");
  expect(status).toBe(1);
  expect(stdout).toContain("the least bound found is len(numbers) + 1; the limit is len(arg0)");
  expect(json("check", EXAMPLES, "--cert", "cert", "--policy", "cheating.toml").status).toBe(1);
});

it("verify proves booking, and run refuses code that overbooks before it starts", SLOW, () => {
  const { json, run } = workspace(files);
  expect(json("verify", EXAMPLES, "--policy", "booked.toml").status).toBe(0);
  const { status, stdout } = run(
    "run",
    EXAMPLES,
    "--policy",
    "overbooked.toml",
    "--entry",
    "demo/CheatingAlerts.broadcastBooked",
    "--json",
    "--",
    "[]",
  );
  expect([status, JSON.parse(stdout).outcome]).toEqual([1, "refused"]);
  expect(stdout).toContain("it may consume 1 more than it has been granted");
});

it("run --prove shows bound beside use", SLOW, () => {
  const { stdout } = workspace(files).run(
    "run",
    EXAMPLES,
    "--policy",
    "honest.toml",
    "--entry",
    "demo/Alerts.broadcast",
    "--prove",
    "--json",
    "--",
    "[1,2,3]",
  );
  const { used, bound, reserved } = JSON.parse(stdout) as RunReport;
  expect(bound).toEqual({ instructions: 37, heap: 0, stack: 1, sms: 3 });
  expect([used, reserved]).toEqual([bound, Object.keys(bound)]);
});
