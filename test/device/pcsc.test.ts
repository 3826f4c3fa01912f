import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { runCardSession } from "../../host/card/session.js";
import { toHex } from "../../host/format/merkle.js";
import { provisionCard } from "../../host/index.js";
import { withDevice } from "../../host/node/index.js";
import { GOOD, MAIN, workspace } from "../cli/pinhole.js";
import { describeWith, onPath } from "../support/environment.js";
import { platform, regionsOf } from "./support.js";

const SCRIPT = fileURLToPath(new URL("pcsc.sh", import.meta.url));
const NAMESPACES = ["--map-root-user", "--mount", "--net", "--pid", "--fork", "--kill-child"];
const needs = {
  pcscd: onPath("pcscd"),
  "vsmartcard-vpcd": existsSync("/etc/reader.conf.d/vpcd"),
  opensc: onPath("opensc-tool"),
  iproute2: onPath("ip"),
  "Linux namespaces": spawnSync("unshare", [...NAMESPACES, "true"]).status === 0,
};

/** The commands of a whole session up to GET RECEIPT, and the receipt. */
function recordSession() {
  return withDevice("wasm", {}, async (device) => {
    await provisionCard(device, { platform });
    const commands: string[] = [];
    const exchange = (command: Uint8Array) => {
      commands.push(toHex(command));
      return device.exchange(command);
    };
    const { receipt } = await runCardSession({ exchange }, regionsOf({ classes: [{ path: "Good", bytes: GOOD }] }));
    return { commands: commands.slice(0, -1), receipt: receipt as Uint8Array };
  });
}

/** The data of a response, which opensc-tool dumps 16 bytes to a line with their characters beside them. */
function dumpedBytes(dump: string): string {
  return [...dump.matchAll(/^((?:[0-9A-F]{2} ){1,16})/gm)]
    .map((line) => line[1]?.replaceAll(" ", "").toLowerCase())
    .join("");
}

describeWith(needs, "pinhole card", () => {
  it("lets opensc-tool select it, run a session and read the receipt", async () => {
    const { commands, receipt } = await recordSession();
    // The default driver does not probe the card for other applications first.
    const tool = ["--card-driver", "default", ...commands.flatMap((command) => ["--send-apdu", command])];
    const script = ["sh", SCRIPT, process.execPath, MAIN, ...tool];
    const options = { encoding: "utf8", timeout: 60_000, killSignal: "SIGKILL" } as const;
    const { status, stdout, stderr } = spawnSync("unshare", [...NAMESPACES, ...script], options);
    expect(status, stderr).toBe(0);
    expect(stdout).toContain("3b:87:01:50:49:4e:48:4f:4c:45:df");
    const responses = stdout.split("Received (SW1=0x90, SW2=0x00)").slice(1).map(dumpedBytes);
    expect(responses).toHaveLength(commands.length);
    expect(responses[0]).toContain(toHex(platform.root));
    expect(responses.at(-1)).toBe(toHex(receipt));
  });
});

it("pinhole card says what to install when there is no reader", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  const { status, stderr } = workspace().run("card", "--port", String(port));
  expect([status, stderr]).toEqual([2, expect.stringContaining("pcscd and vsmartcard-vpcd")]);
});
