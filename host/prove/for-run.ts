// Proofs for `run`: the policy's demands, and the entry's bounds at the arguments of one call.
import { Access } from "../../assembly/format/classfile.js";
import { ROOMY_RAM } from "../check/session.js";
import { splitDescriptor } from "../classfile/descriptors.js";
import type { Input } from "../operations.js";
import type { Platform } from "../platform/image.js";
import { type Limit, needsProof } from "../policy/policy.js";
import type { Proof, ProofRequest, Prover } from "../run/proofs.js";
import type { RunReport } from "../run/report.js";
import { type RunOptions, run } from "../run/run.js";
import { type Answer, answer, contractsIn, resourceQuestions, totalBound } from "./bounds.js";
import { firstGhostOf } from "./contract.js";
import { describeUnmet } from "./limits.js";
import { loadSolver, type Solver } from "./linear-program.js";
import { hasLength, isIntegral, type MethodInfo } from "./methods.js";
import { NoBound } from "./no-bound.js";
import { openSession } from "./operations.js";
import { atomsOf, factorsOf, type Poly } from "./polynomial.js";
import type { InferenceOptions, ProofSession } from "./session.js";

export interface ProvedRunOptions extends Omit<RunOptions, "prove">, InferenceOptions {
  /** Whether to infer the entry's bounds too, and not only what the policy demands. Default: true. */
  readonly bounds?: boolean;
}

/** By atom: the arguments as a proof sees them. What is in fields is not known. */
function argumentValues({ parameters }: MethodInfo, { read, isNull }: ProofRequest): Map<number, bigint> {
  return new Map(
    parameters.flatMap(({ atom, type }, argument): [number, bigint][] => {
      if (isNull(argument)) return [[atom, -1n]];
      if (!isIntegral(type) && !hasLength(type)) return [];
      return [[atom, BigInt(read({ kind: hasLength(type) ? "length" : "value", argument }))]];
    }),
  );
}

function valueAt(polynomial: Poly, values: ReadonlyMap<number, bigint>): bigint | undefined {
  if (!atomsOf(polynomial).every((atom) => values.has(atom))) return undefined;
  const product = (monomial: number) => factorsOf(monomial).reduce((all, atom) => all * (values.get(atom) ?? 0n), 1n);
  return [...polynomial].reduce((sum, [monomial, coefficient]) => sum + BigInt(coefficient) * product(monomial), 0n);
}

/** Undefined unless every precondition that the checker relied on is seen to hold. */
function boundAt(found: Answer, request: ProofRequest): number | undefined {
  const { contract } = found;
  const values = argumentValues(contract.method, request);
  for (const [index, size] of contract.sizes.entries()) {
    const value = valueAt(size, values);
    if (value !== undefined) values.set(firstGhostOf(contract) + index, value > 0n ? value : 0n);
  }
  // Of an object that is not null and has no length, that it is not null is all that a precondition can ask.
  const known = new Map(values);
  for (const { atom, type } of contract.method.parameters)
    if (type.startsWith("L") && !known.has(atom)) known.set(atom, 0n);
  if (!contract.preconditions.every((fact) => (valueAt(fact, known) ?? -1n) >= 0n)) return undefined;
  const bound = valueAt(totalBound(found, request.policy), values);
  return bound === undefined || bound > Number.MAX_SAFE_INTEGER ? undefined : Number(bound);
}

function entryOf({ methods, program }: ProofSession, { entry }: ProofRequest): MethodInfo | undefined {
  const method = [...methods.values()].find(
    ({ owner, name, descriptor }) => owner === entry.owner && name === entry.name && descriptor === entry.descriptor,
  );
  // A receiver's constructor may bring in class path classes, and so overriding methods, that no proof has seen.
  return method?.isStatic || program.classes.length === program.unitCount ? method : undefined;
}

/**
 * A class that the class path names and the code region lacks. A receiver's constructor, which no proof covers, may
 * leave an object of it for the entry to call.
 */
