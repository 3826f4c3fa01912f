// Drives the CAP checker's own rules, one block at a time, through the producer's build of it.
import { Arena, Option, type Step } from "../../assembly/format/abi.js";
import { CapType } from "../../assembly/format/cap-hints.js";
import { residentEmbedder } from "../check/embedder.js";
import { embeddedModule, faultBehind, instantiate, type RawFault } from "../check/instance.js";
import { DEFAULT_FUEL } from "../check/session.js";
import { CAP_TRACER } from "../generated/wasm.js";
import type { CapFrame } from "./hints.js";
import type { LinkedPackage } from "./linked.js";

interface TracerExports {
  begin(ram: number, options: number, fuel: number): void;
  step(): Step;
  poolType(index: number): number;
  parameterCount(signature: number): number;
  signatureType(signature: number, index: number): number;
  isAssignable(from: number, to: number): number;
  traceMethod(index: number): number;
  isTarget(pc: number): number;
  checkEntry(): number;
  checkBlock(pc: number, isReached: number): number;
  stackStart(): number;
  frameLocals(): number;
  frameDepth(): number;
  frameThisUninitialized(): number;
  setFrame(locals: number, depth: number, thisUninitialized: number): void;
}

/** Holds the widest frame without swapping, and most packages whole. */
const RAM = 64 * 1024;
const OPTIONS = Option.ResidentCode | Option.ResidentCertificate | Option.ResidentPlatform;

export type Frame = CapFrame<number>;

export class CapTracer {
  onEdge: (target: number, frame: Frame) => void = () => {};
  readonly wasm: TracerExports;
  private readonly memory: Uint8Array;
  private readonly slots: Int32Array;

  /** The certificate needs no frames. */
  constructor({ code, platform }: LinkedPackage, certificate: Uint8Array) {
    const regions = [code, certificate, platform.region];
    const onEdge = (target: number, thrown: number) => this.onEdge(target, this.frame(thrown));
    const imports = { embedder: residentEmbedder(regions, () => this.memory), "tracer-imports": { onEdge } };
    [this.wasm, this.memory] = instantiate<TracerExports>(embeddedModule(CAP_TRACER), imports, RAM);
    this.slots = new Int32Array(this.memory.buffer, Arena.Scratch);
    new Uint32Array(this.memory.buffer, Arena.Lengths).set(regions.map((region) => region.length));
  }

  /** Runs `call`, and returns the fault if the checker's code raised one. */
  attempt(call: () => void): RawFault | undefined {
    try {
      call();
      return undefined;
    } catch (error) {
      return faultBehind(error, this.memory);
    }
  }

  checkDeclarations(fuel = DEFAULT_FUEL): RawFault | undefined {
    return this.attempt(() => {
      this.wasm.begin(RAM, OPTIONS, fuel);
      this.wasm.step();
    });
  }

  isAssignable(from: number, to: number): boolean {
    return from === to || this.wasm.isAssignable(from, to) !== 0;
  }

  private frame(thrown: number): Frame {
    const copy = (start: number, count: number) => [...this.slots.subarray(start, start + count)];
    return {
      locals: copy(0, this.wasm.frameLocals()),
      stack: thrown === CapType.Top ? copy(this.wasm.stackStart(), this.wasm.frameDepth()) : [thrown],
      thisUninitialized: this.wasm.frameThisUninitialized() !== 0,
    };
  }

  /** Takes a frame through the block at `pc`. A fault ends the block; the checker will meet it again. */
  runBlock(pc: number, { locals, stack, thisUninitialized }: Frame): RawFault | undefined {
    this.slots.set(locals);
    this.slots.set(stack, this.wasm.stackStart());
    this.wasm.setFrame(locals.length, stack.length, Number(thisUninitialized));
    return this.attempt(() => this.wasm.checkBlock(pc, 1));
  }
}
