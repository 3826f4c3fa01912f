// Makes a report of what the CAP checker said. A package is accepted here only because it gave a receipt.
import { Component } from "../../assembly/format/cap.js";
import type { RawFault } from "../check/instance.js";
import type { Outcome } from "../check/session.js";
import { readReceipt } from "../report/build.js";
import { faultName, verdictFor } from "../report/messages.js";
import type { FaultReport, Report } from "../report/report.js";
import { loadFileOf, readHeader } from "./cap-file.js";
import type { LinkedPackage } from "./linked.js";
import { capMessageFor, versionOf } from "./messages.js";
import { CapNames } from "./names.js";

const LISTED_INSTRUCTIONS = 3;
const MAX_LINE = 100;

function explain(fault: RawFault, names: CapNames): FaultReport {
  const { member, pc } = fault;
  const report = { code: faultName(fault.code), message: capMessageFor(fault, names) };
  if (member === 0) return report;
  const method = names.qualifiedMethod(member);
  if (pc < 0) return { ...report, method };
  const debug = names.debug.methods.get(member);
  const line = debug?.lines.find(({ start, end }) => start <= pc && pc <= end)?.line;
  const listing = names
    .listing(member)
    .filter((instruction) => instruction.pc <= pc)
    .slice(-LISTED_INSTRUCTIONS)
    .map(({ pc, text }) => ({ pc, text: text.length > MAX_LINE ? `${text.slice(0, MAX_LINE)}…` : text }));
  return { ...report, method, pc, sourceFile: debug?.sourceFile, line, listing };
}

/** An accepted package vouches for less without its own export file, and nothing else would tell the user so. */
function exportNotes({ linked, packageName }: CapNames): string[] {
  const header = readHeader(linked.cap);
  if (header === undefined || !linked.cap.components.has(Component.Export)) return [];
  const published = linked.packageFor(header.aid);
  if (published && versionOf(published) === versionOf(header)) return [];
  return [
    `${packageName}: what it exports was not compared with its export file. Add that of version ${versionOf(header)} to --exports before other packages rely on it`,
  ];
}

export function buildCapReport(
  linked: LinkedPackage,
  certificate: Uint8Array,
  outcome: Outcome,
  notes: readonly string[],
): Report {
  const names = new CapNames(linked);
  const [fault] = outcome.faults;
  const verdict = fault ? verdictFor(fault.code) : outcome.receipt ? "accepted" : "undecided";
  const faults = fault ? [explain(fault, names)] : [];
  return {
    verdict,
    unitKind: "package",
    units: [{ name: names.packageName, aid: names.aid, verdict, faults, path: linked.cap.path }],
    footprint: outcome.footprint,
    sizes: { classBytes: loadFileOf(linked.cap).length, certificateBytes: certificate.length },
    receipt: outcome.receipt && readReceipt(outcome.receipt),
    notes: verdict === "accepted" ? [...notes, ...exportNotes(names)] : notes,
  };
}
