// Proofs that are false, each made from a true one, and the fault that the resource checker must give.
import { Arena, Step as Ending, Option } from "../../assembly/format/abi.js";
import { CREDIT_SCALE, FACT_SHIFT, FactKind, Resource, Safety } from "../../assembly/format/proofs.js";
import { embedder } from "../../host/check/embedder.js";
import { faultBehind, instantiate } from "../../host/check/instance.js";
import { ALL_REGIONS, DEFAULT_FUEL, DEVICE_RAM, type Outcome } from "../../host/check/session.js";
import { viewOf } from "../../host/load/bytes.js";
import { parsePolicy } from "../../host/policy/index.js";
import { compilePolicy } from "../../host/prove/compile-policy.js";
import { blankContract, type ClaimStep, type Contract, NO_PROOF, type Step } from "../../host/prove/contract.js";
import { loadSolver } from "../../host/prove/linear-program.js";
import type { MethodInfo } from "../../host/prove/methods.js";
import { openSession } from "../../host/prove/operations.js";
import { atom, constant, FALSE, negate, shift, ZERO } from "../../host/prove/polynomial.js";
import type { ProofSession } from "../../host/prove/session.js";
import { HonestTerminal } from "../../host/terminal/terminal.js";
import { runPaged, wasmFile } from "../checker/support/run.js";
import { constructorOf, inputOf, loop, method, platform } from "./support.js";

export const INSTRUCTIONS = { resource: Resource.Instructions, safety: 0 };

export class Forger {
  private constructor(readonly session: ProofSession) {}

  static async open(source: string, policy = ""): Promise<Forger> {
    return new Forger(
      openSession(inputOf(source), parsePolicy(policy), await loadSolver(), { platform }) as ProofSession,
    );
  }

  method(name = "T.f"): MethodInfo {
    return [...this.session.methods.values()].find((it) => `${it.owner}.${it.name}` === name) as MethodInfo;
  }

  honest(name?: string, goal = INSTRUCTIONS): Contract {
    const proved = this.session.prover.prove(this.method(name), goal);
    if (proved instanceof Error) throw proved;
    return proved.at(-1) as Contract;
  }

  /** A contract that was proved for other code, as if it were for this. */
  borrowed(contract: Contract): Contract {
    const steps = contract.steps.map((step) =>
      "callee" in step && step.callee !== "self" ? { callee: this.borrowed(step.callee) } : step,
    );
    const method = this.method(`${contract.method.owner}.${contract.method.name}`);
    // A claim that was plain in the other code has no step, so it meets this one.
    return { ...contract, method, steps: [...steps, { claim: NO_PROOF }] };
  }

  check(
    contracts: readonly Contract[],
    limits: readonly Step[] = [],
    policyDigest = this.session.policy.digest,
  ): Outcome {
    return runPaged(this.session.write(contracts, limits).regions, { policyDigest, resident: ALL_REGIONS });
  }
}

export const COUNTING = method("(I)V", `${loop("iload_0")} | return`);
const SPINNING = method("(I)V", "top: goto top");

function withClaims(contract: Contract, change: (claim: ClaimStep) => ClaimStep): Contract {
  return { ...contract, steps: contract.steps.map((step) => ("claim" in step ? { claim: change(step.claim) } : step)) };
}

/** Changes a true proof about a counting loop. */
const tampered = (change: (contract: Contract) => Contract) => async () => {
  const forger = await Forger.open(COUNTING);
  return forger.check([change(forger.honest())]);
};

/** Offers the proof for one program as the proof for another. */
const transplanted =
  (proved: string, real: string, goal = INSTRUCTIONS, policy = "") =>
  async () => {
    const forger = await Forger.open(real, policy);
    return forger.check([forger.borrowed((await Forger.open(proved, policy)).honest("T.f", goal))]);
  };

const blank = (source: string, change: Partial<Contract>) => async () => {
  const forger = await Forger.open(source);
  return forger.check([{ ...blankContract(forger.method(), INSTRUCTIONS), bound: constant(1e6), ...change }]);
};

const dividing = (handler: string) =>
  method("(I)V", `a: iconst_1 | iload_0 | idiv | pop | b: return | h: pop | goto a\n${handler}`);

const overridden = (body: string) => `${method("(LA;)V", "aload_0 | invokevirtual A.m()V | return")}
  .class public A | ${constructorOf()} | .method public m()V | return
  .class public B | .super A | ${constructorOf("A")} | .method public m()V | ${body} | return`;

