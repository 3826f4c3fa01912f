// The class checker judges only the units, and a proof is sound only for type-safe code. So the host checks each class
// path class before a proof takes in its bytecode.
import type { Program } from "../check/program.js";
import type { ClassFile } from "../classfile/class-file.js";
import type { ClassPath } from "../load/classes.js";
import { chainClassPaths } from "../load/classpath.js";
import { type Options, verify } from "../operations.js";
import { forbiddenCalls } from "../policy/admission.js";
import type { ClassView } from "../policy/class-view.js";
import type { Policy } from "../policy/policy.js";
import type { FaultReport } from "../report/report.js";
import type { MethodInfo } from "./methods.js";
import { NoBound } from "./no-bound.js";

export class ClassPathCheck {
  private readonly region: ReadonlyMap<string, ClassFile>;
  private readonly refusals = new Map<string, NoBound | undefined>();

  constructor(
    program: Program,
    private readonly classpath: ClassPath | undefined,
    private readonly classes: ClassView,
    private readonly policy: Policy,
    private readonly options: Options,
  ) {
    this.region = new Map(program.classes.map(({ name, file }) => [name, file]));
  }

  /** Why no proof may rely on this method, if there is a reason. */
  refusalOf({ isUnit, owner, file }: MethodInfo): NoBound | undefined {
    if (isUnit) return undefined;
    if (!this.refusals.has(owner)) this.refusals.set(owner, this.check(owner, file));
    return this.refusals.get(owner);
  }

  /** A fault's message, unless that would ask for a class path that was given. */
  reword({ message, missingClass: name }: FaultReport): string {
    if (name === undefined || this.region.has(name) || !this.classpath?.find(name)) return message;
    return `class ${name} is on the class path, but a proof sees only the classes that the input names. Give it as input`;
  }

  private check(name: string, file: ClassFile): NoBound | undefined {
    const { platform, fuel, release } = this.options;
    const inRegion = { find: (other: string) => this.region.get(other)?.bytes };
    const classpath = chainClassPaths(this.classpath ? [inRegion, this.classpath] : [inRegion]);
    const input = { classes: [{ path: name, bytes: file.bytes }], classpath };
    const { verdict, units } = verify(input, { platform, fuel, release });
    const [fault] =
      verdict === "accepted" ? forbiddenCalls(this.policy, file, this.classes) : units.flatMap(({ faults }) => faults);
    if (verdict === "accepted" && !fault) return undefined;
    return new NoBound(`the class path class ${name} is not accepted: ${fault?.message ?? verdict}`);
  }
}
