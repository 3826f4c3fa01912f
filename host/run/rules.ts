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
import { JavaObject, Raise, type Value } from "./values.js";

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

/** The rules that may apply to a method. For an instance method, each call's receiver decides. */
export function rulesFor(method: Method, rules: readonly Rule[], classes: ClassView): Rule[] {
  const { name, descriptor, owner } = method;
  // A lambda is the applet's own code, though its method is written in TypeScript.
  const isPlatformMethod = !method.code && (owner.file !== undefined || !method.has(Access.Synthetic));
  return rules.filter((rule) => {
    const pattern = rule.method;
    if (!fitsSignature(pattern, name, descriptor) || (rule.kind === "cost" && !isPlatformMethod)) return false;
    if (method.isConstructor && pattern.owner !== owner.name) return false;
    const isInherited = classes.ancestry(pattern.owner).includes(owner.name);
    if (method.isStatic) {
      const nearest = classes.matching({ ...pattern, descriptor })[0]?.owner ?? owner.name;
      if (!isInherited || nearest !== owner.name) return false;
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
      if (!method.isStatic && !(all[0] as JavaObject).type.supertypes.has(rule.method.owner)) continue;
      if (rule.kind === "forbid")
        throw new PolicyStop("forbidden-call", `the policy forbids ${formatMethod(rule.method)}`);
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