const INCLUSIVE = `.method static g(I)V | iconst_0 | istore_1 | top: iload_1 | iload_0 | if_icmpgt out | iinc 1 1 | goto top | out: return`;
const limitOf = (amount: string, entry = "T.f") =>
  `[[limit]]\nentry = "${entry}"\ninstructions = "${amount}"\nenforce = "proof"`;

/** The steps that prove a limit of `proved`, under a policy that says `real`. */
const underLimit =
  (source: string, proved: string, real: string, change = (contract: Contract) => contract) =>
  async () => {
    const { steps } = (await Forger.open(source, proved)).session.proveDemands();
    const changed = steps.map((step) => ("callee" in step ? { callee: change(step.callee as Contract) } : step));
    return (await Forger.open(source, real)).check([], changed);
  };

const FIRST_PRECONDITION = { multiplier: 1, factors: [FactKind.Precondition] };

export const FORGERIES: ReadonlyArray<readonly [fault: string, cause: string, run: () => Promise<Outcome>]> = [
  [
    "bad-proof",
    "a negative multiplier",
    // From n >= 0 it would give -n >= 0.
    blank(method("(I)V", "return"), {
      preconditions: [atom(1)],
      resource: Resource.None,
      postconditions: [negate(atom(1))],
      steps: [{ claim: { scale: 1, products: [{ ...FIRST_PRECONDITION, multiplier: -1 }] } }],
    }),
  ],
  [
    "proof-overflow",
    "a multiplier that would wrap to a proof",
    // 2^33 times the fact n + 2^31 >= 0 has the constant 2^64.
    tampered((it) =>
      withClaims(it, () => ({
        scale: 1,
        products: [{ multiplier: 2 ** 33, factors: [(2 << FACT_SHIFT) | FactKind.Range] }],
      })),
    ),
  ],
  ["false-claim", "a bound that is one too low", tampered((it) => ({ ...it, bound: shift(it.bound, -CREDIT_SCALE) }))],
  [
    "false-claim",
    "a scale of 0 with no contradiction",
    tampered((it) => withClaims(it, (claim) => ({ ...claim, scale: 0 }))),
  ],
  [
    "false-claim",
    "a weakened invariant",
    async () => {
      const forger = await Forger.open(
        method("([I)V", `${loop("aload_0 | arraylength", "aload_0 | iload 5 | iaload | pop")} | return`),
      );
      const honest = forger.honest("T.f", { resource: Resource.None, safety: Safety.InBounds });
      const labels = honest.labels.map((label) => ({ ...label, facts: label.facts.map((fact) => shift(fact, 1)) }));
      return forger.check([{ ...honest, labels }]);
    },
  ],
  [
    "false-claim",
    "an invariant that is false",
    tampered((it) => ({ ...it, labels: it.labels.map((label) => ({ ...label, facts: [FALSE] })) })),
  ],
  ["false-claim", "a loop whose label is left out", blank(SPINNING, { steps: [{ number: 0 }] })],
  [
    "bad-proof",
    "two labels at one pc, so that the first is its own proof",
    blank(SPINNING, { labels: [[], [FALSE]].map((facts) => ({ pc: 0, depth: 0, facts, potentials: [ZERO] })) }),
  ],
  [
    "bad-proof",
    "a label with no potential",
    blank(SPINNING, { labels: [{ pc: 0, depth: 0, facts: [], potentials: [] }] }),
  ],
  ["false-claim", "a skipped handler", transplanted(dividing(""), dividing(".catch any from a to b using h"))],
  ["false-claim", "a counter that wraps", transplanted(COUNTING, COUNTING.replace("iinc 5 1", "iinc 5 2"))],
  [
    "bad-proof",
    "a local said never to be written",
    transplanted(COUNTING.replace("nop", "iload 5 | istore_1"), COUNTING.replace("nop", "iload 5 | istore_0")),
  ],
  ["false-claim", "a dearer overriding method", transplanted(overridden("nop"), overridden("nop | nop"))],
  [
    "wrong-contract",
    "the parent's contract for an overriding method",
    async () => {
      const forger = await Forger.open(overridden("nop | nop"));
      const honest = forger.honest();
      const steps = honest.steps.map((step) => ("callee" in step ? { callee: forger.honest("A.m") } : step));
      return forger.check([{ ...honest, steps }]);
    },
  ],
  [
    "wrong-contract",
    "a callee's contract for another resource",
    async () => {
      const forger = await Forger.open(method("()V", "invokestatic T.g()V | return | .method static g()V | return"));
      const callee = forger.honest("T.g", { resource: Resource.Heap, safety: 0 });
      return forger.check([{ ...forger.honest(), steps: [{ callee }] }]);
    },
  ],
  [
    "false-claim",
    "a precondition that the caller does not meet",
    transplanted(
      method("()V", `ldc 2147483646 | invokestatic T.g(I)V | return | ${INCLUSIVE}`),
      method("()V", `ldc 2147483647 | invokestatic T.g(I)V | return | ${INCLUSIVE}`),
    ),
  ],
  [
    "false-claim",
    "a false precondition on an entry point",
    underLimit(method("()V", "return"), limitOf("1"), limitOf("0"), (it) => ({
      ...it,
      bound: ZERO,
      preconditions: [FALSE],
      steps: [{ claim: { scale: 0, products: [FIRST_PRECONDITION] } }],
    })),
  ],
  ["false-claim", "the proof of a looser limit", underLimit(COUNTING, limitOf("9*arg0 + 9"), limitOf("2*arg0 + 9"))],
  [
    "wrong-policy",
    "another policy's proof",
    async () => {
      const forger = await Forger.open(COUNTING, "[cost.opcodes]\ndefault = 0");
      return forger.check([forger.honest()], [], compilePolicy(parsePolicy("")).digest);
    },
  ],
  [
    "undeclared-effect",
    "a write to a field that the contract hides",
    blank(method("()V", "iconst_0 | putstatic T.n:I | return | .field static n:I"), {}),
  ],
  [
    "undeclared-effect",
    "an initialiser that the limit leaves out",
    async () => {
      const forger = await Forger.open(
        method("()V", "return | .method static <clinit>()V | nop | return"),
        limitOf("1"),
      );
      return forger.check([], [{ number: 0 }, { callee: forger.honest() }]);
    },
  ],
  [
    "bad-proof",
    "a contract for bytes that are no method",
    tampered((it) => ({ ...it, method: { ...it.method, address: it.method.address + 2 } })),
  ],
  [
    "unprovable",
    "a platform method with no cost",
    blank(method("()V", "invokestatic java/lang/System.gc()V | return"), { effects: 3 }),
  ],
  [
    "missing-entry",
    "a limit on a method that is not there",
    async () => (await Forger.open(COUNTING, limitOf("1", "T.g"))).check([]),
  ],
  [
    "forbidden-call",
    "a forbidden method in the pool",
    async () =>
      (
        await Forger.open(
          `${COUNTING} | .const {method java/lang/System.exit(I)V}`,
          'forbid = ["java/lang/System.exit"]',
        )
      ).check([]),
  ],
  [
    "no-receipt",
    "a certificate that is swapped between the two checkers",
    async () => {
      const { session } = await Forger.open(COUNTING);
      return afterChange(session, (arena) => arena.fill(0, Arena.Roots + 32, Arena.Roots + 33));
    },
  ],
  [
    "no-receipt",
    "an arena without the class checker's receipt",
    async () =>
      afterChange((await Forger.open(COUNTING)).session, (arena) => arena.fill(0, Arena.Receipt, Arena.Receipt + 4)),
  ],
];

