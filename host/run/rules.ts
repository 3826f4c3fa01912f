// Applies a policy's rules about calls: stated costs, named resources, block booking and forbidden methods.
import { Access } from "../../assembly/format/classfile.js";
import type { Meter } from "../meter/meter.js";
import { PolicyStop } from "../meter/stop.js";
import type { ClassView } from "../policy/class-view.js";
import { evaluate, type Polynomial, type Variable } from "../policy/expression.js";
import { requireArguments, requireGranter } from "../policy/link.js";
import { fitsSignature, formatMethod, type MethodPattern } from "../policy/method-pattern.js";
import type { Consumer, Granter, MethodCost, Policy } from "../policy/policy.js";
import { type Method, STRING } from "./classes.js";
import { JavaObject, narrow, Raise, type Value } from "./values.js";

export type Rule =
  | ({ readonly kind: "cost" } & MethodCost)
  | ({ readonly kind: "consume"; readonly resource: string } & Consumer)
  | ({ readonly kind: "grant"; readonly resource: string } & Granter)
  | { readonly kind: "forbid"; readonly method: MethodPattern };

export function rulesOf(policy: Policy): Rule[] {
  return [
    ...policy.forbid.map((method): Rule => ({ kind: "forbid", method })),
    ...policy.methods.map((cost): Rule => ({ kind: "cost", ...cost })),
    ...policy.resources.flatMap(({ name: resource, consume, grant }) => [
      ...consume.map((consumer): Rule => ({ kind: "consume", resource, ...consumer })),
      ...grant.map((granter): Rule => ({ kind: "grant", resource, ...granter })),
    ]),
  ];
}

/** A lambda is the applet's own code, though its method is written in TypeScript. */
function isPlatformMethod(method: Method): boolean {
  return !method.code && (method.owner.file !== undefined || !method.has(Access.Synthetic));
}

/** The rules that may apply to a method. For an instance method, each call's receiver decides. */
export function rulesFor(method: Method, rules: readonly Rule[], classes: ClassView): Rule[] {
  const { name, descriptor, owner } = method;
  return rules.filter((rule) => {
    const pattern = rule.method;
    if (!fitsSignature(pattern, name, descriptor) || (rule.kind === "cost" && !isPlatformMethod(method))) return false;
    if (method.isConstructor && pattern.owner !== owner.name) return false;
    const ancestry = classes.ancestry(pattern.owner);
    const isInherited = ancestry.includes(owner.name);
    if (method.isStatic) {
      // An interface's method hides nothing from a class that implements it.
      const nearest = classes.matching({ ...pattern, descriptor }).find((found) => ancestry.includes(found.owner));
      if (!isInherited || (nearest && nearest.owner !== owner.name)) return false;
    }
    if (isInherited || owner.supertypes.has(pattern.owner)) requireFit(rule, { owner: owner.name, name, descriptor });
    return true;
  });
}

/** A platform image lists no methods, so only now can a rule about one be held against its descriptor. */
function requireFit(rule: Rule, method: MethodPattern & { descriptor: string }): void {
  if (rule.kind === "cost") requireArguments(method, [...rule.instructions, ...rule.heap], rule.method.place);
  if (rule.kind === "consume") requireArguments(method, rule.amount, rule.method.place, rule.key);
  if (rule.kind === "grant") requireGranter(method, rule);
}

/** Any int passes for a byte, short or char. Bytecode gets all of it, and a platform method only that type's bits. */
export function asSeenBy(method: Method, parameter: number, value: number): number {
  const type = method.parameters[parameter] as string;
  return type !== "Z" && isPlatformMethod(method) ? narrow(type, value) : value;
}

/** Reads a polynomial's variables from arguments that do not include a receiver. */
export function argumentReader(args: readonly Value[]): (variable: Variable) => number | bigint {
  return ({ argument }) => {
    const value = args[argument] ?? 0;
    if (!(value instanceof JavaObject)) return typeof value === "number" ? value | 0 : value;
    return value.type.name === STRING ? (value.data as string).length : value.length;
  };
}

