// A report as a person reads it in a terminal.
import type { FaultReport, Report, UnitReport, Verdict } from "./report.js";

/** More faults than this are counted and not shown; `--json` has them all. */
const MAX_SHOWN = 50;

/** Makes names from a class file safe to print: nothing in them can move the cursor, end a line or reorder text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount.toLocaleString("en-US")} ${amount === 1 ? singular : plural}`;
}

function faultLines(unit: UnitReport, fault: FaultReport): string[] {
  const member = fault.method ?? fault.field;
  const place = fault.pc === undefined ? "" : ` at pc ${fault.pc}`;
  const source =
    fault.line === undefined ? "" : ` (${fault.sourceFile ?? "line"}${fault.sourceFile ? ":" : " "}${fault.line})`;
  const width = String(fault.pc).length;
  const isAmbiguous = fault.code === "duplicate-class" || unit.path?.includes("META-INF/versions/");
  return [
    `${unit.verdict}  ${unit.name}${member ? `.${member}` : ""}${place}${source}`,
    ...(isAmbiguous ? [`  in ${unit.path}`] : []),
    ...(fault.listing ?? []).map(
      ({ pc, text }) => `${pc === fault.pc ? ">" : " "} ${String(pc).padStart(width)}  ${text}`,
    ),
    `  ${fault.message}`,
    "",
  ];
}

/** Rejections first. Units that fail with the same words, and at no place of their own, are shown once. */
function problemLines(units: readonly UnitReport[]): string[] {
  const groups = new Map<unknown, UnitReport[]>();
  for (const verdict of ["rejected", "undecided"]) {
    for (const unit of units.filter((candidate) => candidate.verdict === verdict)) {
      const [fault] = unit.faults;
      const isShared =
        fault?.missingClass !== undefined ||
        ["bad-certificate", "not-checked", "out-of-ram"].includes(fault?.code ?? "");
      const key = isShared ? fault?.message : unit;
      if (!groups.get(key)?.push(unit)) groups.set(key, [unit]);
    }
  }
  const shown = [...groups.values()].slice(0, MAX_SHOWN).flatMap(([unit, ...others]) => {
    const lines = unit?.faults.flatMap((fault) => faultLines(unit, fault)) ?? [];
    return others.length > 0
      ? [...lines.slice(0, -1), `  The same for ${count(others.length, "other class", "other classes")}`, ""]
      : lines;
  });
  return groups.size > MAX_SHOWN
    ? [...shown, `… and ${groups.size - MAX_SHOWN} more; --json lists them all`, ""]
    : shown;
}

function summary({ verdict, units, footprint }: Report): string {
  const total = count(units.length, "class", "classes");
  if (verdict === "accepted") return `accepted  ${total}, in ${count(footprint.ramBytes, "byte")} of checker RAM`;
  const verdicts: Verdict[] = ["rejected", "undecided", "accepted"];
  const parts = verdicts.map((kind) => [units.filter((unit) => unit.verdict === kind).length, kind] as const);
  return `${verdict}  ${total}: ${parts.flatMap(([amount, kind]) => (amount ? `${amount.toLocaleString("en-US")} ${kind}` : [])).join(", ")}`;
}

export function formatReport(report: Report): string {
  const lines = [...problemLines(report.units), ...report.notes.map((note) => `note: ${note}`), summary(report)];
  return `${lines.map(printable).join("\n")}\n`;
}
