// verify and check under a policy, on a device that has the resource checker too.
import type { DeviceReport } from "../../card/operations.js";
import type { Input } from "../../operations.js";
import {
  certifyEachView,
  enforcing,
  type PolicyOptions,
  requireClasses,
  withLoadLimits,
} from "../../prove/operations.js";
import type { InferenceOptions } from "../../prove/session.js";
import type { Report } from "../../report/report.js";
import { checkOnDevice, type DeviceCheckOptions } from "./operations.js";

/** A blank card is provisioned with the policy's digest. Any other must have it already. */
export async function checkOnDeviceWithPolicy(
  input: Input,
  certificate: Uint8Array,
  options: DeviceCheckOptions & PolicyOptions,
): Promise<DeviceReport> {
  requireClasses(input, options);
  return withLoadLimits(await checkOnDevice(input, certificate, enforcing(options)), input, options);
}

/** The report is the device's, unless the code is refused before it gets there. */
export function verifyOnDeviceWithPolicy(
  input: Input,
  options: DeviceCheckOptions & InferenceOptions & PolicyOptions,
): Promise<Report | DeviceReport> {
  return certifyEachView(input, options, (certificate, release) =>
    checkOnDeviceWithPolicy(input, certificate, { ...options, release }),
  );
}
