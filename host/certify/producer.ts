// The producer. It decides nothing: it writes a certificate, asks the checker, and mends the certificate where the
// answer shows that it should have been written differently.
import { Java, Tag } from "../../assembly/format/classfile.js";
import { Fault } from "../../assembly/format/faults.js";
import { Trait } from "../../assembly/format/hints.js";
import type { Program, ProgramClass } from "../check/program.js";
import { ALL_REGIONS, type Outcome, runInPlace, runSession } from "../check/session.js";
import {
  type ClassFrames,
  type FrameType,
  poolIndexOf,
  type Refusal,
  readFrames,
  type StatedLabel,
} from "../format/frames.js";
import type { ClassFacts, Platform } from "../platform/image.js";
import type { OnProgress } from "../progress.js";
import { Drafter } from "./drafter.js";
import { inferFrames } from "./infer.js";
import { type ClassFinder, Joiner } from "./join.js";
import { NameTable } from "./names.js";
import { reduceFrames } from "./reduce.js";
import { Tracer } from "./tracer.js";
import { listedPlans, type Plan, type Written, writeCertificate } from "./write.js";

/** A certificate, and what the checker made of it. */
export interface Draft {
  readonly written: Written;
  readonly outcome: Outcome;
}

interface FullPlan extends Plan {
  /** Every frame, whatever `frames` has been reduced to, if they were inferred. */
  inferred?: ClassFrames<StatedLabel>;
}

function fullFrames({ inferred, hints }: FullPlan): ClassFrames<StatedLabel> {
  return inferred ?? (readFrames(hints.declared) as ClassFrames<StatedLabel>);
}

/** JVMS 4.10: at version 50 a class whose frames fail is verified again without them, if they could be decoded. */
function mayFallBack(plan: FullPlan): boolean {
  const { file } = plan.source;
  const isDecodable = (type: FrameType) => type >= 0 || file.pool.tag(poolIndexOf(type)) === Tag.Class;
  const isWellFormed = (labels: readonly StatedLabel[] | Refusal) =>
    typeof labels === "number"
      ? labels !== Fault.MalformedStackMap
      : labels.every(({ frame }) => frame.locals.every(isDecodable) && frame.stack.every(isDecodable));
  return plan.traits === 0 && file.major === Java.V6 && [...fullFrames(plan).values()].every(isWellFormed);
}

function planFor(source: ProgramClass, isUnit: boolean, drafter: Drafter): FullPlan {
  const { file } = source;
  const hasName = file.name !== undefined;
  const hints = drafter.draft(file, isUnit && hasName && file.major >= Java.V6);
  const traits = hints.isBroken || !hasName ? Trait.Unlisted : isUnit && file.major < Java.V6 ? Trait.Inferred : 0;
  return { source, hints, traits, frames: undefined, inferred: undefined };
}

export class Producer {
  private madeTracer: Tracer | undefined;
  private readonly plans: FullPlan[];
  private names = new NameTable();

  constructor(
    private readonly program: Program,
    private readonly platform: Platform,
    private readonly fuel: number | undefined,
    private readonly onProgress: OnProgress | undefined,
  ) {
    const drafter = new Drafter();
    this.plans = program.classes.map((source, index) => {
      onProgress?.("reading", index, program.classes.length);
      return planFor(source, index < program.unitCount, drafter);
    });
    drafter.close();
  }

  /** Made late, as code that declares its frames needs none. */
  private get tracer(): Tracer {
    this.madeTracer ??= new Tracer(this.program.code, this.platform);
    return this.madeTracer;
  }

  /** Without `ram`, the arena is roomy. */
  private run(stage: string, ram?: number): Draft {
    const written = writeCertificate(this.plans, this.names);
    const regions = { code: this.program.code, certificate: written.bytes, platform: this.platform };
    const options = { fuel: this.fuel, onStep: (done: number, total: number) => this.onProgress?.(stage, done, total) };
    const outcome =
      ram === undefined
        ? runInPlace(regions, options)
        : runSession(regions, { ...options, ram, resident: ALL_REGIONS });
    return { written, outcome };
  }

