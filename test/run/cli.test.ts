import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadInputs } from "../../host/node/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { type RunReport, run } from "../../host/run/index.js";
import { classOf, EXAMPLES, workspace } from "../cli/pinhole.js";
import { platform } from "./support.js";

const policyFile = (name: string) => join(EXAMPLES, `../policies/${name}.toml`);

describe("the messenger", () => {
  it.each([
    ["Alerts.broadcast", "messenger", "returned", [11, 22, 33, 44]],
    ["CheatingAlerts.broadcast", "messenger", "stopped", [11, 22, 33, 44]],
    ["Alerts.broadcastBooked", "booking", "returned", [11, 22, 33]],
    ["CheatingAlerts.broadcastBooked", "booking", "stopped", [11, 22, 33]],
    ["Alerts.broadcast", "messenger-proved", "refused", []],
  ])("%s under %s is %s, having sent %j", (entry, name, outcome, numbers) => {
    const sent: number[] = [];
    const report = run(loadInputs([EXAMPLES]), {
      platform,
      entry: `demo.${entry}`,
      args: [[11, 22, 33, 44]],
      policy: parsePolicy(readFileSync(policyFile(name))),
      bindings: { "demo/Radio.send": (number: number) => sent.push(number) },
    });
    expect([report.outcome, sent, report.used.sms]).toEqual([outcome, numbers, numbers.length]);
  });
});

describe("pinhole run", () => {
  const ECHO = classOf(`.class public Echo | .method public static main([Ljava/lang/String;)V
    getstatic java/lang/System.out:Ljava/io/PrintStream; | aload_0 | iconst_1 | aaload
    invokevirtual java/io/PrintStream.print(Ljava/lang/String;)V | return`);

  it("shows use against the limits, by resource and by method", () => {
    const args = ["--entry", "demo.Sessions.pay", "--policy", policyFile("card"), "--", "100", "[1,2,3,4]", "30"];
    const { status, stdout } = workspace().run("run", EXAMPLES, ...args);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^returned {2}70\n\nresource +used +allowed\ninstructions +241 +500\n/m);
    expect(stdout).toMatch(/^demo\/Purse.debit\(S\)V +1 +29 +0$/m);
  });

  it("exits 1 when it is stopped, and says where", () => {
    const args = [
      "--entry",
      "demo/CheatingAlerts.broadcast",
      "--policy",
      policyFile("messenger"),
      "--json",
      "--",
      "[7]",
    ];
    const { status, stdout } = workspace().run("run", EXAMPLES, ...args);
    const report: RunReport = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(report).toMatchObject({ verdict: "rejected", result: null, used: { sms: 1 }, bound: { sms: null } });
    expect(report.units.flatMap(({ faults }) => faults)).toMatchObject([
      { code: "limit-exceeded", method: "sendPremium()V" },
    ]);
  });

  it("gives main its words as they are, and keeps its output out of the JSON's way and harmless", () => {
    const { run: pinhole } = workspace({ "Echo.class": ECHO });
    const words = ["--", "--json", "[\x1b[2J"];
    expect(pinhole("run", ".", "--entry", "Echo.main", ...words).stdout).toMatch(/^\[\\u\{1b\}\[2J\naccepted/);
    expect(JSON.parse(pinhole("run", ".", "--entry", "Echo.main", "--json", ...words).stdout).output).toBe(words[2]);
  });

  it("exits 2 at a mistake in the policy", () => {
    const { run: pinhole } = workspace({ "Echo.class": ECHO, "p.toml": "\n[limits]" });
    expect(pinhole("run", ".", "--entry", "Echo.main", "--policy", "p.toml")).toMatchObject({
      status: 2,
      stderr: 'pinhole: p.toml:2: unknown key "limits" in the policy; the nearest is "limit"\n',
    });
  });
});
