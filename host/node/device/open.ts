// Starts a device by its name on the command line.
import type { Firmware } from "../../card/jobs.js";
import { type Device, DeviceError } from "../../card/link.js";
import { packageFile } from "../platforms.js";
import { buildFirmware } from "./firmware.js";
import { type DeviceName, isDeviceName } from "./name.js";
import { ProcessDevice } from "./process.js";
import { requireTools } from "./tools.js";

export interface DeviceOptions {
  /** Which checker `wasm` and `qemu` are built with. Default: class files. */
  readonly job?: Firmware;
  /** How long the device may take over one command. Default: a minute. */
  readonly timeoutMs?: number;
}

const DEFAULT_TIMEOUT_MS = 60_000;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
const QEMU = "qemu-system-arm";
const QEMU_FLAGS = [
  ...["-M", "microbit", "-nodefaults", "-display", "none"],
  ...["-chardev", "stdio,id=link,signal=off", "-serial", "chardev:link"],
  // The firmware restarts only after a bug, which should end the run.
  "-no-reboot",
  // device/microbit/measure.c depends on this.
  ...["-icount", "shift=6"],
];

async function commandFor(name: DeviceName, job: Firmware): Promise<string[]> {
  if (name === "wasm")
    return [process.execPath, "--no-warnings", packageFile("run-wasi"), packageFile(`wasm/${job}-wasi.wasm`)];
  if (name !== "qemu") return ["/bin/sh", "-c", name.slice("exec:".length)];
  const firmware = await buildFirmware(job, [QEMU]);
  requireTools([QEMU]);
  return [QEMU, ...QEMU_FLAGS, "-kernel", firmware];
}

/** The caller must close the device. `wasm` and `qemu` start as blank cards. */
export async function openDevice(name: DeviceName, options: DeviceOptions = {}): Promise<Device> {
  const { job = "class", timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  if (!isDeviceName(name)) throw new DeviceError(`a device is wasm, qemu or exec:COMMAND, not ${name}`);
  if (!(timeoutMs > 0)) throw new DeviceError("a device's timeout must be more than zero");
  return new ProcessDevice(`"${name}"`, await commandFor(name, job), Math.min(timeoutMs, MAX_TIMEOUT_MS));
}

export async function withDevice<Result>(
  name: DeviceName,
  options: DeviceOptions,
  use: (device: Device) => Promise<Result>,
): Promise<Result> {
  const device = await openDevice(name, options);
  try {
    return await use(device);
  } finally {
    await device.close();
  }
}
