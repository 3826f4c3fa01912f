// The C header, through the example that docs/embedding.md builds.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import { ALL_REGIONS, runSession } from "../../host/check/session.js";
import { toHex } from "../../host/format/merkle.js";
import type { Input } from "../../host/index.js";
import { loadInputs } from "../../host/node/index.js";
import { BAD, EXAMPLES, workspace } from "../cli/pinhole.js";
import { describeWith, onPath } from "../support/environment.js";
import { platform, regionsOf } from "./support.js";

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

describeWith({ wabt: onPath("wasm2c"), gcc: onPath("gcc") }, "the C example", () => {
  it("prints the receipt for good code and the fault for bad code", () => {
    const { folder: cwd, write } = workspace({ platform: platform.file });
    const checker = inPackage("dist/wasm/class-external-hash.wasm");
    execFileSync("wasm2c", [checker, "-n", "checker", "-o", "checker.wasm.c"], { cwd });
    const includes = [".", inPackage("device/runtime"), inPackage("dist/include")].map((path) => `-I${path}`);
    const sources = ["pinhole.c", "sha256.c", "example/main.c"].map((name) => inPackage(`device/${name}`));
    execFileSync("gcc", ["-fno-strict-aliasing", ...includes, ...sources, "-lm", "-o", "example"], { cwd });

    const run = (input: Input) => {
      const regions = regionsOf(input);
      write("code", regions.code);
      write("certificate", regions.certificate);
      const options = { cwd, encoding: "utf8" } as const;
      const { status, stdout } = spawnSync(join(cwd, "example"), ["code", "certificate", "platform"], options);
      return { status, stdout, receipt: runSession(regions, { ram: 2048, resident: ALL_REGIONS }).receipt };
    };
    const good = run(loadInputs([EXAMPLES]));
    expect(good).toMatchObject({ status: 0, stdout: `${toHex(good.receipt as Uint8Array)}\n` });
    const bad = run({ classes: [{ path: "Purse.class", bytes: BAD }] });
    expect(bad).toMatchObject({ status: 1, stdout: `fault ${Fault.WrongType} in unit 0 at pc 12\n` });
  });
});
