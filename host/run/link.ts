// Links all the code that an entry point can reach, before any of it runs, and collects what is lacking.
// A virtual call reaches the methods of the classes that reachable code makes objects of: rapid type analysis.
import { Access, Tag } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import type { ClassFile } from "../classfile/class-file.js";
import { within } from "../classfile/instructions.js";
import type { ClassView } from "../policy/class-view.js";
import type { Policy } from "../policy/policy.js";
import type { JavaClass, Method } from "./classes.js";
import type { Devices } from "./devices.js";
import { linkDynamic } from "./dynamic.js";
import { INITIALISER, initialisedBefore } from "./initialise.js";
import { SELF_MADE_CLASSES } from "./library/index.js";
import type { Machine } from "./machine.js";
import { expecting } from "./operands.js";
import { memberAt, textOf } from "./pool-entries.js";
import { Resolver } from "./resolve.js";
import { type Rule, rulesFor, rulesOf } from "./rules.js";
import { CallSite, select } from "./select.js";
import { decodeBody, FAILING, type Step } from "./steps.js";
import { Lack, Raise, slotOf } from "./values.js";

/** JVMS 6.5 `newarray`: the element of each `atype` from 4. */
const ARRAY_TYPES = "ZCFDBSIJ";
const FIRST_ARRAY_TYPE = 4;

export interface Location {
  readonly method: Method;
  readonly pc?: number;
}

export class Linker {
  /** Each thing that is lacking, with the first place that needs it. */
  readonly lacks = new Map<string, Location & { readonly lack: Lack }>();
  readonly reached = new Set<Method>();
  readonly resolver: Resolver;
  private readonly rules: readonly Rule[];
  private readonly queue: Method[] = [];
  private readonly initialised = new Set<JavaClass>();
  private readonly instantiated = new Set<JavaClass>();
  private readonly virtualCalls: { readonly site: CallSite; readonly location: Location }[] = [];
  /** For each resolved method, the classes that those calls name. */
  private readonly calledThrough = new Map<Method, Set<JavaClass>>();

  constructor(
    readonly machine: Machine,
    private readonly policy: Policy,
    private readonly classes: ClassView,
    private readonly devices: Devices,
    private location: Location,
  ) {
    this.resolver = new Resolver(machine.loader, devices);
    this.rules = rulesOf(policy);
    for (const name of SELF_MADE_CLASSES) this.instantiate(machine.loader.core(name));
  }

  /** Links what has been reached, and what that reaches. */
  finish(): void {
    for (let method = this.queue.pop(); method; method = this.queue.pop()) {
      const { owner, code } = method;
      if (!owner.file || !code) continue;
      method.body = decodeBody(owner.file, code, this.policy.cost);
      for (const step of method.body.steps.values()) {
        this.location = { method, pc: step.pc };
        try {
          this.linkStep(method, owner.file, step);
        } catch (error) {
          if (error instanceof Lack) this.note(error, this.location);
          else if (error instanceof Raise) this.defer(step, error);
          else throw error;
        }
      }
    }
  }

  private note(lack: Lack, location: Location): void {
    if (!this.lacks.has(lack.what)) this.lacks.set(lack.what, { ...location, lack });
  }

  /** JVMS 5.4: a linking error is thrown only when the instruction runs. */
  private defer(step: Step, error: Raise): void {
    step.error = error;
    if (step.op !== Op.Checkcast && step.op !== Op.Instanceof) step.op = FAILING;
  }

  reach(method: Method, location = this.location): void {
    if (this.reached.has(method) || method.has(Access.Abstract)) return;
    this.reached.add(method);
    this.queue.push(method);
    const rules = rulesFor(method, this.rules, this.classes);
    if (rules.length > 0) method.rules = rules;
    if (!method.code) method.native ??= this.devices.implement(method);
    if (!method.code && !method.native) this.note(new Lack(`a binding for the native method ${method}`), location);
    for (const name of method.callbacks) {
      const callback = this.machine.callback(name);
      this.call(new CallSite(Op.Invokevirtual, callback.owner, callback));
    }
  }

