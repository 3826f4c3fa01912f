// Drives the producer's build of the resource checker, so that claims are derived by the code that will check them.
import { Arena } from "../../assembly/format/abi.js";
import { Claim, MAX_ATOM, OFFSET_SHIFT, TERM_SIZE } from "../../assembly/format/proofs.js";
import { CERTIFICATE, Container, PAGE_SIZE } from "../../assembly/format/regions.js";
import { residentEmbedder } from "../check/embedder.js";
import { embeddedModule, faultBehind, instantiate, type RawFault } from "../check/instance.js";
import { RESOURCE_TRACER } from "../generated/wasm.js";
import { viewOf } from "../load/bytes.js";
import type { Platform } from "../platform/image.js";
import { type Contract, ProofWriter } from "./contract.js";
import { NoBound } from "./no-bound.js";
import { atom, keyOf, type Poly, shift, subtract, ZERO } from "./polynomial.js";

export interface PathFact {
  readonly fact: Poly;
  /** The check by the VM that it was learnt from, if any. */
  readonly check?: Claim;
}

/** The facts learnt since the last label, the newest first. The same facts are the same object within a segment. */
export type Path = readonly PathFact[];

export interface Edge {
  readonly target: number;
  readonly pc: number;
  readonly slots: readonly Poly[];
  readonly depth: number;
  readonly path: Path;
}

/** assembly/resource/oracle.ts says what each is for. */
export interface Oracle {
  onSegment(label: number): void;
  onEdge(edge: Edge): void;
  onReturn(result: Poly, path: Path): void;
  askClaim(claim: Claim, goal: Poly, path: Path, pc: number): boolean;
  askContract(address: number, values: readonly Poly[], path: Path, pc: number): Contract;
  askGhost(values: readonly Poly[], path: Path): Poly;
  askCeiling(value: Poly, path: Path): Poly;
  askPotential?(target: number, spent: Poly, path: Path, pc: number): number;
  askCut?(bytes: number, atoms: number, depth: number): boolean;
  askEffects?(): number;
}

export type Traced = { readonly effects: number; readonly fault?: RawFault };

interface TracerExports {
  open(ram: number, policy: number): void;
  traceContract(contract: number): void;
  traceLimit(rule: number): void;
}

const RAM = 48 * 1024;
/** After the certificate and the policy: room for what the host answers in one trace. */
const ANSWER_BYTES = 2 << 20;
const NO_FACTS: Path = [];

export class ProofTracer {
  private readonly exports: TracerExports;
  private readonly memory: Uint8Array;
  private readonly view: DataView;
  private readonly certificate: Uint8Array;
  private readonly policyStart: number;
  private readonly answersStart: number;
  private answersEnd = 0;
  private oracle!: Oracle;
  private effects = 0;
  private readonly paths = new Map<number, Path>();
  private readonly checks = new Map<string, Claim>();

  constructor(code: Uint8Array, certificate: Uint8Array, platform: Platform, policy: Uint8Array) {
    this.policyStart = certificate.length;
    this.answersStart = certificate.length + policy.length;
    this.certificate = new Uint8Array(this.answersStart + ANSWER_BYTES);
    this.certificate.set(certificate);
    this.certificate.set(policy, this.policyStart);
    viewOf(this.certificate).setUint32(Container.Length, this.certificate.length);
    const regions = [code, this.certificate, platform.region];
    const embedder = residentEmbedder(regions, () => this.memory);
    const imports = { embedder, oracle: this.oracleImports() };
    [this.exports, this.memory] = instantiate<TracerExports>(embeddedModule(RESOURCE_TRACER), imports, RAM);
    this.view = viewOf(this.memory);
    for (const [region, { length }] of regions.entries()) this.view.setUint32(Arena.Lengths + 4 * region, length, true);
    this.exports.open(RAM, CERTIFICATE + this.policyStart);
  }

