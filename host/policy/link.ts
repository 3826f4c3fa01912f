// Holds a policy against the code: a name that matches nothing would silently switch a rule off.
import { splitDescriptor } from "../classfile/descriptors.js";
import type { ClassView, DeclaredMethod } from "./class-view.js";
import { type Polynomial, variableName } from "./expression.js";
import { formatMethod, type MethodPattern } from "./method-pattern.js";
import { mistake, type Place } from "./place.js";
import type { Granter, Limit, Policy } from "./policy.js";

const STRING = "Ljava/lang/String;";
const isInteger = (type: string) => /^[BCIJS]$/.test(type);

type Described = MethodPattern & { readonly descriptor: string };

function parameterOf(method: Described, argument: number, place: Place | undefined): string {
  const { parameters } = splitDescriptor(method.descriptor);
  const type = parameters[argument];
  if (type !== undefined) return type;
  const last = parameters.length > 0 ? `its last argument is arg${parameters.length - 1}` : "it takes no arguments";
  throw mistake(place, `${formatMethod(method)} has no arg${argument}: ${last}`);
}

/** Throws unless each variable names an argument of the right type. */
export function requireArguments(method: Described, amount: Polynomial, place: Place | undefined, key?: number): void {
  for (const variable of amount.flatMap(({ factors }) => factors)) {
    const type = parameterOf(method, variable.argument, place);
    const hasLength = type.startsWith("[") || type === STRING;
    if (variable.kind === "value" ? isInteger(type) : hasLength || type === "Ljava/lang/Object;") continue;
    const other = variableName({ ...variable, kind: hasLength ? "length" : "value" });
    const advice = hasLength || isInteger(type) ? `write ${other}` : "only integers, arrays and strings can be counted";
    throw mistake(place, `${variableName(variable)} does not fit ${formatMethod(method)}; ${advice}`);
  }
  const keyType = key === undefined ? STRING : parameterOf(method, key, place);
  if (keyType !== STRING && !isInteger(keyType)) {
    throw mistake(place, `a key must be an integer or a String, and arg${key} of ${formatMethod(method)} is neither`);
  }
}

/** Throws unless the method can tell its caller how much was granted. */
export function requireGranter(method: Described, { method: { place }, request, key }: Granter): void {
  requireArguments(method, request, place, key);
  if (/\)[IVZ]$/.test(method.descriptor) && method.name !== "<init>") return;
  throw mistake(place, `${formatMethod(method)} cannot grant: it must be a method that returns int, boolean or void`);
}

/** The methods that a rule names, as far as they can be known. */
function methodsNamed(pattern: MethodPattern, classes: ClassView): Described[] {
  const found = classes.matching(pattern);
  if (found.length > 0) return found;
  if (!classes.exists(pattern.owner) || !classes.inheritsFromPlatform(pattern.owner)) {
    throw mistake(pattern.place, classes.explainMiss(pattern));
  }
  return pattern.descriptor === undefined ? [] : [{ ...pattern, descriptor: pattern.descriptor }];
}

/** The methods that a limit is on. Throws if there is none. */
export function entriesOf({ entry }: Limit, classes: ClassView): DeclaredMethod[] {
  const found = classes.matching(entry);
  if (found.length === 0) throw mistake(entry.place, `the entry ${classes.explainMiss(entry)}`);
  return found;
}

/** Throws a PolicyError at the first name or argument that does not fit the classes. */
export function linkPolicy(policy: Policy, classes: ClassView): void {
  for (const limit of policy.limits) {
    for (const method of entriesOf(limit, classes)) {
      for (const [resource, amount] of limit.amounts) {
        requireArguments(method, amount, { ...limit.place, path: [...limit.place.path, resource] });
      }
    }
  }
  for (const { method, instructions, heap } of policy.methods) {
    if (method.place === undefined) continue;
    for (const found of methodsNamed(method, classes))
      requireArguments(found, [...instructions, ...heap], method.place);
  }
  for (const { consume, grant } of policy.resources) {
    for (const { method, amount, key, refundOn } of consume) {
      for (const found of methodsNamed(method, classes)) requireArguments(found, amount, method.place, key);
      const odd = refundOn.find((name) => !classes.ancestry(name).includes("java/lang/Throwable"));
      if (odd !== undefined)
        throw mistake(method.place, `refund_on names ${odd}, which is not a known exception class`);
    }
    for (const granter of grant)
      for (const found of methodsNamed(granter.method, classes)) requireGranter(found, granter);
  }
  for (const method of policy.forbid) methodsNamed(method, classes);
}
