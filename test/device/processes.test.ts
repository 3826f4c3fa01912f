// Devices as the command line meets them: working, missing, dying and stalling.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it, vi } from "vitest";
import { PAGE_SHIFT } from "../../assembly/format/regions.js";
import { type DeviceReport, verifyOnCard } from "../../host/index.js";
import { type DeviceName, verifyOnDevice } from "../../host/node/index.js";
import { BAD, EXAMPLES, GOOD, MAIN, verdictsOf, workspace } from "../cli/pinhole.js";
import { describeWith } from "../support/environment.js";
import { FIRMWARE_TOOLS, platform } from "./support.js";

const inDist = (path: string) => fileURLToPath(new URL(`../../dist/${path}`, import.meta.url));
const WASI = `exec:'${process.execPath}' '${inDist("host/node/device/run-wasi.js")}' '${inDist("wasm/class-wasi.wasm")}'`;
const input = { classes: [{ path: "Good.class", bytes: GOOD }] };
const verifyOn = (device: DeviceName, timeoutMs?: number) => verifyOnDevice(input, { platform, device, timeoutMs });

function isRunning(pid: string): boolean {
  const { stdout } = spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" });
  return /^\s*[^Z\s]/.test(stdout);
}

describe("--device exec:", () => {
  it("runs the WASI build, and one bad unit does not hide another", () => {
    const report = workspace({ "Good.class": GOOD, "Bad.class": BAD }).json("verify", ".", "--device", WASI);
    expect([report.status, verdictsOf(report)]).toEqual([1, { Good: "accepted", "demo/Purse": "wrong-type" }]);
  });

  it("refuses more RAM than the device has", () => {
    const { status, stderr } = workspace().run("verify", EXAMPLES, "--device", WASI, "--ram", "4096");
    expect([status, stderr]).toEqual([
      2,
      "pinhole: the device's arena has 2048 bytes, so it cannot give the checker 4096\n",
    ]);
  });

  it("refuses a name that is no device", () => {
    const { status, stderr } = workspace().run("verify", EXAMPLES, "--device", "exec:");
    expect([status, stderr]).toEqual([2, expect.stringContaining("wasm, qemu or exec:COMMAND")]);
  });
});

describe("a broken device", () => {
  it.each([
    ["exec:echo out of order >&2; exit 7", /exited with code 7\. It said: out of order/],
    ["exec:pinhole-no-such-command", /exited with code 127\. It said: .*not found/],
    ["exec:kill -s SEGV $$", /was killed by SIGSEGV/],
    ["exec:echo Welcome; sleep 60", /does not speak the card protocol.*It said: Welcome/],
    ["exec:printf '\\0\\2\\152\\202'; sleep 60", /refused SELECT with status 6A82: the card does not have the app/],
    ["exec:printf '\\0\\2\\220\\0'; sleep 60", /answer to SELECT is cut short/],
  ] as const)("%s", (device, message) => expect(verifyOn(device)).rejects.toThrow(message));

  it("is given up when it stalls", () =>
    expect(verifyOn("exec:sleep 60", 200)).rejects.toThrow("stalled: it did not answer within 0.2 s"));

  it.each(["trap '' TERM; kill 0; sleep 60", "kill -s STOP 0"])(
    "is stopped after it signals its own group: %s",
    { timeout: 20_000 },
    (script) => expect(verifyOn(`exec:${script}`, 1000)).rejects.toThrow("stalled"),
  );

  it("gives no verdict when its events make no sense", async () => {
    const description = Buffer.from(`6f368534010700010000080000000000${"00".repeat(8)}`, "hex");
    description[5] = PAGE_SHIFT;
    for (const events of ["7f", "80", "80ffffff", "", "0101010101", `04${"ff".repeat(28)}`]) {
      const responses = [Buffer.concat([description, platform.root]), Buffer.from(events, "hex")];
      const exchange = async () => Uint8Array.of(...(responses.shift() ?? []), 0x90, 0);
      await expect(verifyOnCard({ exchange }, input, { platform })).rejects.toThrow("broke the card protocol");
    }
  });

  it("does not outlive a host that is killed, and nor do its children", async () => {
    const { folder } = workspace({ "Good.class": GOOD });
    const device = "exec:trap '' TERM; kill 0; sleep 60 & echo $$ $! >pids.new; mv pids.new pids; wait";
    const host = spawn(process.execPath, [MAIN, "verify", "Good.class", "--device", device], { cwd: folder });
    await vi.waitUntil(() => existsSync(join(folder, "pids")), { timeout: 30_000 });
    const pids = readFileSync(join(folder, "pids"), "utf8").trim().split(" ");
    expect(pids.map(isRunning)).toEqual([true, true]);
    host.kill("SIGKILL");
    await vi.waitFor(() => expect(pids.map(isRunning)).toEqual([false, false]), { timeout: 10_000 });
  });
});

describe("--device qemu without its tools", () => {
  it("names the Debian packages", () => {
    const { folder } = workspace();
    const options = { env: { PATH: folder, XDG_CACHE_HOME: folder }, encoding: "utf8" } as const;
    const { status, stderr } = spawnSync(process.execPath, [MAIN, "verify", EXAMPLES, "--device", "qemu"], options);
    const packages = "apt-get install wabt gcc-arm-none-eabi qemu-system-arm libnewlib-arm-none-eabi";
    expect([status, stderr]).toEqual([2, expect.stringContaining(packages)]);
  });
});

describeWith(FIRMWARE_TOOLS, "--device qemu", () => {
  it("checks a certificate and reports the device's footprint", () => {
    const { run, json } = workspace({ "Good.class": GOOD });
    run("certify", "Good.class", "-o", "good.cert");
    const report = json<DeviceReport>("check", "Good.class", "--cert", "good.cert", "--device", "qemu");
    expect(report).toMatchObject({ status: 0, verdict: "accepted", resident: ["code", "certificate"] });
    expect(Object.keys(report.footprint).sort().join(" ")).toBe(
      "deviceInstructions deviceRamBytes flashBytes hashedBytes linkBytes ramBytes roundTrips",
    );
  });
});