function keyOf(args: readonly Value[], key: number | undefined): string {
  const value = key === undefined ? "" : args[key];
  return String(value instanceof JavaObject ? value.data : value);
}

/** Whether one of a method's rules is for this receiver. */
function applies(rule: Rule, method: Method, [receiver]: readonly Value[]): boolean {
  return method.isStatic || (receiver as JavaObject).type.supertypes.has(rule.method.owner);
}

function forbidden({ method }: Rule): PolicyStop {
  return new PolicyStop("forbidden-call", `the policy forbids ${formatMethod(method)}`);
}

/** What is left to know about a call that has been paid for. */
export class Toll {
  /** Whether a stated cost covers the call. */
  stated = false;
  mayThrow = false;
  /** For a grant method, which the meter answers: its result, or the exception that it raises. */
  answer: number | Raise | undefined = undefined;
  readonly refunds: { readonly on: readonly string[]; readonly refund: () => void }[] = [];

  constructor(private readonly method: Method) {}

  /** The platform method is about to raise an exception of this class, or to pass one on. */
  settleFailure(className: string, isOwn: boolean): void {
    if (this.stated && !this.mayThrow) this.breach(`throws no exception, and it threw ${className}`);
    for (const { on, refund } of this.refunds) if (isOwn && on.includes(className)) refund();
  }

  /** The platform method calls another. A proof sees only the first, so the second may not use a named resource. */
  requireCovered(callee: Method, all: readonly Value[]): void {
    const rule = callee.rules?.find((it) => it.kind !== "cost" && applies(it, callee, all));
    if (rule?.kind === "forbid") throw forbidden(rule);
    if (rule) this.breach(`calls nothing that consumes or grants, and it calls ${callee}`);
  }

  breach(promise: string): never {
    throw new PolicyStop(
      "wrong-cost",
      `the policy takes it that ${this.method} ${promise}; give it a [[platform]] entry that is true`,
    );
  }
}

function book(
  meter: Meter,
  rule: Rule & { kind: "grant" },
  method: Method,
  request: number,
  key: string,
): number | Raise {
  const gauge = meter.gauge(rule.resource);
  if (method.result === "I") return meter.book(gauge, Math.min(request, 2 ** 31 - 1), { key });
  const isGranted = meter.book(gauge, request, { key, whole: true }) === request;
  if (isGranted || method.result === "Z") return Number(isGranted);
  return new Raise("SecurityException", `${request} of ${rule.resource} were not granted`);
}

/** Pays for a call before it starts. `all` has the receiver first, if there is one. */
export function payToll(meter: Meter, method: Method, all: readonly Value[]): Toll {
  const args = method.isStatic ? all : all.slice(1);
  const amountOf = (amount: Polynomial) => evaluate(amount, argumentReader(args));
  const toll = new Toll(method);
  try {
    for (const rule of method.rules ?? []) {
      if (!applies(rule, method, all)) continue;
      if (rule.kind === "forbid") throw forbidden(rule);
      if (rule.kind === "cost") {
        meter.charge(meter.gauge("instructions"), amountOf(rule.instructions));
        meter.charge(meter.gauge("heap"), amountOf(rule.heap));
        toll.stated = true;
        toll.mayThrow ||= rule.throws;
      } else if (rule.kind === "consume") {
        const refund = meter.consume(meter.gauge(rule.resource), amountOf(rule.amount), keyOf(args, rule.key));
        toll.refunds.push({ on: rule.refundOn, refund });
      } else if (/^[IVZ]$/.test(method.result)) {
        toll.answer ??= book(meter, rule, method, amountOf(rule.request), keyOf(args, rule.key));
      }
    }
  } catch (stop) {
    // The call does not happen, so the report must not show its other resources as used.
    for (const { refund } of toll.refunds) refund();
    throw stop;
  }
  return toll;
}
