// The job of judging Java Card packages, each in a session of its own.
import type { CapFile } from "../cap/cap-file.js";
import { writeCapCertificate } from "../cap/certificate.js";
import { inspectPackage } from "../cap/inspect.js";
import { LinkedPackage } from "../cap/linked.js";
import { hasCapPackages } from "../cap/platform.js";
import { produceHints } from "../cap/producer.js";
import { buildCapReport } from "../cap/report.js";
import { ALL_REGIONS, ROOMY_RAM, runSession } from "../check/session.js";
import { InputError } from "../errors.js";
import type { Input, Options } from "../operations.js";
import { type Report, worstVerdict } from "../report/report.js";
import type { Draft, JobDriver, Task } from "./driver.js";

function capTask(cap: CapFile, { notes = [] }: Input, { platform, fuel }: Options): Task & { linked: LinkedPackage } {
  if (!hasCapPackages(platform)) {
    throw new InputError("the platform image has no Java Card packages. Make one of export files, or use --exports");
  }
  const linked = new LinkedPackage(cap, platform);
  const { code } = linked;
  const draftFor = (ram: number): Draft => {
    const written = writeCapCertificate(produceHints(linked, fuel));
    const regions = { code, certificate: written.bytes, platform };
    return { written, outcome: runSession(regions, { job: "cap", ram, fuel, resident: ALL_REGIONS }) };
  };
  return {
    job: "cap",
    linked,
    code,
    draft: () => draftFor(ROOMY_RAM),
    draftFor,
    report: (certificate, outcome) => buildCapReport(linked, certificate, outcome, notes),
  };
}

function onlyTask(input: Input, options: Options) {
  const [cap, ...others] = input.packages ?? [];
  if (cap === undefined || others.length > 0) throw new InputError("this takes one Java Card package at a time");
  return capTask(cap, input, options);
}

/** Each package has a receipt of its own, so a report on several has none. */
function merge(reports: readonly Report[]): Report {
  const first = reports[0] as Report;
  if (reports.length === 1) return first;
  const total = (amount: (report: Report) => number) => reports.reduce((sum, report) => sum + amount(report), 0);
  return {
    ...first,
    verdict: worstVerdict(reports.map(({ verdict }) => verdict)),
    units: reports.flatMap(({ units }) => units),
    footprint: {
      ramBytes: Math.max(...reports.map(({ footprint }) => footprint.ramBytes)),
      linkBytes: total(({ footprint }) => footprint.linkBytes),
      hashedBytes: total(({ footprint }) => footprint.hashedBytes),
      roundTrips: total(({ footprint }) => footprint.roundTrips),
    },
    sizes: {
      classBytes: total(({ sizes }) => sizes.classBytes),
      certificateBytes: total(({ sizes }) => sizes.certificateBytes),
    },
    receipt: undefined,
  };
}

export const capDriver: JobDriver = {
  job: "cap",
  task: onlyTask,
  tasks: (input, options) => (input.packages ?? []).map((cap) => capTask(cap, input, options)),
  merge,
  inspect(input, options, certificate) {
    const task = onlyTask(input, options);
    if (certificate) return inspectPackage(task.linked, certificate);
    const { written, outcome } = task.draft();
    return inspectPackage(task.linked, written.bytes, task.report(written.bytes, outcome).units[0]);
  },
};
