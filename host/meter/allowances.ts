// From a policy's limits, and what is proved, to what the meter allows one run.
import { evaluate, type Variable } from "../policy/expression.js";
import { type Limit, type Policy, resourceNames } from "../policy/policy.js";
import type { Allowance } from "./meter.js";

export interface Budget extends Allowance {
  /** What the policy allows for these arguments. `allowed` is Infinity instead where a bound is reserved. */
  readonly limit: number;
  readonly bound: number | undefined;
  readonly reserved: boolean;
}

/**
 * `limits` are those of the entry point, `read` gives its arguments, and `bounds` are proved for them.
 * A bound within the limit is reserved, and the meter then only counts that resource.
 */
export function budgetsFor(
  policy: Policy,
  limits: readonly Limit[],
  read: (variable: Variable) => number | bigint,
  bounds: ReadonlyMap<string, number> = new Map(),
): Budget[] {
  return resourceNames(policy).map((resource) => {
    const naming = limits.filter(({ amounts }) => amounts.has(resource));
    const values = naming.map(({ amounts }) => evaluate(amounts.get(resource) ?? [], read));
    const limit = values.length > 0 ? Math.min(...values) : (policy.defaults.get(resource) ?? Infinity);
    const bound = bounds.get(resource);
    const reserved = bound !== undefined && bound <= limit && naming.every(({ enforce }) => enforce !== "meter");
    const approve = policy.resources.find(({ name, grant }) => name === resource && grant.length > 0)?.approve;
    return { resource, allowed: reserved ? Infinity : limit, approve, limit, bound, reserved };
  });
}
