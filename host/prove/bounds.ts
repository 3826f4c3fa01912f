// What can be proved of each method. Nothing is reported as proved unless the resource checker has accepted it.
import { CREDIT_SCALE, Effect, Resource } from "../../assembly/format/proofs.js";
import { formatMethod } from "../policy/method-pattern.js";
import { type Policy, resourceNames, SAFETY_PROPERTIES } from "../policy/policy.js";
import type { Report } from "../report/report.js";
import { printable } from "../report/text.js";
import { isProvablyBooked, resourceNumber, SAFETY_BITS } from "./compile-policy.js";
import type { Contract, Goal } from "./contract.js";
import { formatConditions, formatSum, wholeBound } from "./describe.js";
import type { MethodInfo } from "./methods.js";
import { NoBound } from "./no-bound.js";
import { constantOf, type Poly, shift } from "./polynomial.js";
import type { ProofSession } from "./session.js";

export interface Finding {
  /** `bound` on a resource; `booking`, where the bound is what must have been granted before; or a `property`. */
  readonly kind: "bound" | "booking" | "property";
  /** The resource or the property. */
  readonly name: string;
  readonly proved: boolean;
  /** Such as `14*len(a) + 12`, class initialisers included. */
  readonly bound?: string;
  /** The preconditions, such as `n <= 2147483646`. */
  readonly requires?: readonly string[];
  readonly reason?: string;
  readonly pc?: number;
  readonly line?: number;
}

export interface MethodBounds {
  readonly class: string;
  /** Name and descriptor. */
  readonly method: string;
  /** A resource may have two, of which the first asks more of the arguments and is lower. */
  readonly findings: readonly Finding[];
  /** Spent on inference, callees apart. */
  readonly milliseconds: number;
}

export interface BoundsReport extends Report {
  readonly methods: readonly MethodBounds[];
}

export type Question = Goal & Pick<Finding, "kind" | "name">;

/** A contract, with those of the class initialisers that its method may run. */
export interface Answer {
  readonly contract: Contract;
  readonly initializers: readonly Contract[];
}

export function resourceQuestions(policy: Policy): Question[] {
  return resourceNames(policy).map((name) => ({
    kind: "bound",
    name,
    resource: resourceNumber(policy, name),
    safety: 0,
  }));
}

export function allQuestions(policy: Policy): Question[] {
  const bookings = policy.resources.filter(isProvablyBooked).map(({ name }): Question => {
    return { kind: "booking", name, resource: resourceNumber(policy, name) + 1, safety: 0 };
  });
  const properties = SAFETY_PROPERTIES.map((name): Question => {
    return { kind: "property", name, resource: Resource.None, safety: SAFETY_BITS[name] };
  });
  return [...resourceQuestions(policy), ...bookings, ...properties];
}

export function answer(session: ProofSession, method: MethodInfo, goal: Goal): Answer[] | NoBound {
  const proved = session.prover.prove(method, goal);
  if (proved instanceof NoBound) return proved;
  const answers: Answer[] = [];
  for (const contract of proved) {
    const initializers = session.initializersFor(contract, goal);
    if (initializers instanceof NoBound) return initializers;
    // A contract is for a method's body. Only the proof of a limit adds a rule on a call that no instruction makes.
    const charged = [contract, ...initializers].find((it) => session.mayConsume(it.method, goal))?.method;
    if (charged) return new NoBound(`the policy may charge for the call of ${formatMethod(charged)} itself`);
    answers.push({ contract, initializers });
  }
  return answers;
}

export function contractsIn(answers: readonly Answer[] | NoBound): Contract[] {
  return answers instanceof NoBound ? [] : answers.flatMap(({ contract, initializers }) => [contract, ...initializers]);
}

/** In whole units, over the contract's ghosts. Exceptions and initialisers count as they do in assembly/resource/limits.ts. */
export function totalBound({ contract, initializers }: Answer, { cost }: Policy): Poly {
  const exception = contract.resource === Resource.Heap ? cost.exception * CREDIT_SCALE : 0;
  const charge = (effects: number, effect: Effect) => (effects & effect ? exception : 0);
  const costs = initializers.map(
    ({ bound, effects }) => constantOf(bound) + charge(effects, Effect.Raises) + charge(effects, Effect.Throws),
  );
  return wholeBound(costs.reduce(shift, shift(contract.bound, charge(contract.effects, Effect.Raises))));
}

export function findingsOf(
  method: MethodInfo,
  question: Question,
  answers: Answer[] | NoBound,
  policy: Policy,
): Finding[] {
  const { kind, name } = question;
  if (answers instanceof NoBound) {
    const { message: reason, pc } = answers;
    return [
      {
        kind,
        name,
        proved: false,
        reason,
        pc,
        line: pc === undefined ? undefined : method.file.lineAt(method.code, pc),
      },
    ];
  }
  return answers.map((found) => {
    const bound = kind === "property" ? undefined : formatSum(found.contract, totalBound(found, policy));
    return { kind, name, proved: true, bound, requires: formatConditions(found.contract) };
  });
}

function formatFinding({ kind, name, proved, bound, requires = [], reason, pc, line }: Finding): string {
  const subject = kind === "booking" ? `booking of ${name}` : name;
  if (!proved) {
    const place = pc === undefined ? "" : ` at pc ${pc}${line === undefined ? "" : ` (line ${line})`}`;
    return `${subject}: ${kind === "bound" ? "no bound" : "not proved"}${place}: ${reason}`;
  }
  const condition = requires.length > 0 ? `  if ${requires.join(" and ")}` : "";
  if (kind === "bound") return `${name} <= ${bound}${condition}`;
  return `${subject}: proved${kind === "booking" && bound !== "0" ? `, with ${bound} granted before` : ""}${condition}`;
}

export function formatBounds({ methods }: BoundsReport): string {
  const lines = methods.flatMap((method) => [
    `${method.class}.${method.method}`,
    ...method.findings.map((finding) => `  ${formatFinding(finding)}`),
  ]);
  return lines.map((line) => `${printable(line)}\n`).join("");
}