  private oracleImports(): Record<string, (...args: number[]) => unknown> {
    const pathAt = (facts: number) => (facts === 0 ? NO_FACTS : (this.paths.get(facts) ?? NO_FACTS));
    const witness = (polynomial: Poly) => this.place((out) => out.polynomial(polynomial));
    return {
      onSegment: (label) => this.oracle.onSegment(label),
      onFact: (address, older, larger, smaller, pc) => {
        const fact = subtract(this.value(larger), this.value(smaller));
        this.paths.set(address, [{ fact, check: this.checks.get(`${pc} ${keyOf(fact)}`) }, ...pathAt(older)]);
      },
      onEdge: (target, slots, count, depth, facts, pc) =>
        this.oracle.onEdge({ target, pc, slots: this.values(slots, count), depth, path: pathAt(facts) }),
      onReturn: (result, facts) => this.oracle.onReturn(this.value(result), pathAt(facts)),
      onEffect: (effects) => {
        this.effects |= effects;
      },
      askClaim: (claim, value, facts, pc) => {
        const goal = this.value(value);
        if (claim === Claim.NonNull || claim === Claim.InBounds) this.checks.set(`${pc} ${keyOf(goal)}`, claim);
        return this.oracle.askClaim(claim, goal, pathAt(facts), pc);
      },
      askPotential: (target, spent, fixed, facts, pc) =>
        this.oracle.askPotential?.(target, shift(this.value(spent), fixed), pathAt(facts), pc) ?? 0,
      askContract: (address, slots, count, facts, pc) => {
        const contract = this.oracle.askContract(address, this.values(slots, count), pathAt(facts), pc);
        return this.place((out) => out.contract({ ...contract, labels: [] }));
      },
      askGhost: (values, count, facts) => witness(this.oracle.askGhost(this.values(values, count), pathAt(facts))),
      askCeiling: (value, facts) => witness(this.oracle.askCeiling(this.value(value), pathAt(facts))),
      askCut: (bytes, atoms, depth) => this.oracle.askCut?.(bytes, atoms, depth) ?? false,
      askEffects: () => this.oracle.askEffects?.() ?? 0,
    };
  }

  private value(word: number): Poly {
    if (word & 1) {
      const name = (word >> 1) & MAX_ATOM;
      return shift(name ? atom(name) : ZERO, word >> OFFSET_SHIFT);
    }
    const terms = new Map<number, number>();
    for (let term = word >> 16; term < (word & 0xffff); term += TERM_SIZE) {
      terms.set(this.view.getUint32(term, true), Number(this.view.getBigInt64(term + 4, true)));
    }
    return terms;
  }

  private values(table: number, count: number): Poly[] {
    return Array.from({ length: count }, (_, index) => this.value(this.view.getInt32(table + 4 * index, true)));
  }

  /** Puts an answer on a page of its own, which the tracer cannot have cached yet, and returns its address. */
  private place(write: (out: ProofWriter) => void): number {
    const out = new ProofWriter();
    write(out);
    const start = Math.ceil(this.answersEnd / PAGE_SIZE) * PAGE_SIZE;
    this.answersEnd = start + out.length;
    if (this.answersEnd > this.certificate.length) throw new NoBound("it makes too many calls");
    this.certificate.set(out.bytes, start);
    return CERTIFICATE + start;
  }

  private run(oracle: Oracle, trace: () => void): Traced {
    this.oracle = oracle;
    this.effects = 0;
    this.answersEnd = this.answersStart;
    this.checks.clear();
    try {
      trace();
      return { effects: this.effects };
    } catch (error) {
      return { effects: this.effects, fault: faultBehind(error, this.memory) };
    }
  }

  traceContract(contract: Contract, oracle: Oracle): Traced {
    return this.run(oracle, () => this.exports.traceContract(this.place((out) => out.contract(contract))));
  }

  /** `rule` is an offset in the policy. */
  traceLimit(rule: number, oracle: Oracle): Traced {
    return this.run(oracle, () => this.exports.traceLimit(CERTIFICATE + this.policyStart + rule));
  }
}
