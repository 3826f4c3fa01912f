// A policy in the form that the resource checker reads. It depends on the policy alone, not on its layout in a file
// or on any code, so a device can be given its digest once.
import { sha256 } from "@noble/hashes/sha2";
import { MAX_DEGREE, PROOF_VERSION, Resource, RuleKind, Safety } from "../../assembly/format/proofs.js";
import { encodeModifiedUtf8 } from "../format/records.js";
import type { Polynomial } from "../policy/expression.js";
import type { MethodPattern } from "../policy/method-pattern.js";
import { mistake } from "../policy/place.js";
import {
  BUILT_IN_RESOURCES,
  type Limit,
  type NamedResource,
  type Policy,
  type SafetyProperty,
} from "../policy/policy.js";
import { type Goal, ProofWriter } from "./contract.js";
import { add, atom, constant, multiply, type Poly, ZERO } from "./polynomial.js";

export const SAFETY_BITS: Readonly<Record<SafetyProperty, Safety>> = {
  "no-null-dereference": Safety.NonNull,
  "no-index-out-of-bounds": Safety.InBounds,
  "no-division-by-zero": Safety.NonZero,
};

/** One thing that a limit wants proved. */
export interface Demand extends Goal {
  readonly limit: Limit;
  /** A resource or a safety property, as the policy names it. */
  readonly name: string;
  readonly amount: Polynomial;
}

export interface CompiledPolicy {
  readonly policy: Policy;
  readonly bytes: Uint8Array;
  readonly digest: Uint8Array;
  /** By the offset of their rules in `bytes`, in order. */
  readonly demands: ReadonlyMap<number, Demand>;
}

interface Rule {
  readonly method: MethodPattern;
  readonly kind: RuleKind;
  readonly resource?: number;
  readonly flags?: number;
  readonly amount?: Polynomial;
  readonly demand?: Demand;
}

const LAST_ARGUMENT = 30;
const STRING_LENGTH: MethodPattern = { owner: "java/lang/String", name: "length", descriptor: "()I" };

export function resourceNumber(policy: Policy, name: string): number {
  const builtIn = (BUILT_IN_RESOURCES as readonly string[]).indexOf(name);
  if (builtIn >= 0) return Resource.Instructions + builtIn;
  return Resource.Named + 2 * policy.resources.findIndex((resource) => resource.name === name);
}

export function isBalance(resource: number): boolean {
  return resource > Resource.Named && resource % 2 === 1;
}

/** Keyed booking is left to the meter. */
export function isProvablyBooked({ grant }: NamedResource): boolean {
  return grant.length > 0 && grant.every(({ key }) => key === undefined);
}

function demandsOf(policy: Policy, limit: Limit): Demand[] {
  const resource = (name: string, amount: Polynomial, offset = 0): Demand => {
    return { limit, name, amount, resource: resourceNumber(policy, name) + offset, safety: 0 };
  };
  const amounts = [...limit.amounts].map(([name, amount]) => resource(name, amount));
  const balances = policy.resources.filter(isProvablyBooked).map(({ name }) => resource(name, [], 1));
  const safe = limit.prove.map((name) => ({ limit, name, amount: [], resource: 0, safety: SAFETY_BITS[name] }));
  const demands = [...(limit.enforce === "proof" ? [...amounts, ...balances] : []), ...safe];
  return demands.sort((a, b) => a.resource - b.resource || a.safety - b.safety);
}

function rulesOf(policy: Policy): Rule[] {
  const costs = policy.methods.flatMap(({ method, instructions, heap, throws }): Rule[] => [
    { method, kind: RuleKind.Cost, resource: Resource.Instructions, flags: throws ? 1 : 0, amount: instructions },
    ...(heap.length > 0 ? [{ method, kind: RuleKind.Cost, resource: Resource.Heap, amount: heap }] : []),
  ]);
  const named = policy.resources.flatMap(({ name, consume, grant }): Rule[] => {
    const resource = resourceNumber(policy, name);
    return [
      ...consume.map(({ method, amount }) => ({ method, kind: RuleKind.Consume, resource, amount })),
      ...grant.map(({ method, request }) => ({ method, kind: RuleKind.Grant, resource, amount: request })),
    ];
  });
  const limits = policy.limits
    .flatMap((limit) => demandsOf(policy, limit))
    .map(
      (demand): Rule => ({ ...demand, method: demand.limit.entry, kind: RuleKind.Limit, flags: demand.safety, demand }),
    );
  const forbidden = policy.forbid.map((method) => ({ method, kind: RuleKind.Forbid }));
  return [...forbidden, ...limits, ...named, ...costs, { method: STRING_LENGTH, kind: RuleKind.Length }];
}

function writeRule(out: ProofWriter, { method, kind, resource = 0, flags = 0, amount = [] }: Rule): void {
  let used = 0;
  let sum: Poly = ZERO;
  for (const { coefficient, factors } of amount) {
    if (factors.length > MAX_DEGREE || factors.some(({ argument }) => argument > LAST_ARGUMENT)) {
      throw mistake(method.place, `a proof handles amounts of degree ${MAX_DEGREE} at most, up to arg${LAST_ARGUMENT}`);
    }
    for (const { argument } of factors) used |= 1 << argument;
    sum = add(sum, factors.map(({ argument }) => atom(argument + 1)).reduce(multiply, constant(coefficient)));
  }
  out.block(() => {
    for (const text of [method.name, method.descriptor ?? "", method.owner]) out.text(encodeModifiedUtf8(text));
    out.numbers([kind, resource, flags, used]);
    out.polynomial(new Map([...sum].sort(([a], [b]) => a - b)));
  });
}

/** Binds the parts of a policy that only the meter and the loader read. */
function digestOfWhole(policy: Policy): Uint8Array {
  const text = JSON.stringify(policy, (key, value: unknown) => {
    if (key === "place") return undefined;
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    const entries = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
  return sha256(new TextEncoder().encode(text));
}

export function compilePolicy(policy: Policy): CompiledPolicy {
  const { cost } = policy;
  const frequency = (weight: number) => cost.weights.filter((other) => other === weight).length;
  const usual = cost.weights.reduce((best, weight) => (frequency(weight) > frequency(best) ? weight : best));
  const rules = new ProofWriter();
  const placed = rulesOf(policy).flatMap((rule) => {
    const offset = rules.length;
    writeRule(rules, rule);
    return rule.demand ? [{ offset, demand: rule.demand }] : [];
  });

  const out = new ProofWriter();
  const sizes = [cost.objectHeader, cost.arrayHeader, cost.reference, cost.align, cost.frame, cost.slot];
  out.numbers([PROOF_VERSION, ...sizes, cost.exception, usual]);
  out.block(() => out.numbers(cost.weights.flatMap((weight, opcode) => (weight === usual ? [] : [opcode, weight]))));
  out.block(() => out.append(rules.bytes));
  const firstRule = out.length - rules.length;
  out.append(digestOfWhole(policy));
  const demands = new Map(placed.map(({ offset, demand }) => [firstRule + offset, demand]));
  return { policy, bytes: out.bytes, digest: sha256(out.bytes), demands };
}
