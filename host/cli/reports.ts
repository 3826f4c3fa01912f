// What is added to a verdict: the hint at repair, --html and --sarif. Their modules are loaded only when needed.
import { readFileSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { DEVICE_RAM } from "../check/session.js";
import { InputError } from "../errors.js";
import type { Subject } from "../html/evidence.js";
import type { PageReport } from "../html/page.js";
import { packageFile } from "../node/platforms.js";
import { statIfPresent } from "../node/stat.js";
import { writeFileAtomic } from "../node/write.js";
import type { RegionName } from "../operations.js";
import type { Flags } from "./options.js";
import { keepReportOutOf } from "./output.js";

export interface ReportFlags extends Flags {
  readonly html?: string;
  readonly sarif?: string;
  readonly sources?: string;
  readonly cert?: string;
  readonly policy?: string;
}

export function withReportFlags(command: Command): Command {
  return command
    .option("--html <file>", "write a self-contained report")
    .option("--sarif <file>", "write the faults as SARIF 2.1.0, for code review tools")
    .option(`--sources <a${delimiter}b>`, "for --sarif: the source folders, such as src/main/java");
}

/** A slip of the hand must not cost the user an input. */
export function requireNoInput(output: string, inputs: readonly (string | undefined)[]): void {
  const target = output ? statIfPresent(output) : undefined;
  const others = target ? inputs.flatMap((path) => (path ? (statIfPresent(path) ?? []) : [])) : [];
  if (others.some(({ ino, dev }) => ino === target?.ino && dev === target.dev)) {
    throw new InputError(`${output} is an input too; choose another output`);
  }
}

function requireOutputs(paths: readonly string[], flags: ReportFlags, { input }: Subject): void {
  const { html, sarif, classpath = [], exports = [] } = flags;
  if (html !== undefined && sarif !== undefined && resolve(html) === resolve(sarif)) {
    throw new InputError("--html and --sarif name the same file");
  }
  const read = [...input.classes, ...(input.packages ?? [])]
    .map(({ path }) => path)
    .filter((path) => !path.includes("!/"));
  for (const output of [html, sarif]) {
    if (output === undefined) continue;
    keepReportOutOf(output);
    // `lib/*` stands for the JARs in `lib`.
    const beside = /\.jar$/i.test(output) ? classpath.filter((entry) => basename(entry) === "*") : [];
    const jars = beside.map((entry) => join(dirname(entry), basename(output)));
    requireNoInput(output, [
      ...paths,
      ...read,
      ...classpath,
      ...jars,
      ...exports,
      flags.platform,
      flags.cert,
      flags.policy,
    ]);
  }
}

function sourceLocator(sources: string | undefined): (path: string) => string {
  const roots = sources?.split(delimiter) ?? [];
  return (path) => {
    const candidates = roots.map((root) => join(root, path));
    return candidates.find((candidate) => statIfPresent(candidate)) ?? candidates[0] ?? path;
  };
}

async function writeReports(
  paths: readonly string[],
  flags: ReportFlags,
  report: PageReport,
  subject: Subject,
): Promise<void> {
  if (flags.html === undefined && flags.sarif === undefined) return;
  requireOutputs(paths, flags, subject);
  if (flags.sarif !== undefined) {
    const { sarifReport } = await import("../report/sarif.js");
    const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };
    writeFileAtomic(flags.sarif, sarifReport(report, { version, locateSource: sourceLocator(flags.sources) }));
  }
  if (flags.html !== undefined) {
    const { htmlReport } = await import("../html/page.js");
    const title = paths.map((path) => basename(resolve(path))).join(", ");
    writeFileAtomic(flags.html, htmlReport(report, { ...subject, title }));
  }
}

/**
 * Diagnoses rejected classes and writes the files that the flags ask for. It comes before the report is printed, so
 * that a failure leaves one JSON document on standard output.
 */
export async function finishReport<Kind extends PageReport & { readonly resident?: readonly RegionName[] }>(
  paths: readonly string[],
  flags: ReportFlags,
  report: Kind,
  subject: Subject,
): Promise<Kind> {
  const { input, options, certificate } = subject;
  const isDiagnosable = report.verdict === "rejected" && certificate === undefined;
  const finished = isDiagnosable ? (await import("../repair/repair.js")).diagnose(input, options, report) : report;
  const { resident } = report;
  const asOnDevice = resident && { ...options, ram: options.ram ?? DEVICE_RAM, resident };
  await writeReports(paths, flags, finished, { ...subject, options: asOnDevice ?? options });
  return finished;
}
