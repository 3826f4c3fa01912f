// Judges a few classes of an input on their own, with the others as their class path.
import { Producer } from "../certify/producer.js";
import type { RawFault } from "../check/instance.js";
import { buildProgram, type Program, type ProgramClass } from "../check/program.js";
import { className } from "../load/class-name.js";
import type { ClassEntry, ClassPath } from "../load/classes.js";
import { chainClassPaths } from "../load/classpath.js";
import type { Options } from "../operations.js";
import { buildReport } from "../report/build.js";
import type { UnitReport } from "../report/report.js";

export interface Judged {
  readonly source: ProgramClass;
  readonly unit: UnitReport;
  /** The class's own fault, if it has one. */
  readonly fault: RawFault | undefined;
}

/** The index of the method at fault, or -1. Unlike its offset, that stays the same when frames change. */
export function faultyMethod({ source, fault }: Judged): number {
  return source.file.methods.findIndex(({ offset }) => offset === fault?.member);
}

/** The classes of one view, and then `classpath`. */
export function classPathOver(view: readonly ClassEntry[], classpath: ClassPath | undefined): ClassPath {
  const own = new Map(view.map(({ bytes }) => [className(bytes), bytes]));
  return chainClassPaths([{ find: (name) => own.get(name) }, ...(classpath ? [classpath] : [])]);
}

export class Scope {
  constructor(
    private readonly classpath: ClassPath | undefined,
    private readonly options: Options,
  ) {}

  open(entries: readonly ClassEntry[]): { program: Program; producer: Producer } {
    const { platform, fuel, onProgress } = this.options;
    const program = buildProgram(entries, this.classpath, platform);
    return { program, producer: new Producer(program, platform, fuel, onProgress) };
  }

  /** The checker's verdict on each, with its declared frames. */
  judge(entries: readonly ClassEntry[]): Judged[] {
    if (entries.length === 0) return [];
    const { program, producer } = this.open(entries);
    const { written, outcome } = producer.full();
    const regions = { code: program.code, certificate: written.bytes, platform: this.options.platform };
    const faults = new Map(outcome.faults.map((fault) => [fault.unit, fault]));
    return buildReport(program, regions, outcome, []).units.map((unit, index) => ({
      source: program.classes[index] as ProgramClass,
      unit,
      fault: faults.get(index),
    }));
  }
}
