import { spawnSync } from "node:child_process";
import { delimiter } from "node:path";
import { describe, expect, it } from "vitest";
import { jar, MODULE_INFO, MULTI_RELEASE } from "../load/fixtures.js";
import { describeWith, onPath } from "../support/environment.js";
import { BAD, BASE, CHILD, classOf, EXAMPLES, GOOD, MAIN, verdictsOf, workspace } from "./pinhole.js";

describe("pinhole verify", () => {
  it("accepts the examples in one line", () => {
    const stdout = expect.stringMatching(/^accepted {2}\d+ classes, in [\d,]+ bytes of checker RAM\n$/);
    expect(workspace().run("verify", EXAMPLES)).toEqual({ status: 0, stdout, stderr: "" });
  });

  it("says where a rejection is, and what was found", () => {
    const { status, stdout } = workspace({ "Purse.class": BAD }).run("verify", "Purse.class");
    expect(status).toBe(1);
    expect(stdout.split("\n").slice(0, 5)).toEqual([
      "rejected  demo/Purse.debit(S)V at pc 12 (Purse.java:31)",
      "  10  aload_0",
      "  11  iload_1",
      "> 12  getfield demo/Purse.balance:S",
      "  expected demo/Purse on top of the stack, found int (loaded from local 1)",
    ]);
  });

  it("gives each unit its own verdict in JSON", () => {
    const { json } = workspace({ "a.jar": jar({ "Good.class": GOOD, "Child.class": CHILD }), "Purse.class": BAD });
    const fault = { code: "wrong-type", method: "debit(S)V", pc: 12, line: 31, message: expect.any(String) };
    expect(json("verify", "a.jar", "Purse.class")).toMatchObject({
      status: 1,
      verdict: "rejected",
      units: [
        { name: "Child", verdict: "undecided", faults: [{ code: "missing-class", missingClass: "Base" }] },
        { name: "Good", verdict: "accepted", faults: [] },
        { name: "demo/Purse", verdict: "rejected", faults: [fault] },
      ],
      footprint: { ramBytes: expect.any(Number), linkBytes: expect.any(Number), hashedBytes: expect.any(Number) },
    });
  });

  it("names a missing class once, and finds it on the class path without judging it", () => {
    const { run, json } = workspace({
      "app/Child.class": CHILD,
      "app/Other.class": classOf(".class Other | .super Base"),
      "base.jar": jar({ "Base.class": classOf(".class public Base | .method m()V | pop | return") }),
    });
    const { status, stdout } = run("verify", "app");
    expect(status).toBe(3);
    expect(stdout).toContain("class Base is needed and missing. Add it with --classpath\n  The same for Other\n");
    const report = json("verify", "app", "--classpath", `${EXAMPLES}${delimiter}base.jar`);
    expect(verdictsOf(report)).toEqual({ Child: "accepted", Other: "accepted" });
  });

  it("takes the input's own classes before those of the class path", () => {
    const { run } = workspace({
      "app/Child.class": CHILD,
      "app/Base.class": BASE,
      "lib/Base.class": classOf(".class public final Base"),
    });
    expect(run("verify", "app", "--classpath", "lib").status).toBe(0);
  });

  it("keeps to --ram, and pages what is not --resident", () => {
    const { json } = workspace();
    const paged = json("verify", EXAMPLES, "--ram", "2K");
    expect(paged.status).toBe(0);
    expect(paged.footprint.ramBytes).toBeLessThanOrEqual(2048);
    expect(paged.footprint.linkBytes).toBeGreaterThan(0);
    expect(json("verify", EXAMPLES, "--ram", "2048", "--resident", "all").footprint.linkBytes).toBe(0);
  });

  it.each([
    [["--ram", "100"], /needs at least \d+ bytes of RAM, and the checker has 100/],
    [["--ram", "2048", "--no-swap"], /needs at least \d+ bytes of RAM, and the checker has 2048/],
    [["--fuel", "1"], /ran out of fuel/],
  ])("is undecided at the limit %j, and says which", (flags, message) => {
    const wide = classOf(".class Wide | .method static m()V | iconst_0 | istore 900 | return");
    const { status, stdout } = workspace({ "Wide.class": wide }).run("verify", "Wide.class", ...flags);
    expect([status, stdout]).toEqual([3, expect.stringMatching(message)]);
  });

  it("judges every view of a multi-release JAR, or the one of --release", () => {
    const { run } = workspace({
      "a.jar": jar({
        "META-INF/MANIFEST.MF": MULTI_RELEASE,
        "module-info.class": MODULE_INFO,
        "Good.class": GOOD,
        "META-INF/versions/11/module-info.class": MODULE_INFO,
        "META-INF/versions/11/Good.class": classOf(".class public Good | .method m()V | pop | return"),
        "META-INF/versions/17/Good.class": GOOD,
      }),
    });
    const { status, stdout } = run("verify", "a.jar");
    expect([status, stdout]).toEqual([1, expect.stringContaining("in a.jar!/META-INF/versions/11/Good.class")]);
    const newest = run("verify", "a.jar", "--release", "17");
    expect([newest.status, newest.stdout]).toEqual([0, expect.stringContaining("not judged: 2 classes")]);
  });

  it("prints names as text, whatever they hold", () => {
    const name = "A\u001b]0\u0007\n\r\u009b\u202e<b>&é";
    const { run, json } = workspace({
      "A.class": classOf(`.class ${JSON.stringify(name)} | .method m()V | pop | return`),
    });
    const verified = run("verify", "A.class");
    expect(verified.stdout).toContain("A\\u{1b}]0\\u{7}\\u{a}\\u{d}\\u{9b}\\u{202e}<b>&é.m()V");
    const others = [["inspect", "A.class"], ["verify", "A.class", "--json"], ["verify", name], [name]];
    for (const { stdout, stderr } of [verified, ...others.map((args) => run(...args))]) {
      expect(`${stdout}${stderr}`.replaceAll("\n", "")).toMatch(/^[^\p{Cc}\p{Cf}]+$/u);
    }
    expect(json("verify", "A.class").units[0]?.name).toBe(name);
  });
});

describeWith({ script: process.platform === "linux" && onPath("script") }, "progress", () => {
  it("is drawn on a terminal and cleared before the report, and stays out of pipes", () => {
    // A clock that races makes any work long.
    const clock = "let now = 0; performance.now = () => (now += 1000);";
    const { folder } = workspace({ "clock.cjs": clock });
    const env = { ...process.env, NODE: process.execPath, MAIN, EXAMPLES };
    const command = '"$NODE" -r ./clock.cjs "$MAIN" verify "$EXAMPLES"';
    const options = { cwd: folder, env, encoding: "utf8" } as const;
    const drawn = spawnSync("script", ["-qec", command, "/dev/null"], options).stdout.split("\r\u001b[K");
    expect(drawn).toContainEqual(expect.stringMatching(/^checking \d+%$/));
    expect(drawn.at(-1)).toMatch(/^accepted/);
    expect(spawnSync("sh", ["-c", command], options)).toMatchObject({ status: 0, stderr: "" });
  });
});
