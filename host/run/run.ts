// run: checks the input, links what the entry point can reach, and interprets it under the meter.
import { memberId } from "../classfile/descriptors.js";
import { type Budget, budgetsFor } from "../meter/allowances.js";
import { type Approval, Meter } from "../meter/meter.js";
import { PolicyStop } from "../meter/stop.js";
import type { CheckOptions, Input } from "../operations.js";
import type { DeclaredMethod } from "../policy/class-view.js";
import { entriesOf } from "../policy/link.js";
import { formatMethod, parseMethodPattern } from "../policy/method-pattern.js";
import { DEFAULT_POLICY, type Policy, resourceNames } from "../policy/policy.js";
import type { FaultReport } from "../report/report.js";
import { Admission } from "./admit.js";
import type { JavaClass, Method, Task } from "./classes.js";
import { toJson } from "./convert.js";
import { type Binding, Devices } from "./devices.js";
import { type Arguments, findEntry, makeArguments, receiverConstructor } from "./entry.js";
import { initialise } from "./initialise.js";
import { Linker, type Location } from "./link.js";
import { DEFAULT_HOT_LAPS } from "./loops.js";
import { Machine, type Stream } from "./machine.js";
import { boundsOf, missingProof, type Prover } from "./proofs.js";
import type { RunReport } from "./report.js";
import { argumentReader } from "./rules.js";
import { describeException, describeUse, placeOf } from "./summary.js";
import { Thread } from "./thread.js";
import { Exit, Lack, Refusal, Thrown, TypeFault, type Value } from "./values.js";

export interface RunOptions extends CheckOptions, Arguments {
  /** `CLASS.METHOD`, with a descriptor if it is overloaded. */
  readonly entry: string;
  readonly policy?: Policy;
  /** The device's methods, by `CLASS.METHOD`. */
  readonly bindings?: Readonly<Record<string, Binding>>;
  /** Asked once for each block that the applet books. Default: grants what the policy approves. */
  readonly approve?: Approval;
  /** Asked once, before anything runs. */
  readonly prove?: Prover;
  /** After how many laps a loop is translated to JavaScript. Infinity: no code is generated. Default: 500. */
  readonly hotLaps?: number;
  /** Takes the applet's output as it is written, instead of the report. */
  readonly onOutput?: (stream: Stream, text: string) => void;
}

type Ending = Pick<RunReport, "outcome"> & Partial<RunReport>;

/** A linked entry point. `type` is the class that was named, which may only inherit the method. */
interface Start {
  readonly type: JavaClass;
  readonly method: Method;
  readonly construct: Method | undefined;
  readonly linker: Linker;
}

class Run {
  private readonly policy: Policy;
  private readonly admission: Admission;
  private readonly machine: Machine;
  private readonly written = { out: "", err: "" };
  private readonly notes: string[] = [];
  private budgets: readonly Budget[] = [];
  private thread: Thread | undefined;

  constructor(
    input: Input,
    private readonly options: RunOptions,
  ) {
    this.policy = options.policy ?? DEFAULT_POLICY;
    this.admission = new Admission(input, options, this.policy);
    const collect = (stream: Stream, text: string) => {
      this.written[stream] += text;
    };
    this.machine = new Machine(this.admission, this.policy.cost, options.onOutput ?? collect);
  }

  report(): RunReport {
    const ending = this.attempt();
    const checked = this.admission.report;
    return {
      ...checked,
      notes: [...checked.notes, ...this.notes],
      result: null,
      ...ending,
      ...describeUse(resourceNames(this.policy), this.budgets, this.thread?.meter),
      output: this.written.out,
      errorOutput: this.written.err,
    };
  }

  private attempt(): Ending {
    const { admission, options, machine } = this;
    const pattern = parseMethodPattern(options.entry);
    if (!admission.isOpen) return { outcome: "refused" };
    admission.applyPolicy();
    const declared = findEntry(pattern, admission.classes);
    const entry = formatMethod(declared);
    const devices = new Devices(machine, this.policy, admission.classes, options.bindings ?? {});
    try {
      const start = this.link(pattern.owner, declared, devices);
      const args = makeArguments(machine, start.method, options);
      if (admission.isOpen) this.plan(start.type, declared, args);
      if (!admission.isOpen) return { outcome: "refused", entry };
      const ending = this.interpret(start, args);
      for (const method of devices.simulated)
        this.notes.push(`simulated ${method}: no device is bound, so it did nothing`);
      return { ...ending, entry };
    } catch (error) {
      if (error instanceof Lack) this.blameLack(pattern.owner, error);
      else if (error instanceof Refusal) admission.blame(error.unit.name, error.unit.verdict, ...error.unit.faults);
      else throw error;
      return { outcome: "refused", entry };
    }
  }

