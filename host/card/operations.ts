// verify and check, with the checker on a card.
import { CERTIFICATE_MAGIC } from "../../assembly/format/regions.js";
import { requireKind } from "../format/container.js";
import type { Task } from "../jobs/driver.js";
import { driverFor } from "../jobs/index.js";
import { type CheckOptions, type Input, REGIONS, type RegionName, unlessDamaged } from "../operations.js";
import type { Report } from "../report/report.js";
import type { CardLink } from "./link.js";
import { type DeviceFootprint, runCardSession } from "./session.js";

export interface DeviceReport extends Report {
  readonly footprint: DeviceFootprint;
  /** The regions that the card read from its own flash. */
  readonly resident: readonly RegionName[];
}

async function checkTask(
  link: CardLink,
  task: Task,
  certificate: Uint8Array,
  options: CheckOptions,
): Promise<DeviceReport> {
  const regions = { code: task.code, certificate, platform: options.platform };
  const outcome = await runCardSession(link, regions, {
    ...options,
    resident: options.resident?.map((name) => REGIONS[name]),
  });
  const resident = (Object.keys(REGIONS) as RegionName[]).filter((name) => outcome.resident.includes(REGIONS[name]));
  return { ...task.report(certificate, outcome), footprint: outcome.footprint, resident };
}

/**
 * As `verify`, on a card that has been provisioned with `options.platform`. By default `ram` is the card's whole
 * arena, and `resident` is whatever fits its flash.
 */
export async function verifyOnCard(link: CardLink, input: Input, options: CheckOptions): Promise<DeviceReport> {
  const driver = driverFor(input, options);
  const reports: DeviceReport[] = [];
  for (const task of driver.tasks(input, options)) {
    reports.push(await checkTask(link, task, task.draft().written.bytes, options));
  }
  const merged = driver.merge(reports);
  const { footprint: last, resident } = reports.at(-1) as DeviceReport;
  const footprint = { ...last, ...merged.footprint };
  // As in process, the costs of packages add up, and those of a JAR's views do not.
  if (merged.unitKind === "package" && last.deviceInstructions !== undefined)
    footprint.deviceInstructions = reports.reduce((sum, each) => sum + (each.footprint.deviceInstructions ?? 0), 0);
  return { ...merged, footprint, resident };
}

/** As `check`, on a card, with the defaults of `verifyOnCard`. */
export async function checkOnCard(
  link: CardLink,
  input: Input,
  certificate: Uint8Array,
  options: CheckOptions,
): Promise<DeviceReport> {
  requireKind(certificate, CERTIFICATE_MAGIC, "certificate", "the certificate");
  const report = await checkTask(link, driverFor(input, options).task(input, options), certificate, options);
  return { ...unlessDamaged(certificate, report), footprint: report.footprint, resident: report.resident };
}
