// A report as a SARIF 2.1.0 log, which code review tools show beside the source.
import type { DiagnosedUnit } from "../repair/repair.js";
import type { FaultReport, Report } from "./report.js";
import { printable } from "./text.js";

export interface SarifOptions {
  /** Pinhole's own. */
  readonly version?: string;
  /** Where a source file such as `demo/Purse.java` is in the repository. Default: at that path. */
  readonly locateSource?: (path: string) => string;
}

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

/** A name from the input can give no scheme, host or query, and no step out of its folder. */
function relativeUri(path: string): string {
  const parts = path.split(/[/\\]/).filter((part) => !/^\.{0,2}$/.test(part));
  return parts.map((part) => encodeURIComponent(printable(part))).join("/") || "unknown";
}

/** The file that the unit came from, as the user named it. */
function fileUri(path: string): string {
  const file = path.replace(/!\/.*/s, "");
  return `${file.startsWith("/") ? "file:///" : (/^(\.\.\/)*/.exec(file)?.[0] ?? "")}${relativeUri(file)}`;
}

/** SARIF 3.11.6: square brackets would make a link. */
function plainText(text: string): string {
  return printable(text).replace(/[\\[\]]/g, "\\$&");
}

function physicalLocation(unit: DiagnosedUnit, { sourceFile, line }: FaultReport, options: SarifOptions) {
  if (sourceFile === undefined) return unit.path ? { artifactLocation: { uri: fileUri(unit.path) } } : undefined;
  const folder = unit.aid ? `${unit.name.replaceAll(".", "/")}/` : unit.name.slice(0, unit.name.lastIndexOf("/") + 1);
  const path = decodeURIComponent(relativeUri(folder + sourceFile.replace(/.*[/\\]/s, "")));
  return {
    artifactLocation: { uri: fileUri(options.locateSource?.(path) ?? path) },
    region: { startLine: line || 1 },
  };
}

function resultOf(unit: DiagnosedUnit, fault: FaultReport, options: SarifOptions) {
  const member = fault.method ?? fault.field;
  const name = member ? `${unit.name}.${member}` : unit.name;
  const sentences = [
    `${name}${fault.pc === undefined ? "" : ` at pc ${fault.pc}`}: ${fault.message}`,
    ...(unit.cause ? [`Cause: ${unit.cause.message}`] : []),
    ...(unit.repairable ? ["`pinhole repair` would fix this class"] : []),
  ];
  const kind = fault.method ? "function" : fault.field ? "member" : "type";
  return {
    ruleId: fault.code,
    level: unit.verdict === "rejected" ? "error" : "warning",
    message: { text: plainText(`${sentences.join(". ")}.`) },
    locations: [
      {
        physicalLocation: physicalLocation(unit, fault, options),
        logicalLocations: [{ fullyQualifiedName: printable(name), kind }],
      },
    ],
    partialFingerprints: { "placeAndFault/v1": printable(`${name}:${fault.code}`) },
    properties: { verdict: unit.verdict, pc: fault.pc, repairable: unit.repairable },
  };
}

/** One result for each fault: an error if its unit is rejected, and a warning if that is undecided. */
export function sarifReport(report: Report, options: SarifOptions = {}): string {
  const results = report.units.flatMap((unit) => unit.faults.map((fault) => resultOf(unit, fault, options)));
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))]
    .sort()
    .map((id) => ({ id, shortDescription: { text: `Bytecode verification: ${id.replaceAll("-", " ")}` } }));
  const notifications = report.notes.map((note) => ({ level: "note", message: { text: plainText(note) } }));
  const run = {
    tool: { driver: { name: "Pinhole", version: options.version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results,
    properties: { verdict: report.verdict },
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
