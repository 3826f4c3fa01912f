// Decides what may be loaded. Everything that runs comes from here, as the very bytes that the checker accepted.

import { ClassFile } from "../classfile/class-file.js";
import { programFor } from "../jobs/class.js";
import type { ClassEntry, ClassPath } from "../load/classes.js";
import { chainClassPaths } from "../load/classpath.js";
import { NEWEST_RELEASE } from "../load/multi-release.js";
import { type CheckOptions, type Input, verify } from "../operations.js";
import type { Platform } from "../platform/image.js";
import { forbiddenCalls, loadFaults } from "../policy/admission.js";
import { ClassView } from "../policy/class-view.js";
import { linkPolicy } from "../policy/link.js";
import type { Policy } from "../policy/policy.js";
import { type FaultReport, type Report, type UnitReport, type Verdict, worstVerdict } from "../report/report.js";
import type { ClassSource } from "./loader.js";
import { Refusal } from "./values.js";

/** Reads each class once and keeps a copy, so that it cannot change between the check and the run. */
function pinned(classpath: ClassPath | undefined): ClassPath {
  const copies = new Map<string, Uint8Array | undefined>();
  return {
    find(name) {
      if (!copies.has(name)) {
        const bytes = classpath?.find(name);
        copies.set(name, bytes && new Uint8Array(bytes));
      }
      return copies.get(name);
    },
  };
}

export class Admission implements ClassSource {
  /** A private copy of what was given. */
  readonly input: Input;
  readonly platform: Platform;
  readonly classes: ClassView;
  private readonly options: CheckOptions;
  private readonly classpath: ClassPath;
  private readonly own: ReadonlyMap<string, ClassFile>;
  private readonly checked: Report;
  private readonly units: UnitReport[];
  private readonly measured: { codeBytes: number; linkBytes: number };

  constructor(
    given: Input,
    options: CheckOptions,
    private readonly policy: Policy,
  ) {
    const { fuel = Infinity, linkBytes } = policy.load;
    this.options = {
      ...options,
      release: options.release ?? NEWEST_RELEASE,
      fuel: fuel < (options.fuel ?? Infinity) ? fuel : options.fuel,
      // Link bytes exist only in a check that pages, as a device's does.
      resident: options.resident ?? (linkBytes === undefined ? undefined : []),
    };
    this.platform = options.platform;
    this.classpath = pinned(given.classpath);
    const copies = given.classes.map((entry): ClassEntry => ({ ...entry, bytes: new Uint8Array(entry.bytes) }));
    this.input = { ...given, classes: copies, classpath: given.classpath && this.classpath };
    const program = programFor(this.input, this.options);
    this.own = new Map(program.classes.slice(0, program.unitCount).map(({ name, file }) => [name, file]));
    this.classes = new ClassView([...this.own.values()], this.platform, (name) => this.onClassPath(name));
    this.checked = verify(this.input, this.options);
    this.units = [...this.checked.units];
    this.measured = { codeBytes: program.code.length, linkBytes: this.checked.footprint.linkBytes };
  }

  get report(): Report {
    const verdict = worstVerdict([this.checked.verdict, ...this.units.map((unit) => unit.verdict)]);
    const receipt = verdict === "accepted" ? this.checked.receipt : undefined;
    return { ...this.checked, verdict, units: [...this.units], receipt };
  }

  get isOpen(): boolean {
    return this.report.verdict === "accepted";
  }

  /** Applies the policy's rules on loading to accepted classes. Throws a PolicyError if it does not fit them. */
  applyPolicy(): void {
    linkPolicy(this.policy, this.classes);
    for (const [name, file] of this.own) {
      for (const fault of forbiddenCalls(this.policy, file, this.classes)) this.blame(name, "rejected", fault);
    }
    const [first = ""] = this.own.keys();
    for (const fault of loadFaults(this.policy, this.measured)) this.blame(first, "rejected", fault);
  }

  blame(name: string, verdict: Verdict, ...faults: FaultReport[]): void {
    const index = this.units.findIndex((unit) => unit.name === name);
    const unit = this.units[index] ?? { name, verdict, faults: [] };
    const blamed = { ...unit, verdict: worstVerdict([unit.verdict, verdict]), faults: [...unit.faults, ...faults] };
    this.units.splice(index < 0 ? this.units.length : index, 1, blamed);
  }

  private onClassPath(name: string): ClassFile | undefined {
    const bytes = this.classpath.find(name);
    const file = bytes && new ClassFile(bytes);
    return file?.name === name ? file : undefined;
  }

  /** A class path class is checked when it is first needed, against the same classes as the input was. */
  accepted(name: string): ClassFile | undefined {
    const file = this.own.get(name) ?? this.onClassPath(name);
    if (file === undefined || this.own.has(name)) return file;
    const classpath = chainClassPaths([{ find: (other) => this.own.get(other)?.bytes }, this.classpath]);
    const { units, verdict } = verify({ classes: [{ path: name, bytes: file.bytes }], classpath }, this.options);
    const unit = units[0] as UnitReport;
    if (verdict !== "accepted") throw new Refusal({ ...unit, verdict });
    const faults = forbiddenCalls(this.policy, file, this.classes);
    if (faults.length > 0) throw new Refusal({ ...unit, verdict: "rejected", faults });
    return file;
  }
}
