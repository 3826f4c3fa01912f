// Makes a report of what the checker said. A unit is accepted here only because the checker accepted it.
import { ReceiptField } from "../../assembly/format/abi.js";
import { Fault } from "../../assembly/format/faults.js";
import { DIGEST_SIZE } from "../../assembly/format/regions.js";
import type { Program } from "../check/program.js";
import type { Outcome } from "../check/session.js";
import { toHex } from "../format/merkle.js";
import { readUint } from "../format/records.js";
import type { Regions } from "../terminal/terminal.js";
import { explain } from "./explain.js";
import { verdictFor } from "./messages.js";
import { describeMismatch } from "./mismatch.js";
import { placeInUnit } from "./proof-faults.js";
import { type FaultReport, type Receipt, type Report, type UnitReport, worstVerdict } from "./report.js";

export function readReceipt(bytes: Uint8Array): Receipt {
  const digest = (field: ReceiptField) => toHex(bytes.subarray(field, field + DIGEST_SIZE));
  const units = readUint(bytes, ReceiptField.UnitCount, 4);
  return {
    units,
    classPathClasses: readUint(bytes, ReceiptField.ClassCount, 4) - units,
    codeDigest: digest(ReceiptField.CodeDigest),
    platformRoot: digest(ReceiptField.PlatformRoot),
    policyDigest: digest(ReceiptField.PolicyDigest),
  };
}

const NOT_CHECKED: FaultReport = {
  code: "not-checked",
  message: "the checker had to stop, at another class, before it judged this one",
};

export function buildReport(program: Program, regions: Regions, outcome: Outcome, notes: readonly string[]): Report {
  const isUnit = (index: number) => index >= 0 && index < program.unitCount;
  const placed = outcome.faults.map((fault) => placeInUnit(fault, program));
  const faults = new Map(placed.map((fault) => [fault.unit, fault]));
  // A fault of the session, or of a class path class, counts against every unit that has none of its own.
  const shared = placed.find(({ unit }) => !isUnit(unit));
  const sharedReport = shared && explain({ ...shared, member: 0 }, undefined, program, regions);

  const units = program.classes
    .slice(0, program.unitCount)
    .map(({ name, file, entry: { path } }, index): UnitReport => {
      const fault = faults.get(index);
      if (fault)
        return { name, verdict: verdictFor(fault.code), faults: [explain(fault, file, program, regions)], path };
      if (shared && sharedReport) return { name, verdict: verdictFor(shared.code), faults: [sharedReport], path };
      if (outcome.accepted.has(index)) return { name, verdict: "accepted", faults: [] };
      return { name, verdict: "undecided", faults: [NOT_CHECKED], path };
    });
  const classBytes = program.classes.slice(0, program.unitCount).reduce((sum, { file }) => sum + file.bytes.length, 0);
  const isRefused = outcome.faults.some(({ code }) => code === Fault.BadHint || code === Fault.BadCertificate);
  return {
    verdict: worstVerdict([...units.map(({ verdict }) => verdict), outcome.receipt ? "accepted" : "undecided"]),
    units,
    footprint: outcome.footprint,
    sizes: { classBytes, certificateBytes: regions.certificate.length },
    receipt: outcome.receipt && readReceipt(outcome.receipt),
    notes: isRefused ? [...notes, ...describeMismatch(program, regions.certificate)] : notes,
  };
}

/** The report for a certificate that is refused before it reaches a checker. */
export function refuseCertificate(report: Report, message: string): Report {
  const faults = [{ code: "bad-certificate", message }];
  const units = report.units.map((unit): UnitReport => ({ ...unit, verdict: "rejected", faults }));
  return { ...report, verdict: "rejected", units, receipt: undefined };
}

/** One report for several views of a multi-release JAR, the newest last. Each class has its worst verdict. */
export function mergeViews(reports: readonly Report[]): Report {
  const newest = reports.at(-1) as Report;
  if (reports.length === 1) return newest;
  const units = new Map<string, UnitReport>();
  for (const unit of reports.flatMap((report) => report.units)) {
    const earlier = units.get(unit.name);
    if (!earlier || worstVerdict([earlier.verdict, unit.verdict]) !== earlier.verdict) units.set(unit.name, unit);
  }
  const verdict = worstVerdict(reports.map((report) => report.verdict));
  const sorted = [...units.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  return { ...newest, verdict, units: sorted, receipt: verdict === "accepted" ? newest.receipt : undefined };
}
