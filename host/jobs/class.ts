// The job of judging class files: one session for each view of the input.
import { Producer } from "../certify/producer.js";
import { buildProgram, type Program } from "../check/program.js";
import { InputError } from "../errors.js";
import { inspectProgram } from "../inspect/inspect.js";
import { NEWEST_RELEASE } from "../load/multi-release.js";
import { distinctReleases, viewFor } from "../load/views.js";
import type { Input, Options } from "../operations.js";
import { buildReport, mergeViews } from "../report/build.js";
import { count } from "../report/text.js";
import type { JobDriver, Task } from "./driver.js";

/** The code region for one view of the input. */
export function programFor(input: Input, options: Options, release = options.release ?? NEWEST_RELEASE): Program {
  const classes = viewFor(input.classes, release);
  if (classes.length === 0)
    throw new InputError(["the input holds no classes to judge", ...(input.notes ?? [])].join("; "));
  return buildProgram(classes, input.classpath, options.platform);
}

export function notesFor({ classes, notes = [] }: Input, releases: readonly number[]): string[] {
  if (classes.every(({ release }) => release === undefined)) return [...notes];
  const left = classes.length - new Set(releases.flatMap((release) => viewFor(classes, release))).size;
  const note = `not judged: ${count(left, "class", "classes")} of a multi-release JAR that Java ${releases.at(-1)} does not load`;
  return left > 0 ? [...notes, note] : [...notes];
}

/** The views of a multi-release JAR that `verify` judges. */
export function releasesToVerify(input: Input, options: Options): number[] {
  const views = options.release === undefined ? distinctReleases(input.classes) : [];
  return views.length > 1 ? views : [options.release ?? NEWEST_RELEASE];
}

function classTask(input: Input, options: Options, release: number, notes: readonly string[]): Task {
  const { platform, fuel, onProgress } = options;
  const program = programFor(input, options, release);
  const { code } = program;
  let made: Producer | undefined;
  const producer = () => (made ??= new Producer(program, platform, fuel, onProgress));
  return {
    job: "class",
    code,
    draft: () => producer().full(),
    draftFor: (ram, keepFrames) => (keepFrames ? producer().within(ram) : producer().reduced(ram)),
    report: (certificate, outcome) => buildReport(program, { code, certificate, platform }, outcome, notes),
  };
}

export const classDriver: JobDriver = {
  job: "class",
  task(input, options) {
    const release = options.release ?? NEWEST_RELEASE;
    return classTask(input, options, release, notesFor(input, [release]));
  },
  *tasks(input, options) {
    const releases = releasesToVerify(input, options);
    const notes = notesFor(input, releases);
    for (const release of releases) yield classTask(input, options, release, notes);
  },
  merge: mergeViews,
  inspect: (input, options, certificate) => inspectProgram(programFor(input, options), options, certificate),
};
