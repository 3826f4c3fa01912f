// verify and check, with the checker on a card.
import { CERTIFICATE_MAGIC } from "../../assembly/format/regions.js";
import { Producer } from "../certify/producer.js";
import type { Program } from "../check/program.js";
import { requireKind } from "../format/container.js";
import { NEWEST_RELEASE } from "../load/multi-release.js";
import {
  type CheckOptions,
  type Input,
  notesFor,
  programFor,
  REGIONS,
  type RegionName,
  releasesToVerify,
  unlessDamaged,
} from "../operations.js";
import { buildReport, mergeViews } from "../report/build.js";
import type { Report } from "../report/report.js";
import type { CardLink } from "./link.js";
import { type DeviceFootprint, runCardSession } from "./session.js";

export interface DeviceReport extends Report {
  readonly footprint: DeviceFootprint;
  /** The regions that the card read from its own flash. */
  readonly resident: readonly RegionName[];
}

async function checkProgram(
  link: CardLink,
  program: Program,
  certificate: Uint8Array,
  options: CheckOptions,
  notes: readonly string[],
): Promise<DeviceReport> {
  const regions = { code: program.code, certificate, platform: options.platform };
  const outcome = await runCardSession(link, regions, {
    ...options,
    resident: options.resident?.map((name) => REGIONS[name]),
  });
  const resident = (Object.keys(REGIONS) as RegionName[]).filter((name) => outcome.resident.includes(REGIONS[name]));
  return { ...buildReport(program, regions, outcome, notes), footprint: outcome.footprint, resident };
}

/**
 * As `verify`, on a card that has been provisioned with `options.platform`. By default `ram` is the card's whole
 * arena, and `resident` is whatever fits its flash.
 */
export async function verifyOnCard(link: CardLink, input: Input, options: CheckOptions): Promise<DeviceReport> {
  const releases = releasesToVerify(input, options);
  const notes = notesFor(input, releases);
  const reports: DeviceReport[] = [];
  for (const release of releases) {
    const program = programFor(input, options, release);
    const draft = new Producer(program, options.platform, options.fuel, options.onProgress).full();
    reports.push(await checkProgram(link, program, draft.written.bytes, options, notes));
  }
  const { footprint, resident } = reports.at(-1) as DeviceReport;
  return { ...mergeViews(reports), footprint, resident };
}

/** As `check`, on a card, with the defaults of `verifyOnCard`. */
export async function checkOnCard(
  link: CardLink,
  input: Input,
  certificate: Uint8Array,
  options: CheckOptions,
): Promise<DeviceReport> {
  requireKind(certificate, CERTIFICATE_MAGIC, "certificate", "the certificate");
  const notes = notesFor(input, [options.release ?? NEWEST_RELEASE]);
  const report = await checkProgram(link, programFor(input, options), certificate, options, notes);
  return { ...unlessDamaged(certificate, report), footprint: report.footprint, resident: report.resident };
}
