// verify and check on a device that is started for the purpose and stopped afterwards.

import { provisionCard } from "../../card/card.js";
import type { CardLink } from "../../card/link.js";
import { checkOnCard, type DeviceReport, verifyOnCard } from "../../card/operations.js";
import { driverFor } from "../../jobs/index.js";
import type { CheckOptions, Input } from "../../operations.js";
import type { DeviceName } from "./name.js";
import { type DeviceOptions, withDevice } from "./open.js";

export interface DeviceCheckOptions extends CheckOptions, DeviceOptions {
  readonly device: DeviceName;
}

/** A blank card is provisioned to suit the run. One that is provisioned already keeps what it has. */
function onProvisionedCard(
  input: Input,
  options: DeviceCheckOptions,
  run: (link: CardLink) => Promise<DeviceReport>,
): Promise<DeviceReport> {
  const job = options.policyDigest ? "policy" : driverFor(input, options).job;
  return withDevice(options.device, { ...options, job }, async (device) => {
    const trust = {
      platform: options.platform,
      policyDigest: options.policyDigest,
      classPath: input.classpath !== undefined,
      residentPlatform: options.resident?.includes("platform"),
    };
    await provisionCard(device, trust, job);
    return run(device);
  });
}

export function verifyOnDevice(input: Input, options: DeviceCheckOptions): Promise<DeviceReport> {
  return onProvisionedCard(input, options, (link) => verifyOnCard(link, input, options));
}

export function checkOnDevice(
  input: Input,
  certificate: Uint8Array,
  options: DeviceCheckOptions,
): Promise<DeviceReport> {
  return onProvisionedCard(input, options, (link) => checkOnCard(link, input, certificate, options));
}
