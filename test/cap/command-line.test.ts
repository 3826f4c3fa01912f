import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { Component } from "../../assembly/format/cap.js";
import { codeRegion, type DeviceReport, type Inspection } from "../../host/index.js";
import { wasmFile } from "../checker/support/run.js";
import { BAD, GOOD, workspace } from "../cli/pinhole.js";
import { describeWith, onPath } from "../support/environment.js";
import { Assembled, exportFileOf, parsePackage } from "./assembler/index.js";
import { CARD, exampleFiles, examplePath, LANG, WALLET } from "./support/example.js";
import { inputOf, platform } from "./support/run.js";

const assemble = (source: string) => new Assembled(source, [LANG, CARD]);
const BROKEN = WALLET.replace("sconst_2\n  baload", "sconst_2\n  saload");
const EXPORTS = ["--exports", "exports"];
const cardAt = (version: string) => exportFileOf({ ...CARD, version });

function prepared(files: Record<string, Uint8Array> = {}) {
  return workspace({ ...Object.fromEntries(exampleFiles()), "broken.cap": assemble(BROKEN).zip(), ...files });
}

describe("CAP files on the command line", () => {
  it("the example is what its sources assemble to, and the module keeps to 20 KiB", () => {
    for (const [name, bytes] of exampleFiles())
      expect(new Uint8Array(readFileSync(examplePath(name))), name).toEqual(bytes);
    expect(wasmFile("cap.wasm").length).toBeLessThanOrEqual(20 * 1024);
  });

  it("certifies against export files, and checks against the image made of them", () => {
    const { run, json } = prepared();
    expect(run("certify", "wallet.cap", ...EXPORTS, "-o", "wallet.cert").status).toBe(0);
    const { root } = json<{ root: string }>("platform", "exports", "-o", "card.platform");
    const { receipt, units } = json("check", "wallet.cap", "--cert", "wallet.cert", "--platform", "card.platform");
    const codeDigest = createHash("sha256")
      .update(codeRegion(inputOf(assemble(WALLET)), { platform }))
      .digest("hex");
    expect(receipt).toMatchObject({ units: 1, platformRoot: root, codeDigest });
    expect(units).toMatchObject([{ name: "demo/wallet", aid: "F000000002", verdict: "accepted" }]);
    expect(run("check", "broken.cap", "--cert", "wallet.cert", ...EXPORTS).status).toBe(1);

    expect(run("inspect", "wallet.cap", ...EXPORTS).stdout).toMatch(
      /frame: locals \[demo\/wallet\/Wallet, short, short\]/,
    );
    const kinds = ["wallet.cert", "card.platform", "exports/card.exp"].map(
      (name) => json<Inspection>("inspect", name).kind,
    );
    expect(kinds).toEqual(["certificate", "platform image", "export file"]);
  });

  it("names the package, AID, class, method, pc and line, and judges each package apart", () => {
    const { status, stdout } = prepared().run("verify", "broken.cap", "wallet.cap", ...EXPORTS);
    expect(status).toBe(1);
    expect(stdout).toBe(
      [
        "rejected  demo/wallet.Wallet.process(Ldemo/card/Command;)V at pc 8 (Wallet.java:7)",
        "  AID F000000002, in broken.cap",
        "  6  aload_2",
        "  7  sconst_2",
        "> 8  saload",
        "  expected short[] at depth 1 of the stack, found byte[]",
        "",
        "rejected  2 packages: 1 rejected, 1 accepted\n",
      ].join("\n"),
    );
  });

  it("takes names from export files where there is no Debug component", () => {
    const library = BROKEN.replace(".debug", "").replace(".applet Wallet", "").replace("= 80 73 78", "");
    const { json } = prepared({
      "plain.cap": assemble(library).zip(),
      "own/wallet.exp": exportFileOf(parsePackage(library, [LANG, CARD])),
    });
    const methodOf = (...more: string[]) => json("verify", "plain.cap", ...EXPORTS, ...more).units[0].faults[0].method;
    expect(methodOf()).toBe("class@5.process(Ldemo/card/Command;)V");
    expect(methodOf("--exports", "own")).toBe("Wallet.process(Ldemo/card/Command;)V");
  });

  it("says which package and version is needed, and finds the newest inside a kit's JAR", () => {
    const kit = zipSync({ "api/old.exp": cardAt("1.1"), "api/new.exp": cardAt("1.3") });
    const { run } = prepared({
      "old/card.exp": cardAt("1.1"),
      "kit/lib/tools.jar": kit,
      "kit/lib/junk.jar": Uint8Array.of(1),
    });
    const verify = (...folders: string[]) =>
      run("verify", "wallet.cap", ...["exports/lang.exp", ...folders].flatMap((path) => ["--exports", path]));
    expect(verify()).toMatchObject({
      status: 3,
      stdout: expect.stringContaining("(AID F000000001) version 1.2, and no export file"),
    });
    expect(verify("old").stdout).toContain(
      "demo/card (AID F000000001) version 1.2, and the export files have version 1.1",
    );
    expect(verify("kit").status).toBe(0);
    expect(run("verify", "wallet.cap").status).toBe(3);
  });

  it("judges a CAP archive by its components, and a JAR by its classes", () => {
    const cap = assemble(WALLET);
    const { json } = prepared({
      "both.cap": cap.zip({ "APPLET-INF/classes/demo/Purse.class": BAD }),
      "both.jar": cap.zip({ "demo/Purse.class": BAD }),
    });
    expect(json("verify", "both.cap", ...EXPORTS)).toMatchObject({
      verdict: "accepted",
      notes: expect.arrayContaining([expect.stringContaining("Purse.class")]),
    });
    expect(json("verify", "both.jar").units).toMatchObject([{ name: "demo/Purse", verdict: "rejected" }]);
  });

  it.each([
    ["classes beside a package", ["verify", "wallet.cap", "Good.class", ...EXPORTS], /separately/],
    [
      "two packages for one certificate",
      ["certify", "wallet.cap", "broken.cap", ...EXPORTS, "-o", "out"],
      /one Java Card package/,
    ],
    ["an image of classes", ["verify", "wallet.cap", "--platform", "none"], /no Java Card packages/],
    ["both kinds of platform", ["verify", "wallet.cap", "--platform", "none", ...EXPORTS], /not both/],
    ["a component given twice", ["verify", "twice.cap", ...EXPORTS], /second Method component/],
  ])("refuses %s", (_name, args, message) => {
    const cap = assemble(WALLET);
    const twice = cap.zip({ "demo/wallet/javacard/method.cap": cap.content(Component.Method) });
    const { status, stderr } = prepared({ "Good.class": GOOD, "twice.cap": twice }).run(...args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it("runs the checker in another process", () => {
    const [runner, module] = ["host/node/device/run-wasi.js", "wasm/cap-wasi.wasm"].map((name) =>
      examplePath(`../../dist/${name}`),
    );
    const device = `exec:"${process.execPath}" --no-warnings "${runner}" "${module}"`;
    const { units } = prepared().json("verify", "wallet.cap", "broken.cap", ...EXPORTS, "--device", device);
    expect(units.map(({ faults }) => faults[0]?.code)).toEqual([undefined, "wrong-type"]);
  });
});

const TOOLS = Object.fromEntries(
  ["qemu-system-arm", "arm-none-eabi-gcc", "wasm2c"].map((tool) => [tool, onPath(tool)]),
);

describeWith(TOOLS, "a CAP file on the emulated card", () => {
  it("is accepted within 4 KiB of RAM", { timeout: 120_000 }, () => {
    const { verdict, footprint } = prepared().json<DeviceReport>(
      "verify",
      "wallet.cap",
      ...EXPORTS,
      "--device",
      "qemu",
    );
    expect(verdict).toBe("accepted");
    expect(footprint.deviceRamBytes).toBeLessThanOrEqual(4096);
  });
});