  initialise(type: JavaClass): void {
    if (this.initialised.has(type)) return;
    this.initialised.add(type);
    for (const parent of initialisedBefore(type)) this.initialise(parent);
    const initialiser = type.methods.get(INITIALISER);
    if (initialiser) this.reach(initialiser);
  }

  instantiate(type: JavaClass): void {
    if (type.access & (Access.Abstract | Access.Interface)) throw new Raise("InstantiationError", type.javaName);
    if (this.instantiated.has(type)) return;
    this.instantiated.add(type);
    this.initialise(type);
    for (const { site, location } of [...this.virtualCalls]) this.dispatch(site, type, location);
  }

  call(site: CallSite): CallSite {
    const { method, named } = site;
    const { location } = this;
    if (method.isStatic) this.initialise(method.owner);
    // Arrays, and the objects that the platform makes, run the platform's own methods.
    if (!site.isVirtual || !method.owner.file) this.reach(method);
    if (!site.isVirtual) return site;
    const known = this.calledThrough.get(method) ?? new Set();
    if (known.has(named)) return site;
    this.calledThrough.set(method, known.add(named));
    this.virtualCalls.push({ site, location });
    for (const type of [...this.instantiated]) this.dispatch(site, type, location);
    return site;
  }

  private dispatch({ named, method }: CallSite, type: JavaClass, location: Location): void {
    if (!type.isSubtypeOf(named)) return;
    try {
      const target = select(type, method);
      if (target.presumed) this.note(new Lack(`the method ${target}`), location);
      else this.reach(target, location);
    } catch (error) {
      // The call raises it again when it runs.
      if (!(error instanceof Raise)) throw error;
    }
  }

  private linkStep(method: Method, file: ClassFile, step: Step): void {
    const { op, operand } = step;
    const { pool } = file;
    const { loader, heap } = this.machine;
    const named = () => this.resolver.resolveClass(method.owner, textOf(pool, operand));
    if (op === Op.Ldc) {
      const tag = pool.tag(operand);
      if (tag !== Tag.String && tag !== Tag.Class) throw new Lack(`${Tag[tag]} constants`);
      step.constant = tag === Tag.String ? heap.intern(textOf(pool, operand)) : heap.mirror(named());
      // `Enum.valueOf` initialises the class that it is given.
      if (tag === Tag.Class && named().supertypes.has("java/lang/Enum")) this.initialise(named());
    } else if (within(op, Op.Getstatic, Op.Putfield)) {
      step.field = this.resolver.resolveField(method, op, memberAt(pool, operand));
      step.slot = slotOf(step.field.descriptor);
      if (op === Op.Putstatic) step.expect(expecting([step.field.descriptor]));
      if (op === Op.Putfield) step.expect(expecting(["L", step.field.descriptor]));
      if (step.field.index < 0) this.initialise(step.field.owner);
    } else if (within(op, Op.Invokevirtual, Op.Invokeinterface)) {
      step.site = this.call(this.resolver.resolveCall(method.owner, op, memberAt(pool, operand)));
    } else if (op === Op.Invokedynamic) {
      const target = linkDynamic(this, method.owner, file, operand);
      step.site = this.call(new CallSite(Op.Invokestatic, target.owner, target));
    } else if (op === Op.Newarray) step.type = loader.load(`[${ARRAY_TYPES[step.amount - FIRST_ARRAY_TYPE]}`);
    else if (op === Op.Anewarray) step.type = loader.load(`[${named().descriptor}`);
    else if (op === Op.New || op === Op.Checkcast || op === Op.Instanceof || op === Op.Multianewarray) {
      step.type = named();
      if (op === Op.New) this.instantiate(step.type);
    }
  }
}