/** Plays an embedder that runs the two modules in turn, and changes the arena in between. */
export function afterChange(session: ProofSession, change: (arena: Uint8Array) => void): Outcome {
  const served = session.write([], []).regions;
  const regions = [served.code, served.certificate, platform.region];
  let arena = new Uint8Array(DEVICE_RAM);
  for (const [region, { length }] of regions.entries())
    viewOf(arena).setUint32(Arena.Lengths + 4 * region, length, true);
  arena.fill(0xff, Arena.Roots, Arena.Lengths);
  const outcome = { accepted: new Set<number>(), faults: [], isLoaded: true, receipt: undefined };
  const footprint = { ramBytes: 0, linkBytes: 0, hashedBytes: 0, roundTrips: 0 };
  for (const name of ["class.wasm", "resource.wasm"]) {
    const imports = embedder(served, new HonestTerminal(served), footprint, () => memory);
    const [checker, memory] = instantiate<{ begin(...args: number[]): void; step(): Ending }>(
      new WebAssembly.Module(wasmFile(name)),
      { embedder: imports },
      DEVICE_RAM,
    );
    memory.set(arena);
    try {
      checker.begin(
        DEVICE_RAM,
        Option.ResidentCode | Option.ResidentCertificate | Option.ResidentPlatform,
        DEFAULT_FUEL,
      );
      for (let step = checker.step(); step !== Ending.Receipt; step = checker.step())
        if (step === Ending.Refused) throw new Error(name);
    } catch (error) {
      return { ...outcome, footprint, faults: [faultBehind(error, memory)] };
    }
    arena = memory.slice(0, DEVICE_RAM);
    arena.set(session.policy.digest, Arena.Policy);
    change(arena);
  }
  return { ...outcome, footprint, receipt: arena };
}
