// Inference and checking for one program that the class checker has accepted, under one policy.
import { Effect, INITIALIZER_BITS } from "../../assembly/format/proofs.js";
import type { Producer } from "../certify/producer.js";
import type { RawFault } from "../check/instance.js";
import type { Program } from "../check/program.js";
import { ALL_REGIONS, type Outcome, runSession } from "../check/session.js";
import { classKey, nameBytes } from "../format/records.js";
import type { ClassPath } from "../load/classes.js";
import type { Options } from "../operations.js";
import { ClassView } from "../policy/class-view.js";
import { fitsSignature } from "../policy/method-pattern.js";
import { explain } from "../report/explain.js";
import { placeInUnit } from "../report/proof-faults.js";
import type { Regions } from "../terminal/terminal.js";
import { ClassPathCheck } from "./class-path.js";
import { type CompiledPolicy, resourceNumber } from "./compile-policy.js";
import { type Contract, closureOf, type Goal, proofSections, type Step } from "./contract.js";
import { proveDemand, type Unmet } from "./limits.js";
import type { Solver } from "./linear-program.js";
import { listMethods, type MethodInfo } from "./methods.js";
import { NoBound } from "./no-bound.js";
import { Prover } from "./prover.js";
import { conditionsOf } from "./reasoner.js";
import { ProofTracer } from "./tracer.js";

export interface InferenceOptions extends Options {
  /** The time limit for all the proofs of one method. Default: 20. */
  readonly seconds?: number;
}

/** As in assembly/resource/classes.ts. */
function initializerBit({ file }: MethodInfo): number {
  return Effect.FirstInitializer << ((classKey(nameBytes(file, file.thisClass)) >>> 8) % INITIALIZER_BITS);
}

export class ProofSession {
  readonly prover: Prover;
  readonly methods: ReadonlyMap<number, MethodInfo>;
  private readonly classes: ClassView;

  constructor(
    readonly program: Program,
    classpath: ClassPath | undefined,
    private readonly producer: Producer,
    readonly policy: CompiledPolicy,
    solver: Solver,
    private readonly options: InferenceOptions,
  ) {
    const plain = this.regionsWith(producer.extended(new Map()));
    this.methods = listMethods(program, plain.certificate);
    this.classes = new ClassView(
      program.classes.map(({ file }) => file),
      options.platform,
    );
    const library = new ClassPathCheck(program, classpath, this.classes, policy.policy, options);
    const describe = (raw: RawFault) => {
      const fault = placeInUnit(raw, program);
      return library.reword(explain(fault, program.classes[fault.unit]?.file, program, plain));
    };
    const tracer = new ProofTracer(program.code, plain.certificate, options.platform, policy.bytes);
    this.prover = new Prover(tracer, solver, this.methods, describe, library, options.seconds);
  }

  private regionsWith(certificate: Uint8Array): Regions {
    return { code: this.program.code, certificate, platform: this.options.platform };
  }

  /** The steps of every demand that can be met, and those that cannot. */
  proveDemands(): { steps: Step[]; unmet: Unmet[] } {
    const results = [...this.policy.demands].map(([rule, demand], index) => {
      this.options.onProgress?.("proving", index, this.policy.demands.size);
      return proveDemand(this.prover, rule, demand);
    });
    return {
      steps: results.flatMap((result) => ("reason" in result ? [] : result)),
      unmet: results.flatMap((result) => ("reason" in result ? [result] : [])),
    };
  }

  /** The contracts of the class initialisers that a call of this one may run. */
  initializersFor(contract: Contract, goal: Goal): Contract[] | NoBound {
    const found = new Map<MethodInfo, Contract>();
    for (let effects = 0, wanted = contract.effects; wanted & ~effects & Effect.Initializers; ) {
      effects = wanted;
      for (const method of this.methods.values()) {
        if (method.name !== "<clinit>" || !(initializerBit(method) & effects) || method === contract.method) continue;
        const proved = this.prover.prove(method, goal);
        const plain = proved instanceof NoBound ? undefined : proved.at(-1);
        if (!plain || conditionsOf(plain).length > 0 || [...plain.bound.keys()].some(Boolean)) {
          return new NoBound(`it may run the initialiser of ${method.owner}, which has no proof`);
        }
        found.set(method, plain);
        wanted |= plain.effects;
      }
    }
    return [...found.values()];
  }

  /** Whether a rule on the goal's resource, or its balance, may apply to a call of this method. */
  mayConsume({ owner, name, descriptor, isStatic }: MethodInfo, goal: Goal): boolean {
    const { policy } = this.policy;
    const { classes } = this;
    const resource = policy.resources.find((named) => resourceNumber(policy, named.name) === (goal.resource & ~1));
    const mayShareReceiver = (other: string) =>
      classes.ancestry(owner).includes(other) || classes.isInterface(other) || classes.isInterface(owner);
    return (resource?.consume ?? []).some(
      ({ method }) =>
        fitsSignature(method, name, descriptor) &&
        (classes.ancestry(method.owner).includes(owner) || (!isStatic && mayShareReceiver(method.owner))),
    );
  }

  /** The sections that carry these contracts and steps, and the certificate with them. */
  write(contracts: readonly Contract[], limits: readonly Step[]) {
    const sections = proofSections(this.policy.bytes, contracts, limits);
    return { sections, regions: this.regionsWith(this.producer.extended(sections)) };
  }

  /** Runs both checkers, as they are, over a certificate. */
  check(regions: Regions, ram: number): Outcome {
    return runSession(regions, {
      ram,
      resident: ALL_REGIONS,
      fuel: this.options.fuel,
      policyDigest: this.policy.digest,
    });
  }

  /** Checks contracts, leaving out those that the resource checker refuses until it accepts or none is left. */
  confirm(
    contracts: readonly Contract[],
    limits: readonly Step[],
    ram: number,
  ): { refused: Map<Contract, NoBound>; regions: Regions; outcome: Outcome } {
    const refused = new Map<Contract, NoBound>();
    while (true) {
      const left = contracts.filter((contract) => !refused.has(contract));
      const { regions } = this.write(left, limits);
      const outcome = this.check(regions, ram);
      const [fault] = outcome.faults;
      if (outcome.receipt || !fault || left.length === 0) return { refused, regions, outcome };
      const dependsOnFault = (contract: Contract) =>
        closureOf([contract]).some(({ method }) => method.address === fault.member);
      const reason = new NoBound(`the checker did not accept the proof: ${this.prover.explain(fault)}`);
      for (const contract of left.some(dependsOnFault) ? left.filter(dependsOnFault) : left)
        refused.set(contract, reason);
    }
  }
}
