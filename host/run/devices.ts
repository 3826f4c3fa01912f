// The methods that a device has and the library does not: an embedder binds them, or else they are simulated.
import { Access } from "../../assembly/format/classfile.js";
import { InputError } from "../errors.js";
import type { ClassView } from "../policy/class-view.js";
import { fitsSignature, formatMethod, type MethodPattern, parseMethodPattern } from "../policy/method-pattern.js";
import type { Policy } from "../policy/policy.js";
import { type JavaClass, type Method, type Native, STRING } from "./classes.js";
import { toJava } from "./convert.js";
import type { Machine } from "./machine.js";
import { rulesOf } from "./rules.js";
import { JavaObject, type Primitives, Raise, type Value, zeroOf } from "./values.js";

/** A long is a bigint, and an array of primitives is the applet's own. Any other object is opaque. */
export type DeviceValue = number | bigint | boolean | string | null | Primitives | object;

/** A device method. A receiver is its first argument. Its result is read as an entry point's argument is. */
export type Binding = (...args: never[]) => unknown;

/** Thrown by a binding, to raise one of the platform's exceptions in the applet. */
export class DeviceException extends Error {
  override readonly name = "DeviceException";

  constructor(
    readonly className: string,
    message = "",
  ) {
    super(message);
  }
}

function toDevice(descriptor: string, value: Value): DeviceValue {
  if (!(value instanceof JavaObject)) return descriptor === "Z" ? value !== 0 : value;
  const isPlain = value.type.name === STRING || (value.type.elementKind !== 0 && !value.type.component);
  return isPlain ? (value.data as DeviceValue) : value;
}

export class Devices {
  /** The methods that did nothing, as only the policy knows them. */
  readonly simulated = new Set<Method>();
  private readonly bindings: readonly (readonly [MethodPattern, Binding])[];
  private readonly described: readonly MethodPattern[];

  constructor(
    private readonly machine: Machine,
    policy: Policy,
    private readonly classes: ClassView,
    bindings: Readonly<Record<string, Binding>>,
  ) {
    this.bindings = Object.entries(bindings).map(([text, binding]) => [parseMethodPattern(text), binding]);
    this.described = rulesOf(policy).flatMap(({ kind, method }) => (kind === "forbid" ? [] : method));
    for (const [pattern] of this.bindings) {
      if (classes.platform.find(pattern.owner)) continue;
      const found = classes.matching(pattern);
      if (found.length === 0) throw new InputError(`the binding ${classes.explainMiss(pattern)}`);
      if (found.some(({ access }) => access & Access.Native)) continue;
      throw new InputError(`${formatMethod(pattern)} cannot be bound: it is neither native nor of the platform`);
    }
  }

  /** Adds a method to a platform class, if a binding or the policy says that the class has it. */
  platformMethod(type: JavaClass, name: string, descriptor: string, isStatic: boolean): Method | undefined {
    const names = (pattern: MethodPattern) => pattern.owner === type.name && fitsSignature(pattern, name, descriptor);
    // To simulate a method of Java's own library would be to give a wrong result.
    const isDescribed = !type.name.startsWith("java/") && !type.isInterface && this.described.some(names);
    if (type.file || !(isDescribed || this.bindings.some(([pattern]) => names(pattern)))) return undefined;
    return type.addMethod(name, descriptor, Access.Public | Access.Native | (isStatic ? Access.Static : 0));
  }

  implement(method: Method): Native | undefined {
    const { owner, name, descriptor, result, rules = [] } = method;
    const isRelated = (other: string) =>
      owner.supertypes.has(other) || this.classes.ancestry(other).includes(owner.name);
    const names = (pattern: MethodPattern) =>
      fitsSignature(pattern, name, descriptor) &&
      (this.classes.matching(pattern)[0]?.owner ?? pattern.owner) === owner.name;
    const binding = this.bindings.find(([pattern]) => names(pattern))?.[1];
    if (binding) return (args) => this.callBinding(method, binding, args);
    if (!rules.some((rule) => rule.kind !== "forbid" && isRelated(rule.method.owner))) return undefined;
    return () => {
      this.simulated.add(method);
      return zeroOf(result);
    };
  }

  private callBinding(method: Method, binding: Binding, args: readonly Value[]): Value | undefined {
    const values = args.map((value, index) => toDevice(method.parameters[index] as string, value));
    try {
      const result = binding(...(values as never[]));
      return method.result === "V" ? undefined : toJava(this.machine, method.result, result, `the result of ${method}`);
    } catch (error) {
      if (!(error instanceof DeviceException)) throw error;
      const className = error.className.replaceAll(".", "/");
      if (this.machine.loader.isPlatformException(className)) throw new Raise(className, error.message || undefined);
      throw new InputError(
        `the binding of ${method} threw ${className}, which is not an exception class of the platform`,
      );
    }
  }
}
