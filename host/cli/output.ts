// What the commands print, and their exit codes.
import { fstatSync } from "node:fs";
import { statIfPresent } from "../node/stat.js";
import type { OnProgress } from "../progress.js";
import type { Report, Verdict } from "../report/report.js";
import { formatReport } from "../report/text.js";

export const EXIT_CODES: Record<Verdict | "error", number> = { accepted: 0, rejected: 1, error: 2, undecided: 3 };

/** Quick work shows nothing. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

let isProgressShown = false;

/** Draws one line on standard error, if that is a terminal. */
export function terminalProgress(): OnProgress | undefined {
  if (!process.stderr.isTTY) return undefined;
  let nextDraw = QUIET_MS;
  return (stage, done, total) => {
    if (performance.now() < nextDraw) return;
    nextDraw = performance.now() + REDRAW_MS;
    isProgressShown = true;
    process.stderr.write(`${CLEAR_LINE}${stage} ${Math.floor((100 * done) / Math.max(total, 1))}%`);
  };
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

/** JSON leaves some control and format characters as they are. Escaped, they read the same and print safely. */
function toJson(value: unknown): string {
  const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(value, null, 2);
  return `${json.replace(/[\u007f-\u009f\p{Cf}\p{Zl}\p{Zp}]/gu, (char) => char.split("").map(escapeUnit).join(""))}\n`;
}

let isOutputTaken = false;

/** Sends the report to standard error if `output` is standard output. A terminal or /dev/null can take both. */
export function keepReportOutOf(output: string): void {
  const [file, out] = [statIfPresent(output), fstatSync(process.stdout.fd)];
  isOutputTaken ||= file?.ino === out.ino && file.dev === out.dev && !out.isCharacterDevice();
}

export function print(asJson: boolean | undefined, value: unknown, text: () => string): void {
  clearProgress();
  (isOutputTaken ? process.stderr : process.stdout).write(asJson ? toJson(value) : text());
}

export function printReport(asJson: boolean | undefined, report: Report, afterword = ""): void {
  print(asJson, report, () => formatReport(report) + afterword);
  process.exitCode = EXIT_CODES[report.verdict];
}
