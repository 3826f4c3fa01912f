import { afterAll, beforeAll } from "vitest";
import {
  type CardLink,
  certify,
  codeRegion,
  type Device,
  type Input,
  provisionCard,
  type Trust,
} from "../../host/index.js";
import { bundledPlatform, type DeviceName, openDevice } from "../../host/node/index.js";
import type { Regions } from "../../host/terminal/terminal.js";
import { onPath } from "../support/environment.js";

export const platform = bundledPlatform();

export const FIRMWARE_TOOLS = {
  wabt: onPath("wasm2c"),
  "gcc-arm-none-eabi": onPath("arm-none-eabi-gcc"),
  "qemu-system-arm": onPath("qemu-system-arm"),
};

export const DEVICES: readonly { name: DeviceName; needs: Record<string, unknown> }[] = [
  { name: "wasm", needs: {} },
  { name: "qemu", needs: FIRMWARE_TOOLS },
];

/** One card for a whole suite, so that each test also shows that the ones before it left the card usable. */
export function sharedCard(name: DeviceName, trust: Trust): () => Device {
  let device: Device;
  beforeAll(async () => {
    device = await openDevice(name);
    await provisionCard(device, trust);
  });
  afterAll(() => device?.close());
  return () => device;
}

/** With a forced certificate, if the code is bad. */
export function regionsOf(input: Input, image = platform): Regions {
  const certificate = certify(input, { platform: image, force: true }).certificate as Uint8Array;
  return { code: codeRegion(input, { platform: image }), certificate, platform: image };
}

export async function statusOf(link: CardLink, command: Uint8Array | string): Promise<number> {
  const response = await link.exchange(typeof command === "string" ? Buffer.from(command, "hex") : command);
  return Buffer.from(response).readUint16BE(response.length - 2);
}
