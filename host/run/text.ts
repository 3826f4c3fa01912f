// A run's report as a person reads it in a terminal.
import { count, formatReport, printable } from "../report/text.js";
import type { ExceptionReport, RunReport } from "./report.js";

/** More methods than this are counted and not shown; `--json` has them all. */
const MAX_METHODS = 10;

/** An applet's output keeps its line ends and tabs, and cannot otherwise steer the terminal. */
export function printableOutput(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}

function figure(value: number | null | undefined): string {
  return value?.toLocaleString("en-US") ?? "-";
}

/** The first column is text, and the others are figures. */
function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number) => (column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column)));
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

function exceptionLines(lead: string, exception: ExceptionReport): string[] {
  const { message, method, pc, line, cause } = exception;
  return [
    `${lead} ${exception.class}${message === null ? "" : `: ${message}`}`,
    ...(method ? [`  in ${method} at pc ${pc}${line === undefined ? "" : ` (line ${line})`}`] : []),
    ...(cause ? exceptionLines("  caused by", cause) : []),
  ];
}

function endingLines({ outcome, entry, result, exception, exitStatus, stop }: RunReport): string[] {
  if (exception) return exceptionLines("threw ", exception);
  if (outcome === "exited") return [`exited  with status ${exitStatus}`];
  if (outcome === "stopped") return [`stopped  by ${stop?.resource ? `the policy on ${stop.resource}` : stop?.code}`];
  return [entry?.endsWith(")V") ? "returned" : `returned  ${JSON.stringify(result)}`];
}

function resourceLines({ used, allowed, bound, granted, reserved }: RunReport): string[] {
  const columns = Object.entries({ used, allowed, bound, granted }).filter(([, figures]) =>
    Object.values(figures).some((value) => value !== null),
  );
  const rows = Object.keys(used).map((name) => [
    name,
    ...columns.map(([, figures]) => figure(figures[name])),
    reserved.includes(name) ? "reserved" : "",
  ]);
  return table([["resource", ...columns.map(([title]) => title)], ...rows]);
}

function methodLines({ methods }: RunReport): string[] {
  const resources = Object.keys(methods[0]?.used ?? {});
  const charged = methods.filter(({ used }) => Object.values(used).some((amount) => amount > 0));
  const rows = charged
    .slice(0, MAX_METHODS)
    .map(({ method, calls, used }) => [
      printable(method),
      figure(calls),
      ...resources.map((name) => figure(used[name])),
    ]);
  const rest = charged.length - rows.length;
  if (rows.length === 0) return [];
  return [
    "",
    ...table([["method", "calls", ...resources], ...rows]),
    ...(rest > 0 ? [`… and ${count(rest, "more method")}`] : []),
  ];
}

export function formatRun(report: RunReport): string {
  if (report.outcome === "refused") return `${formatReport(report)}nothing was run\n`;
  const lines = [...endingLines(report), "", ...resourceLines(report), ...methodLines(report)];
  return `${formatReport(report)}${lines.map(printable).join("\n")}\n`;
}
