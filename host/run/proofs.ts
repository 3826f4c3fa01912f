// Where static proofs meet a run.
import type { Input } from "../operations.js";
import type { DeclaredMethod } from "../policy/class-view.js";
import { evaluate, type Variable } from "../policy/expression.js";
import { formatMethod } from "../policy/method-pattern.js";
import type { Limit, Policy } from "../policy/policy.js";
import type { FaultReport } from "../report/report.js";

export interface ProofRequest {
  /** The bytes that will run. */
  readonly input: Input;
  readonly policy: Policy;
  readonly entry: DeclaredMethod;
  /** An argument's value, with its sign, or its length. */
  readonly read: (variable: Variable) => number | bigint;
  readonly isNull: (argument: number) => boolean;
}

/** `run` takes this on trust, so it must come from a checker. */
export interface Proof {
  /** By resource: a bound on this run, for these arguments. Left out where there is none or a precondition fails. */
  readonly bounds: Readonly<Record<string, number | null | undefined>>;
  /** The policy's limits, of any entry point, that are proved in full, with what their `prove` asks for. */
  readonly limits?: readonly Limit[];
  /** What a limit demands and is not proved, and why. Any one refuses the code. */
  readonly refusals?: readonly { readonly limit: Limit; readonly message: string }[];
}

export type Prover = (request: ProofRequest) => Proof;

export function boundsOf({ bounds }: Proof): Map<string, number> {
  return new Map(Object.entries(bounds).filter((entry): entry is [string, number] => typeof entry[1] === "number"));
}

/** The fault of a limit that needs a proof and has none. `read` is given for a limit on the entry being run. */
export function missingProof(limit: Limit, proof: Proof, read?: ProofRequest["read"]): FaultReport | undefined {
  if (proof.limits?.includes(limit)) return undefined;
  const bounds = boundsOf(proof);
  const amounts = limit.enforce === "proof" ? [...limit.amounts] : [];
  const unproved = amounts.filter(
    ([resource, amount]) => !read || (bounds.get(resource) ?? Infinity) > evaluate(amount, read),
  );
  const wanted = [...unproved.map(([resource]) => resource), ...limit.prove];
  if (wanted.length === 0) return undefined;
  const message = `the policy asks for a proof of ${wanted.join(", ")} for ${formatMethod(limit.entry)}, and there is none`;
  return { code: "not-proved", message };
}
