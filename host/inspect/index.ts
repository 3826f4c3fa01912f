// Inspects a file or an input as the job that it belongs to.
import { CERTIFICATE_MAGIC } from "../../assembly/format/regions.js";
import { isCapCertificate } from "../cap/certificate.js";
import { inspectCapCertificate, inspectCapPlatform } from "../cap/inspect.js";
import { hasCapPackages } from "../cap/platform.js";
import { requireKind } from "../format/container.js";
import { driverFor } from "../jobs/index.js";
import type { Input, Options } from "../operations.js";
import type { Platform } from "../platform/image.js";
import { type Inspection, inspectClassCertificate, inspectClassPlatform, select } from "./inspect.js";

function narrowed(inspection: Inspection, only: string | undefined): Inspection {
  return { ...inspection, classes: select([...inspection.classes], only) };
}

export function inspectCertificate(certificate: Uint8Array, path = "the certificate", only?: string): Inspection {
  requireKind(certificate, CERTIFICATE_MAGIC, "certificate", path);
  if (isCapCertificate(certificate)) return narrowed(inspectCapCertificate(certificate, path), only);
  return inspectClassCertificate(certificate, path, only);
}

export function inspectPlatform(platform: Platform, only?: string): Inspection {
  return hasCapPackages(platform) ? narrowed(inspectCapPlatform(platform), only) : inspectClassPlatform(platform, only);
}

/**
 * Shows the frames of `certificate` beside the instructions. Without one, it shows all declared or inferred frames,
 * and what the checker has against each unit.
 */
export function inspectCode(input: Input, options: Options & { only?: string }, certificate?: Uint8Array): Inspection {
  return narrowed(driverFor(input, options).inspect(input, options, certificate), options.only);
}