  /** Calls `trace` with the tracer inside each of these units, unless its supertypes are at fault. */
  private traceEach(stage: string, plans: readonly FullPlan[], trace: (plan: FullPlan) => void): void {
    if (plans.length === 0) return;
    const { bytes, records, namesStart } = writeCertificate(this.plans, this.names);
    this.tracer.useCertificate(bytes, namesStart);
    for (const [index, plan] of plans.entries()) {
      this.onProgress?.(stage, index, plans.length);
      if (this.tracer.attempt(() => this.tracer.enterUnit(records.get(plan) ?? 0)) === undefined) trace(plan);
    }
  }

  private classFinder(): ClassFinder {
    const listed = listedPlans(this.plans);
    return (name) => listed.get(name)?.source.file ?? this.platform.find(name);
  }

  /**
   * Frames that a StackMapTable can state, for each unit whose supertypes are in order, and the Names section that
   * their types refer to. `missing` stands in for any class that a join needs and cannot find.
   */
  declarable(missing?: ClassFacts): { frames: Map<ProgramClass, ClassFrames<StatedLabel>>; names: Uint8Array } {
    const findKnown = this.classFinder();
    const findClass: ClassFinder = (name) => findKnown(name) ?? missing;
    const frames = new Map<ProgramClass, ClassFrames<StatedLabel>>();
    const units = this.plans.slice(0, this.program.unitCount).filter(({ traits }) => traits !== Trait.Unlisted);
    this.traceEach("inferring frames", units, ({ source }) => {
      const joiner = new Joiner(source.file, findClass, this.names, this.tracer);
      frames.set(source, inferFrames(source.file, this.tracer, joiner, true));
    });
    return { frames, names: this.names.bytes.slice() };
  }

  private infer(plans: readonly FullPlan[]): void {
    if (plans.length === 0) return;
    const findClass = this.classFinder();
    for (const plan of plans) plan.traits |= Trait.Inferred;
    this.traceEach("inferring frames", plans, (plan) => {
      const { file } = plan.source;
      plan.inferred = inferFrames(file, this.tracer, new Joiner(file, findClass, this.names, this.tracer));
      plan.frames = plan.inferred;
    });
  }

  private plansAtFault({ faults }: Outcome): FullPlan[] {
    return faults.flatMap(({ unit }) => this.plans[unit] ?? []);
  }

  /** A certificate with every frame, so that the checker gives each class the verdict that a JVM would. */
  full(): Draft {
    let draft: Draft;
    let unloadable: FullPlan[] = [];
    // A class that cannot be loaded leaves the index, so that the others can be judged without it.
    do {
      for (const plan of unloadable) Object.assign(plan, { traits: Trait.Unlisted, frames: new Map() });
      this.names = new NameTable();
      this.infer(this.plans.filter(({ traits }) => traits === Trait.Inferred));
      draft = this.run("checking");
      unloadable = draft.outcome.isLoaded
        ? []
        : this.plansAtFault(draft.outcome).filter(({ traits }) => traits !== Trait.Unlisted);
    } while (unloadable.length > 0);

    const failed = this.plansAtFault(draft.outcome).filter(mayFallBack);
    if (failed.length === 0) return draft;
    this.infer(failed);
    return this.run("checking");
  }

  /** The certificate as it stands, checked in an arena of the target's size. */
  within(ram: number): Draft {
    return this.run("checking the certificate", ram);
  }

  /** The certificate as it stands, with the sections of further checkers. */
  extended(further: ReadonlyMap<number, Uint8Array>): Uint8Array {
    return writeCertificate(this.plans, this.names, further).bytes;
  }

  /** The certificate of `full`, which must have been accepted, less the frames that the checker can carry in `ram`. */
  reduced(ram: number): Draft {
    const withFrames = this.plans.filter(({ inferred, hints }) => (inferred?.size ?? hints.declared.length) > 0);
    this.traceEach("reducing", withFrames, (plan) => {
      plan.frames = reduceFrames(plan.source.file, fullFrames(plan), this.tracer, ram);
      plan.traits |= Trait.Reduced;
    });
    const draft = this.within(ram);
    // Assignability is not transitive through interfaces, so a sharper frame can fail where the full one passed.
    const failed = this.plansAtFault(draft.outcome);
    if (failed.length === 0) return draft;
    for (const plan of failed) Object.assign(plan, { traits: plan.traits & ~Trait.Reduced, frames: plan.inferred });
    return this.within(ram);
  }
}
