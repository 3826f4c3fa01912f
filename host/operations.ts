// verify, certify and check: bytes in, data out.
import { CERTIFICATE_MAGIC, Region } from "../assembly/format/regions.js";
import type { CapFile } from "./cap/cap-file.js";
import { DEVICE_RAM, ROOMY_RAM, rehearsedTerminal, runSession, type SessionOptions } from "./check/session.js";
import { findDamage, requireKind } from "./format/container.js";
import type { Draft, Task } from "./jobs/driver.js";
import { driverFor } from "./jobs/index.js";
import type { ClassEntry, ClassPath } from "./load/classes.js";
import type { Platform } from "./platform/image.js";
import type { OnProgress } from "./progress.js";
import { refuseCertificate } from "./report/build.js";
import type { Report } from "./report/report.js";
import type { Terminal } from "./terminal/terminal.js";

export interface Input {
  /** The classes to judge. */
  readonly classes: readonly ClassEntry[];
  readonly classpath?: ClassPath;
  /** The Java Card packages to judge, in place of classes. */
  readonly packages?: readonly CapFile[];
  /** Copied into the report. */
  readonly notes?: readonly string[];
}

export type RegionName = "code" | "certificate" | "platform";

export interface Options {
  readonly platform: Platform;
  /** All the linear memory that the checker may touch. Default: roomy for `verify`, else 2048. */
  readonly ram?: number;
  /** The checker's fuel for each class. */
  readonly fuel?: number;
  /** Which view of a multi-release JAR to take. Default: every view for `verify`, else the newest. */
  readonly release?: number;
  readonly onProgress?: OnProgress;
}

export interface CheckOptions extends Options {
  /** The regions that the checker reads directly. Default: none, except for `verify` without `ram`. */
  readonly resident?: readonly RegionName[];
  /** Whether a frame wider than the arena may be swapped out. Default: true. */
  readonly swap?: boolean;
  /** Stands between the checker and the terminal, to watch or to lie. */
  readonly intercept?: (terminal: Terminal) => Terminal;
  /** The digest of a policy whose proofs the certificate must carry. `checkWithPolicy` sets it. */
  readonly policyDigest?: Uint8Array;
}

export interface CertifyOptions extends Options {
  /** Keep every frame. */
  readonly full?: boolean;
  /** Give a certificate, with every frame, for code that is not accepted too. */
  readonly force?: boolean;
}

export interface Certified {
  readonly report: Report;
  /** Absent if the code is not accepted, unless forced. */
  readonly certificate?: Uint8Array;
}

export const REGIONS: Record<RegionName, Region> = {
  code: Region.Code,
  certificate: Region.Certificate,
  platform: Region.Platform,
};

function reportDraft(task: Task, { written, outcome }: Draft): Report {
  const report = task.report(written.bytes, outcome);
  return { ...report, sizes: { ...report.sizes, frameBytes: written.frameBytes } };
}

function checkTask(task: Task, certificate: Uint8Array, options: CheckOptions): Report {
  const regions = { code: task.code, certificate, platform: options.platform };
  const session: SessionOptions = {
    job: task.job,
    ram: options.ram ?? DEVICE_RAM,
    resident: (options.resident ?? []).map((name) => REGIONS[name]),
    fuel: options.fuel,
    swap: options.swap,
    policyDigest: options.policyDigest,
    onStep: (done, total) => options.onProgress?.("checking", done, total),
  };
  const outcome = runSession(regions, {
    ...session,
    terminal: options.intercept?.(rehearsedTerminal(regions, session)),
  });
  return task.report(certificate, outcome);
}

/** The checker needs no checksum: damage that it does not notice is harmless. The user still wants to know. */
export function unlessDamaged(certificate: Uint8Array, report: Report): Report {
  const damage = findDamage(certificate);
  return damage === undefined ? report : refuseCertificate(report, `the certificate is damaged: ${damage}`);
}

/** Certifies in memory and checks. With `ram` or `resident`, the check is the one that such a device would make. */
export function verify(input: Input, options: CheckOptions): Report {
  const driver = driverFor(input, options);
  const reports = Array.from(driver.tasks(input, options), (task) => {
    const draft = task.draft();
    if (!(options.ram ?? options.resident ?? options.policyDigest)) return reportDraft(task, draft);
    return checkTask(task, draft.written.bytes, { ...options, ram: options.ram ?? ROOMY_RAM });
  });
  return driver.merge(reports);
}

/** Writes a certificate that a checker with `ram` bytes accepts. The same input always gives the same bytes. */
export function certify(input: Input, options: CertifyOptions): Certified {
  const task = driverFor(input, options).task(input, options);
  let draft = task.draft();
  if (draft.outcome.receipt) draft = task.draftFor(options.ram ?? DEVICE_RAM, Boolean(options.full || options.force));
  const report = reportDraft(task, draft);
  return report.verdict === "accepted" || options.force ? { report, certificate: draft.written.bytes } : { report };
}

/** Runs the checker alone, as a device does. */
export function check(input: Input, certificate: Uint8Array, options: CheckOptions): Report {
  requireKind(certificate, CERTIFICATE_MAGIC, "certificate", "the certificate");
  return unlessDamaged(certificate, checkTask(driverFor(input, options).task(input, options), certificate, options));
}

/** The bytes that a device receives for this input. A receipt's `codeDigest` is their SHA-256. */
export function codeRegion(input: Input, options: Options): Uint8Array {
  return driverFor(input, options).task(input, options).code;
}
