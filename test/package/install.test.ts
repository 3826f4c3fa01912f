import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BAD, GOOD } from "../cli/pinhole.js";
import { jar } from "../load/fixtures.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");

const PROGRAM = `
import { certify, check, formatReport, parsePolicy, run, type Report, type Verdict } from "pinhole";
import { bundledPlatform, loadInputs } from "pinhole/node";

const input = loadInputs(["good.jar"]);
const platform = bundledPlatform();
const { certificate } = certify(input, { platform });
if (certificate === undefined) throw new Error("no certificate");
const report: Report = check(input, certificate, { platform, ram: 2048 });
const verdict: Verdict = report.verdict;
// @ts-expect-error The types are real, and not any.
const wrong: number = report.verdict;
console.log(verdict, formatReport(report));

const policy = parsePolicy(new TextEncoder().encode('[[limit]]\\nentry = "Good.spin"\\ninstructions = 50'));
for (const argument of [0, 1]) {
  const { outcome, used } = run(input, { platform, policy, entry: "Good.spin", args: [argument] });
  console.log(outcome, used.instructions);
}
`;

describe("the packed package, installed elsewhere", () => {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-package-"));
  const onlyNode = join(folder, "bin");
  const run = (program: string, ...args: string[]) =>
    spawnSync(program, args, { cwd: folder, env: { PATH: onlyNode }, encoding: "utf8" });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  beforeAll(() => {
    const npm = (cwd: string, ...args: string[]) => execFileSync("npm", args, { cwd, encoding: "utf8", stdio: "pipe" });
    // Other suites are using dist, so pack a copy that has no script to build it again.
    const copy = join(folder, "copy");
    const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    cpSync(ROOT, copy, { recursive: true, filter: (path) => !/^(node_modules|\.git)$/.test(relative(ROOT, path)) });
    writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
    const tarball = npm(copy, "pack", "--pack-destination", folder).trim().split("\n").at(-1);
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    npm(folder, "install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball}`);
    mkdirSync(onlyNode);
    symlinkSync(process.execPath, join(onlyNode, "node"));
    writeFileSync(join(folder, "good.jar"), jar({ "Good.class": GOOD }));
    writeFileSync(join(folder, "bad.jar"), jar({ "demo/Purse.class": BAD }));
  });

  it("verifies a JAR with nothing but node on the PATH", () => {
    const pinhole = join(folder, "node_modules", ".bin", "pinhole");
    expect(run(pinhole, "verify", "good.jar")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^accepted/) });
    expect(run(pinhole, "verify", "bad.jar")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^rejected/) });
  });

  it("has the firmware's sources, and lacks only the tools to build them", () => {
    const pinhole = join(folder, "node_modules", ".bin", "pinhole");
    const options = { cwd: folder, env: { PATH: onlyNode, XDG_CACHE_HOME: folder }, encoding: "utf8" } as const;
    const { stderr } = spawnSync(pinhole, ["verify", "good.jar", "--device", "qemu"], options);
    expect(stderr).toContain("apt-get install wabt");
  });

  it("type-checks, and certifies, checks and meters in a strict TypeScript program", () => {
    writeFileSync(join(folder, "main.ts"), PROGRAM);
    const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--skipDefaultLibCheck"];
    const { status, stdout } = run("node", TSC, ...options, "main.ts");
    expect([status, stdout]).toEqual([0, ""]);
    expect(run("node", "main.js")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^accepted accepted.*returned 3\nstopped 50\n$/s),
    });
  });
});
