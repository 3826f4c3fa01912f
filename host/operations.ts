// verify, certify and check: bytes in, data out.
import { CERTIFICATE_MAGIC, Region } from "../assembly/format/regions.js";
import { type Draft, Producer } from "./certify/producer.js";
import { buildProgram, type Program } from "./check/program.js";
import { DEVICE_RAM, MAX_RAM, ROOMY_RAM, rehearsedTerminal, runSession, type SessionOptions } from "./check/session.js";
import { InputError } from "./errors.js";
import { findDamage, requireKind } from "./format/container.js";
import type { ClassEntry, ClassPath } from "./load/classes.js";
import { NEWEST_RELEASE } from "./load/multi-release.js";
import { distinctReleases, viewFor } from "./load/views.js";
import type { Platform } from "./platform/image.js";
import type { OnProgress } from "./progress.js";
import { buildReport, mergeViews, refuseCertificate } from "./report/build.js";
import type { Report } from "./report/report.js";
import { count } from "./report/text.js";
import type { Terminal } from "./terminal/terminal.js";

export interface Input {
  /** The classes to judge. */
  readonly classes: readonly ClassEntry[];
  readonly classpath?: ClassPath;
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

function requireRange(name: string, value: number | undefined, high: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= high)) return;
  throw new InputError(`${name} must be a whole number from 1 to ${high}, not ${value}`);
}

/** The code region for one view of the input. */
export function programFor(input: Input, options: Options, release = options.release ?? NEWEST_RELEASE): Program {
  requireRange("ram", options.ram, MAX_RAM);
  requireRange("fuel", options.fuel, 2 ** 31 - 1);
  const classes = viewFor(input.classes, release);
  if (classes.length === 0)
    throw new InputError(["the input holds no classes to judge", ...(input.notes ?? [])].join("; "));
  return buildProgram(classes, input.classpath, options.platform);
}

export function notesFor({ classes, notes = [] }: Input, releases: readonly number[]): string[] {
  if (classes.every(({ release }) => release === undefined)) return [...notes];
  const left = classes.length - new Set(releases.flatMap((release) => viewFor(classes, release))).size;
  const note = `not judged: ${count(left, "class", "classes")} of a multi-release JAR that Java ${releases.at(-1)} does not load`;
  return left > 0 ? [...notes, note] : [...notes];
}

function reportDraft(
  program: Program,
  { written, outcome }: Draft,
  platform: Platform,
  notes: readonly string[],
): Report {
  const report = buildReport(program, { code: program.code, certificate: written.bytes, platform }, outcome, notes);
  return { ...report, sizes: { ...report.sizes, frameBytes: written.frameBytes } };
}

function checkProgram(
  program: Program,
  certificate: Uint8Array,
  options: CheckOptions,
  notes: readonly string[],
): Report {
  const regions = { code: program.code, certificate, platform: options.platform };
  const session: SessionOptions = {
    ram: options.ram ?? DEVICE_RAM,
    resident: (options.resident ?? []).map((name) => REGIONS[name]),
    fuel: options.fuel,
    swap: options.swap,
    onStep: (done, total) => options.onProgress?.("checking", done, total),
  };
  const outcome = runSession(regions, {
    ...session,
    terminal: options.intercept?.(rehearsedTerminal(regions, session)),
  });
  return buildReport(program, regions, outcome, notes);
}

/** The views of a multi-release JAR that `verify` judges. */
export function releasesToVerify(input: Input, options: Options): number[] {
  const views = options.release === undefined ? distinctReleases(input.classes) : [];
  return views.length > 1 ? views : [options.release ?? NEWEST_RELEASE];
}

/** The checker needs no checksum: damage that it does not notice is harmless. The user still wants to know. */
export function unlessDamaged(certificate: Uint8Array, report: Report): Report {
  const damage = findDamage(certificate);
  return damage === undefined ? report : refuseCertificate(report, `the certificate is damaged: ${damage}`);
}

/** Certifies in memory and checks. With `ram` or `resident`, the check is the one that such a device would make. */
export function verify(input: Input, options: CheckOptions): Report {
  const releases = releasesToVerify(input, options);
  const notes = notesFor(input, releases);
  const reports = releases.map((release) => {
    const program = programFor(input, options, release);
    const draft = new Producer(program, options.platform, options.fuel, options.onProgress).full();
    if (options.ram === undefined && options.resident === undefined)
      return reportDraft(program, draft, options.platform, notes);
    return checkProgram(program, draft.written.bytes, { ...options, ram: options.ram ?? ROOMY_RAM }, notes);
  });
  return mergeViews(reports);
}

/** Writes a certificate that a checker with `ram` bytes accepts. The same input always gives the same bytes. */
export function certify(input: Input, options: CertifyOptions): Certified {
  const program = programFor(input, options);
  const producer = new Producer(program, options.platform, options.fuel, options.onProgress);
  const ram = options.ram ?? DEVICE_RAM;
  let draft = producer.full();
  if (draft.outcome.receipt) draft = options.full || options.force ? producer.within(ram) : producer.reduced(ram);
  const report = reportDraft(program, draft, options.platform, notesFor(input, [options.release ?? NEWEST_RELEASE]));
  return report.verdict === "accepted" || options.force ? { report, certificate: draft.written.bytes } : { report };
}

/** Runs the checker alone, as a device does. */
export function check(input: Input, certificate: Uint8Array, options: CheckOptions): Report {
  requireKind(certificate, CERTIFICATE_MAGIC, "certificate", "the certificate");
  const report = checkProgram(
    programFor(input, options),
    certificate,
    options,
    notesFor(input, [options.release ?? NEWEST_RELEASE]),
  );
  return unlessDamaged(certificate, report);
}

/** The bytes that a device receives for this input. A receipt's `codeDigest` is their SHA-256. */
export function codeRegion(input: Input, options: Options): Uint8Array {
  return programFor(input, options).code;
}