  private blameLack(unit: string, { message, missingClass }: Lack, place: Partial<FaultReport> = {}): void {
    const code = missingClass ? "missing-class" : "unsupported";
    this.admission.blame(unit, "undecided", { code, ...place, message, missingClass });
  }

  private link(owner: string, declared: DeclaredMethod, devices: Devices): Start {
    const { machine, admission } = this;
    const type = machine.loader.load(owner);
    const method = machine.loader
      .load(declared.owner)
      .methods.get(memberId(declared.name, declared.descriptor)) as Method;
    const construct = method.isStatic ? undefined : receiverConstructor(type, method);
    const linker = new Linker(machine, this.policy, admission.classes, devices, { method });
    linker.initialise(method.owner);
    linker.reach(method);
    if (construct) {
      linker.instantiate(type);
      linker.reach(construct);
    }
    linker.finish();
    for (const { lack, ...location } of linker.lacks.values())
      this.blameLack(location.method.owner.name, lack, placeOf(location));
    return { type, method, construct, linker };
  }

  /** Settles what is reserved and what is metered, and refuses code that lacks a proof which the policy asks for. */
  private plan(type: JavaClass, entry: DeclaredMethod, args: readonly Value[]): void {
    const { policy, admission } = this;
    const read = argumentReader(args);
    // A limit holds for the method that it names, and for those that override it.
    const isOn = (other: DeclaredMethod) =>
      other.name === entry.name && other.descriptor === entry.descriptor && type.supertypes.has(other.owner);
    const limits = policy.limits.filter((limit) => entriesOf(limit, admission.classes).some(isOn));
    const isNull = (argument: number) => args[argument] === null;
    const proof = this.options.prove?.({ input: admission.input, policy, entry, read, isNull }) ?? { bounds: {} };
    for (const { limit, message } of proof.refusals ?? [])
      admission.blame(limit.entry.owner, "rejected", { code: "not-proved", message });
    for (const limit of proof.refusals?.length ? [] : policy.limits) {
      const fault = missingProof(limit, proof, limits.includes(limit) ? read : undefined);
      if (fault) admission.blame(limit.entry.owner, "rejected", fault);
    }
    this.budgets = budgetsFor(policy, limits, read, boundsOf(proof));
  }

  private complete({ linker }: Start, budgets: readonly Budget[], task: Task): Value | undefined {
    const meter = new Meter(budgets, this.options.approve);
    for (const method of linker.reached) method.account = undefined;
    this.machine.attach(meter);
    this.thread = new Thread(this.machine, meter, this.options.hotLaps ?? DEFAULT_HOT_LAPS);
    return this.thread.complete(task);
  }

  /** Making the receiver is installation: it has the defaults to itself, and none of any named resource. */
  private install(start: Start, construct: Method): Value {
    const named = new Set(this.policy.resources.map(({ name }) => name));
    const budgets = budgetsFor(this.policy, [], () => 0).map((budget) =>
      named.has(budget.resource) ? { ...budget, allowed: 0, limit: 0, approve: 0 } : budget,
    );
    const planned = this.budgets;
    this.budgets = budgets;
    const receiver = this.complete(start, budgets, instantiate(this.machine, construct));
    this.budgets = planned;
    return receiver ?? null;
  }

  private interpret(start: Start, args: readonly Value[]): Ending {
    const { method, construct } = start;
    try {
      const receiver = construct ? [this.install(start, construct)] : [];
      const result = this.complete(start, this.budgets, enter(this.machine, method, [...receiver, ...args]));
      return { outcome: "returned", result: toJson(method.result, result) };
    } catch (error) {
      if (error instanceof Exit) return { outcome: "exited", exitStatus: error.status };
      if (error instanceof Thrown)
        return { outcome: "threw", exception: describeException(error.exception, this.thread?.thrower) };
      const location: Location = this.thread?.place ?? { method };
      if (error instanceof TypeFault)
        throw new TypeFault(`type fault in ${location.method} at pc ${location.pc}: ${error.message}`);
      if (!(error instanceof PolicyStop)) throw error;
      const { code, resource, message } = error;
      this.admission.blame(location.method.owner.name, "rejected", { code, ...placeOf(location), message });
      return { outcome: "stopped", stop: { code, resource, message } };
    }
  }
}

function* instantiate(machine: Machine, construct: Method): Task {
  yield* initialise(machine, construct.owner);
  const receiver = machine.heap.blank(construct.owner);
  yield [construct, receiver];
  return receiver;
}

function* enter(machine: Machine, method: Method, args: readonly Value[]): Task {
  yield* initialise(machine, method.owner);
  return yield [method, ...args];
}

/** Throws an InputError for an entry, an argument or a policy that does not fit the code. */
export function run(input: Input, options: RunOptions): RunReport {
  return new Run(input, options).report();
}
