// Gathers what a page shows beyond the report: the code around each fault, and the costs of the check in detail.
import { ALL_REGIONS, DEVICE_RAM, ROOMY_RAM, type SessionOptions } from "../check/session.js";
import { InputError } from "../errors.js";
import { inspectCertificate, inspectCode } from "../inspect/index.js";
import type { Inspection, MethodView } from "../inspect/inspect.js";
import type { Task } from "../jobs/driver.js";
import { driverFor } from "../jobs/index.js";
import { className } from "../load/class-name.js";
import { NEWEST_RELEASE } from "../load/multi-release.js";
import { viewFor } from "../load/views.js";
import { type CheckOptions, type Input, REGIONS } from "../operations.js";
import { classPathOver } from "../repair/scope.js";
import type { UnitReport } from "../report/report.js";
import { type ArenaMap, measureArena, measureTraffic, type RegionTraffic } from "./measure.js";

/** What was checked, and how. */
export interface Subject {
  readonly input: Input;
  readonly options: CheckOptions;
  /** The one given to `check`. Without it, the input is certified as `verify` does. */
  readonly certificate?: Uint8Array;
}

export interface SessionCosts {
  readonly arena: ArenaMap | undefined;
  readonly traffic: readonly RegionTraffic[];
  readonly certificateBytes: number;
  /** Absent if the certificate cannot be decoded. */
  readonly certificateParts: Inspection["parts"] | undefined;
}

/** A bad certificate has its fault on the page already; it only leaves less to show. */
function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function costsOf(task: Task, { options, certificate: given }: Subject): SessionCosts {
  const { ram, resident, fuel, swap, platform } = options;
  const isPlain = given === undefined && ram === undefined && resident === undefined;
  const session: SessionOptions = {
    job: task.job,
    ram: ram ?? (given ? DEVICE_RAM : ROOMY_RAM),
    resident: isPlain ? ALL_REGIONS : (resident ?? []).map((name) => REGIONS[name]),
    fuel,
    swap,
    onStep: (done, total) => options.onProgress?.("measuring", done, total),
  };
  const certificate = given ?? task.draft().written.bytes;
  const regions = { code: task.code, certificate, platform };
  return {
    arena: measureArena(regions, session),
    traffic: measureTraffic(regions, session),
    certificateBytes: certificate.length,
    certificateParts: unlessRefused(() => inspectCertificate(certificate).parts),
  };
}

/** Of the newest view of the classes or, among Java Card packages, of the largest. */
export function measureCosts(subject: Subject): SessionCosts {
  const { input, options } = subject;
  const driver = driverFor(input, options);
  const tasks = driver.job === "class" ? [driver.task(input, options)] : [...driver.tasks(input, options)];
  return costsOf(
    tasks.reduce((largest, task) => (task.code.length > largest.code.length ? task : largest)),
    subject,
  );
}

export type Listings = Map<UnitReport, readonly MethodView[]>;

/** With the certificate's frames if it fits the code, or else with the declared ones. */
function inspect(input: Input, { options, certificate }: Subject): Inspection["classes"] {
  const attempt = (used?: Uint8Array) => unlessRefused(() => inspectCode(input, options, used).classes);
  return (certificate && attempt(certificate)) ?? attempt() ?? [];
}

function packageListings(units: readonly UnitReport[], subject: Subject): Listings {
  return new Map(
    units.map((unit) => {
      const packages = subject.input.packages?.filter(({ path }) => path === unit.path);
      // A fault in a package names its method with the class.
      const methods = inspect({ classes: [], packages }, subject).flatMap(({ name, methods }) =>
        methods.map((method) => ({ ...method, name: `${name.replace(/.*\//, "")}.${method.name}` })),
      );
      return [unit, methods];
    }),
  );
}

/** The methods of these units, disassembled, with their frames. */
export function listingsOf(units: readonly UnitReport[], subject: Subject): Listings {
  const { classes, classpath, packages } = subject.input;
  if (packages?.length) return packageListings(units, subject);
  if (units.length === 0) return new Map();
  const view = viewFor(classes, subject.options.release ?? NEWEST_RELEASE);
  const byPath = new Map(classes.map((entry) => [entry.path, entry]));
  const byName = new Map(view.map((entry) => [className(entry.bytes), entry]));
  const entries = units.flatMap(({ name, path = "" }) => byPath.get(path) ?? byName.get(name) ?? []);
  const few = {
    classes: entries.map(({ path, bytes }) => ({ path, bytes })),
    classpath: classPathOver(view, classpath),
  };
  const methods = new Map(inspect(few, subject).map((shown) => [shown.name, shown.methods]));
  return new Map(units.map((unit) => [unit, methods.get(unit.name) ?? []]));
}
