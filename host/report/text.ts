// A report as a person reads it in a terminal.
import type { DiagnosedUnit } from "../repair/repair.js";
import type { FaultReport, Report, UnitReport, Verdict } from "./report.js";

/** More faults than this are counted and not shown; `--json` has them all. */
const MAX_SHOWN = 50;

/** Makes names from a class file safe to print: nothing in them can move the cursor, end a line or reorder text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

/** Such as 12,345. `toLocaleString` would first load the locale data, which takes longer than a small check. */
export function withCommas(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${withCommas(amount)} ${amount === 1 ? singular : plural}`;
}

function countUnits({ unitKind, units }: Report): string {
  return unitKind ? count(units.length, unitKind) : count(units.length, "class", "classes");
}

function faultLines(unit: DiagnosedUnit, fault: FaultReport): string[] {
  const member = fault.method ?? fault.field;
  const place = fault.pc === undefined ? "" : ` at pc ${fault.pc}`;
  const source =
    fault.line === undefined ? "" : ` (${fault.sourceFile ?? "line"}${fault.sourceFile ? ":" : " "}${fault.line})`;
  const width = String(fault.pc).length;
  const isAmbiguous = fault.code === "duplicate-class" || unit.path?.includes("META-INF/versions/");
  return [
    `${unit.verdict}  ${unit.name}${member ? `.${member}` : ""}${place}${source}`,
    ...(unit.aid ? [`  AID ${unit.aid}, in ${unit.path}`] : []),
    ...(isAmbiguous ? [`  in ${unit.path}`] : []),
    ...(fault.listing ?? []).map(
      ({ pc, text }) => `${pc === fault.pc ? ">" : " "} ${String(pc).padStart(width)}  ${text}`,
    ),
    `  ${fault.message}`,
    ...(unit.cause ? [`  cause: ${unit.cause.message}`] : []),
    ...(unit.repairable ? ["  `pinhole repair` would fix this class"] : []),
    "",
  ];
}

/** Faults with one cause and one remedy, however many classes have them. */
const SHARED_FAULTS = new Set([
  "bad-certificate",
  "bad-hint",
  "bad-page",
  "missing-class",
  "not-checked",
  "out-of-fuel",
  "out-of-ram",
  "unsupported-version",
]);
const MAX_NAMED = 3;

function groupKey(unit: UnitReport): unknown {
  const [fault] = unit.faults;
  if (fault?.code === "shadows-platform") return fault.code;
  return fault && SHARED_FAULTS.has(fault.code) ? fault.message : unit;
}

function sameFor(others: readonly UnitReport[]): string {
  const names = others.slice(0, MAX_NAMED).map(({ name }) => name);
  const rest = others.length - names.length;
  return `  The same for ${names.join(", ")}${rest > 0 ? ` and ${count(rest, "other class", "other classes")}` : ""}`;
}

/** Rejections first. Units that fail for a shared reason are shown once. */
function problemLines(units: readonly UnitReport[]): string[] {
  const groups = new Map<unknown, UnitReport[]>();
  for (const verdict of ["rejected", "undecided"]) {
    for (const unit of units.filter((candidate) => candidate.verdict === verdict)) {
      const key = groupKey(unit);
      if (!groups.get(key)?.push(unit)) groups.set(key, [unit]);
    }
  }
  const shown = [...groups.values()].slice(0, MAX_SHOWN).flatMap(([unit, ...others]) => {
    const lines = unit?.faults.flatMap((fault) => faultLines(unit, fault)) ?? [];
    return others.length > 0 ? [...lines.slice(0, -1), sameFor(others), ""] : lines;
  });
  return groups.size > MAX_SHOWN
    ? [...shown, `… and ${groups.size - MAX_SHOWN} more; --json lists them all`, ""]
    : shown;
}

function summary(report: Report): string {
  const { verdict, units, footprint } = report;
  const total = countUnits(report);
  if (verdict === "accepted") return `accepted  ${total}, in ${count(footprint.ramBytes, "byte")} of checker RAM`;
  const verdicts: Verdict[] = ["rejected", "undecided", "accepted"];
  const parts = verdicts.map((kind) => [units.filter((unit) => unit.verdict === kind).length, kind] as const);
  return `${verdict}  ${total}: ${parts.flatMap(([amount, kind]) => (amount ? `${withCommas(amount)} ${kind}` : [])).join(", ")}`;
}

export function formatReport(report: Report): string {
  const lines = [...problemLines(report.units), ...report.notes.map((note) => `note: ${note}`), summary(report)];
  return `${lines.map(printable).join("\n")}\n`;
}
