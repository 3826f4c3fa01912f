// The commands that use a device. They load its modules late, so that other commands start no slower for them.
import { type Command, InvalidArgumentError } from "commander";
import { Control } from "../../assembly/format/card.js";
import { hasCapPackages } from "../cap/platform.js";
import type { DeviceReport } from "../card/operations.js";
import { toHex } from "../format/merkle.js";
import { type DeviceName, isDeviceName } from "../node/device/name.js";
import { count } from "../report/text.js";
import { type Flags, platformFrom, requestFrom, wholeNumber, withExportsFlag } from "./options.js";
import { printReport } from "./output.js";
import { provingFrom, readPolicy } from "./proofs.js";
import { finishReport } from "./reports.js";

function deviceName(text: string): DeviceName {
  if (!isDeviceName(text)) throw new InvalidArgumentError("It must be wasm, qemu or exec:COMMAND.");
  return text;
}

export function withDeviceFlags(command: Command, wasm = "in process"): Command {
  return command
    .option("--device <d>", `where the checker runs: wasm (${wasm}; the default), qemu or exec:COMMAND`, deviceName)
    .option("--timeout <seconds>", "how long a device may take over one command (default: 60)", wholeNumber);
}

export function withCardFlags(command: Command): Command {
  return withExportsFlag(withDeviceFlags(command, "the WASI build"))
    .option("--platform <image>", 'the card\'s classes, or "none" (default: the bundled Java SE image)')
    .option("--allow-classpath", "let code come with classes that the card does not judge")
    .option("--port <n>", "the virtual reader's port on this machine (default: 35963)", wholeNumber);
}

export function usesDevice({ device = "wasm" }: Flags): boolean {
  return device !== "wasm";
}

function deviceOptions({ device = "wasm", timeout }: Flags) {
  return { device, timeoutMs: timeout === undefined ? undefined : 1000 * timeout };
}

function printDeviceReport(flags: Flags, report: DeviceReport): void {
  const { linkBytes, roundTrips, deviceRamBytes, flashBytes, deviceInstructions } = report.footprint;
  const measured = (amount: number | undefined, unit: string, rest = "") =>
    amount === undefined ? [] : [count(amount, unit) + rest];
  const costs = [
    ...measured(deviceRamBytes, "byte", " of RAM"),
    ...measured(flashBytes, "byte", " of firmware"),
    ...measured(deviceInstructions, "instruction"),
    `${count(linkBytes, "byte")} on the link in ${count(roundTrips, "round trip")}`,
  ];
  printReport(flags.json, report, `device: ${costs.join(", ")}; resident: ${report.resident.join(", ") || "none"}\n`);
}

export async function verifyOnDeviceCommand(paths: string[], flags: Flags): Promise<void> {
  const { verifyOnDevice, verifyOnDeviceWithPolicy } = await import("../node/index.js");
  const [input, given] = requestFrom(paths, flags);
  const options = { ...given, ...deviceOptions(flags), seconds: flags.seconds };
  const report = await (flags.policy === undefined
    ? verifyOnDevice(input, options)
    : verifyOnDeviceWithPolicy(input, { ...options, policy: await readPolicy(flags.policy) }));
  const finished = await finishReport(paths, flags, report, { input, options });
  // Code for which there is no proof never reaches the device.
  if ("resident" in finished) printDeviceReport(flags, finished);
  else printReport(flags.json, finished);
}

export async function checkOnDeviceCommand(paths: string[], certificate: Uint8Array, flags: Flags): Promise<void> {
  const { checkOnDevice, checkOnDeviceWithPolicy } = await import("../node/index.js");
  const [input, given] = requestFrom(paths, flags);
  const options = { ...given, ...deviceOptions(flags) };
  const report = await (flags.policy === undefined
    ? checkOnDevice(input, certificate, options)
    : checkOnDeviceWithPolicy(input, certificate, { ...options, policy: await readPolicy(flags.policy) }));
  printDeviceReport(flags, await finishReport(paths, flags, report, { input, options, certificate }));
}

export async function cardCommand(flags: Flags & { allowClasspath?: boolean; port?: number }): Promise<void> {
  const { provisionCard } = await import("../card/card.js");
  const { attachToReader, withDevice } = await import("../node/index.js");
  const { platform } = platformFrom(flags);
  const proving = await provingFrom(flags);
  const policyDigest = proving?.enforcing({ platform, ...proving.options }).policyDigest;
  const options = {
    ...deviceOptions(flags),
    job: hasCapPackages(platform) ? "cap" : proving ? "policy" : "class",
  } as const;
  await withDevice(options.device, options, async (device) => {
    const given = { platform, classPath: flags.allowClasspath, policyDigest };
    const wasBlank = await provisionCard(device, given, options.job);
    device.signal(Control.Reset);
    const trust = wasBlank ? `the platform root ${toHex(platform.root)}` : "the platform that it already had";
    const onAttached = () => console.error(`the card is in the virtual reader, with ${trust}; Ctrl-C takes it out`);
    await attachToReader(device, { port: flags.port, onAttached });
    console.error("the virtual reader has closed");
  });
}