function unseenClass(
  { program }: ProofSession,
  { input, entry }: ProofRequest,
  platform: Platform,
): string | undefined {
  if (entry.access & Access.Static) return undefined;
  const region = new Set(program.classes.map(({ name }) => name));
  const named = program.classes
    .slice(program.unitCount)
    .flatMap(({ file: { pool } }) =>
      Array.from({ length: pool.count }, (_, index) => pool.className(index) ?? []).flat(),
    );
  return named.find((name) => !region.has(name) && !platform.find(name) && input.classpath?.find(name));
}

/** The checker proves that there is no null dereference only for arguments that are not null. */
function isMetByArguments({ entry, prove }: Limit, request: ProofRequest): boolean {
  if (entry.name !== request.entry.name || !prove.includes("no-null-dereference")) return true;
  return splitDescriptor(request.entry.descriptor).parameters.every((_, argument) => !request.isNull(argument));
}

/** What is proved and checked of a program and its entry, whatever the arguments. */
interface Proved {
  readonly answers: ReadonlyMap<string, readonly Answer[]>;
  readonly refusals: NonNullable<Proof["refusals"]>;
}

function proveEntry(request: ProofRequest, solver: Solver, options: ProvedRunOptions): Proved {
  const { input, policy } = request;
  const demanded = policy.limits.filter(needsProof);
  const refusing = (message: string, limits = demanded) => ({
    answers: new Map(),
    refusals: limits.map((limit) => ({ limit, message })),
  });
  const session = openSession(input, policy, solver, options);
  if (!session) return refusing("the code is not type-safe");
  const { steps, unmet } = session.proveDemands();
  const refusals = unmet.map((it) => ({ limit: it.demand.limit, message: describeUnmet(it) }));
  if (refusals.length > 0) return { answers: new Map(), refusals };

  const own = demanded.filter(({ entry }) => entry.name === request.entry.name);
  const unseen = own.length > 0 ? unseenClass(session, request, options.platform) : undefined;
  if (unseen !== undefined) {
    return refusing(
      `the receiver's constructor may bring in ${unseen}, which no proof has seen. Give it as input`,
      own,
    );
  }

  const method = entryOf(session, request);
  const asked = resourceQuestions(policy).flatMap((question) => {
    const answers = method && options.bounds !== false ? answer(session, method, question) : [];
    return answers instanceof NoBound ? [] : [[question.name, answers] as const];
  });
  const contracts = asked.flatMap(([, answers]) => contractsIn(answers));
  const { refused, outcome } = session.confirm(contracts, steps, options.ram ?? ROOMY_RAM);
  if (!outcome.receipt) {
    return refusing(`the checker did not accept the proof: ${outcome.faults.map(session.prover.explain).join()}`);
  }
  const accepted = asked.filter(([, answers]) => !contractsIn(answers).some((contract) => refused.has(contract)));
  return { answers: new Map(accepted), refusals };
}

/** The `prove` option of `run`. It infers at its first call, so it is for one input, policy and entry. */
export function runProver(solver: Solver, options: ProvedRunOptions): Prover {
  let proved: Proved | undefined;
  return (request) => {
    proved ??= proveEntry(request, solver, options);
    const { answers, refusals } = proved;
    const bounds = [...answers].map(([resource, found]) => {
      return [resource, found.map((one) => boundAt(one, request)).find((bound) => bound !== undefined)] as const;
    });
    const limits = request.policy.limits.filter((limit) => isMetByArguments(limit, request));
    return { bounds: Object.fromEntries(bounds), limits, refusals };
  };
}

/** As `run`, after proving what the policy demands. What is proved of the entry is reserved; the rest is metered. */
export async function runWithProofs(input: Input, options: ProvedRunOptions): Promise<RunReport> {
  return run(input, { ...options, prove: runProver(await loadSolver(), options) });
}
