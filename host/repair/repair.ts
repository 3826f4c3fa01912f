// repair, and the diagnosis that tells whether it would help: bytes in, data out.
import { InputError } from "../errors.js";
import { driverFor } from "../jobs/index.js";
import type { ClassEntry } from "../load/classes.js";
import { distinctReleases, viewFor } from "../load/views.js";
import { type Input, type Options, verify } from "../operations.js";
import type { Report, UnitReport } from "../report/report.js";
import { type Cause, causeOf } from "./causes.js";
import { type BlankedCode, isCandidate, type Mending, mend } from "./mend.js";
import { classPathOver, faultyMethod, Scope } from "./scope.js";

export interface DiagnosedUnit extends UnitReport {
  /** Whether `repair` would make the checker accept it. Absent where frames cannot be the trouble. */
  readonly repairable?: boolean;
  readonly cause?: Cause;
}

export interface RepairedClass {
  readonly name: string;
  readonly path: string;
  readonly cause?: Cause;
  /** Unreachable code that is now `nop … athrow`. */
  readonly blanked: readonly BlankedCode[];
}

/** Its verdicts are those of the output. */
export interface RepairReport extends Report {
  readonly units: readonly DiagnosedUnit[];
  readonly repaired: readonly RepairedClass[];
}

export interface Repaired {
  readonly report: RepairReport;
  /** The new bytes of each class that changed, by its path. */
  readonly changed: ReadonlyMap<string, Uint8Array>;
}

function releasesOf({ classes }: Input, { release }: Options): number[] {
  return release === undefined ? distinctReleases(classes) : [release];
}

function withChanges(classes: readonly ClassEntry[], changed: ReadonlyMap<string, Uint8Array>): ClassEntry[] {
  return classes.map((entry) => ({ ...entry, bytes: changed.get(entry.path) ?? entry.bytes }));
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}

/** For a class that a later view had to mend again: the damage is the first one's, and what was blanked stays so. */
function combined(first: Mending, second: Mending): Mending {
  const old = first.blanked ?? [];
  const isNew = ({ method, start }: BlankedCode) => !old.some((it) => it.method === method && it.start === start);
  return { before: first.before, bytes: second.bytes, blanked: [...old, ...(second.blanked ?? []).filter(isNew)] };
}

class Repair {
  readonly changed = new Map<string, Uint8Array>();
  readonly mendings = new Map<string, Mending>();

  constructor(
    private readonly input: Input,
    private readonly options: Options,
  ) {}

  private view(release: number): ClassEntry[] {
    return withChanges(viewFor(this.input.classes, release), this.changed);
  }

  /** Judges the classes of a view that are wanted, and mends those that get this verdict. */
  private pass(release: number, isWanted: (path: string) => boolean, verdict: UnitReport["verdict"]): Set<string> {
    const view = this.view(release);
    const scope = new Scope(classPathOver(view, this.input.classpath), this.options);
    const failing = scope.judge(view.filter(({ path }) => isWanted(path))).filter(({ unit }) => unit.faults.length > 0);
    const candidates = failing.filter((judged) => judged.unit.verdict === verdict && isCandidate(judged));
    const distinct = new Map(candidates.map((judged) => [judged.source.name, judged]));
    for (const mending of mend(scope, [...distinct.values()])) {
      // The same bytes given twice are one unit, and must stay the same.
      for (const { path } of view.filter(({ bytes }) => isSame(bytes, mending.before.source.entry.bytes))) {
        const earlier = this.changed.has(path) ? this.mendings.get(path) : undefined;
        this.mendings.set(path, earlier && mending.bytes ? combined(earlier, mending) : mending);
        if (mending.bytes) this.changed.set(path, mending.bytes);
        else this.changed.delete(path);
      }
    }
    return new Set(failing.filter(({ unit }) => unit.verdict !== verdict).map(({ source }) => source.entry.path));
  }

  /** A class that is undecided may only be waiting for another to be repaired, so the rejected go first. */
  run(isWanted: (path: string) => boolean): void {
    const releases = releasesOf(this.input, this.options);
    for (const release of releases) {
      const undecided = this.pass(release, isWanted, "rejected");
      if (undecided.size > 0) this.pass(release, (path) => undecided.has(path), "undecided");
    }
    // Frames that suit one view's class hierarchy need not suit another's.
    for (const release of releases.slice(0, -1)) {
      const view = this.view(release);
      const scope = new Scope(classPathOver(view, this.input.classpath), this.options);
      this.undo(scope.judge(view.filter(({ path }) => this.changed.has(path))).map(({ unit }) => unit));
    }
  }

  /** Takes back the change to each of these that is not accepted, and says whether there was one. */
  undo(units: readonly UnitReport[]): boolean {
    const failed = units.filter(({ path = "", verdict }) => verdict !== "accepted" && this.changed.delete(path));
    for (const { path = "" } of failed) this.mendings.delete(path);
    return failed.length > 0;
  }
}

/**
 * Gives each class that fails for its frames new ones. A class changes only if the checker then accepts it. One that
 * stays as it is has the fault that remains with inferred frames.
 */
export function repair(input: Input, given: Options): Repaired {
  const options = { platform: given.platform, fuel: given.fuel, release: given.release, onProgress: given.onProgress };
  if (driverFor(input, options).job !== "class") throw new InputError("a CAP file has no frames to repair");
  const work = new Repair(input, options);
  work.run(() => true);
  let report: Report;
  do report = verify({ ...input, classes: withChanges(input.classes, work.changed) }, options);
  while (work.undo(report.units));

  const units = report.units.map((unit): DiagnosedUnit => {
    const mending = work.mendings.get(unit.path ?? "");
    if (mending === undefined) return unit;
    const { faults } = mending.remaining?.unit ?? unit;
    return { ...unit, faults, repairable: false, cause: causeOf(mending) };
  });
  const repaired = Array.from(work.changed.keys(), (path): RepairedClass => {
    const mending = work.mendings.get(path) as Mending;
    return { name: mending.before.source.name, path, cause: causeOf(mending), blanked: mending.blanked ?? [] };
  });
  return { report: { ...report, units, repaired }, changed: work.changed };
}

/** Adds to each rejected class of a report whether `repair` would fix it, and the kind of damage. */
export function diagnose<Kind extends Report>(
  input: Input,
  options: Options,
  report: Kind,
): Kind & { readonly units: readonly DiagnosedUnit[] } {
  const suspects = report.units.filter(({ verdict, faults }) => verdict === "rejected" && faults[0]?.method);
  if (suspects.length === 0 || report.unitKind) return report;
  const paths = new Set(suspects.map(({ path }) => path));
  const work = new Repair(input, options);
  work.run((path) => paths.has(path));
  const units = report.units.map((unit): DiagnosedUnit => {
    const mending = work.mendings.get(unit.path ?? "");
    if (mending === undefined) return unit;
    // The cause of a fault further on is not this one's.
    const { remaining } = mending;
    const isElsewhere = remaining && faultyMethod(remaining) !== faultyMethod(mending.before);
    return { ...unit, repairable: mending.bytes !== undefined, cause: isElsewhere ? undefined : causeOf(mending) };
  });
  return { ...report, units };
}
