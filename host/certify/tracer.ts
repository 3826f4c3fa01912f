// Drives the checker's own typing rules, one instruction at a time, through the producer's build of it.

import { Arena, Option } from "../../assembly/format/abi.js";
import { Fault } from "../../assembly/format/faults.js";
import { CERTIFICATE, Region } from "../../assembly/format/regions.js";
import { Type } from "../../assembly/format/types.js";
import { residentEmbedder } from "../check/embedder.js";
import { embeddedModule, faultBehind, instantiate, type RawFault } from "../check/instance.js";
import { DEFAULT_FUEL } from "../check/session.js";
import type { Code, Member } from "../classfile/class-file.js";
import { type Frame, type FrameType, poolIndexOf } from "../format/frames.js";
import { CLASS_TRACER } from "../generated/wasm.js";
import type { Platform } from "../platform/image.js";

interface TracerExports {
  begin(ram: number, options: number, fuel: number): void;
  forgetPages(): void;
  scratchLimit(ram: number): number;
  classType(index: number): number;
  isAssignable(from: number, to: number): number;
  traceUnit(record: number): void;
  traceMethod(offset: number): void;
  traceInstruction(pc: number): number;
  frameLocals(): number;
  frameDepth(): number;
  frameThisUninitialized(): number;
  setFrame(locals: number, depth: number, thisUninitialized: number): void;
}

/** Holds the widest legal frame without swapping. */
const RAM = 640 * 1024;
const OPTIONS = Option.ResidentCode | Option.ResidentCertificate | Option.ResidentPlatform | Option.ClassPath;
/** The most that a type's payload can reach into the Names section. */
const NAMES_ROOM = 1 << 22;

/** Told of each edge, with the frame that flows along it. */
export type EdgeListener = (target: number, frame: Frame) => void;

export class Tracer {
  onEdge: EdgeListener = () => {};
  private readonly wasm: TracerExports;
  private readonly memory: Uint8Array;
  private readonly slots: Uint32Array;
  private readonly regions: Uint8Array[];
  private namesStart = 0;
  private maxLocals = 0;

  constructor(code: Uint8Array, platform: Platform) {
    this.regions = [code, new Uint8Array(), platform.region];
    const embedder = residentEmbedder(this.regions, () => this.memory);
    const onEdge = (target: number, thrown: number) => this.onEdge(target, this.frame(thrown >>> 0));
    const imports = { embedder, "tracer-imports": { onEdge } };
    [this.wasm, this.memory] = instantiate<TracerExports>(embeddedModule(CLASS_TRACER), imports, RAM);
    this.slots = new Uint32Array(this.memory.buffer, Arena.Scratch);
  }

  private announceRegions(): void {
    new Uint32Array(this.memory.buffer, Arena.Lengths).set(this.regions.map((region) => region.length));
  }

  /** Runs `call`, and returns the fault if the checker's code raised one. */
  attempt(call: () => void): RawFault | undefined {
    try {
      call();
      return undefined;
    } catch (error) {
      const fault = faultBehind(error, this.memory);
      // A read that was refused half way has left its place in the cache.
      if (fault.code === Fault.BadHint) this.wasm.forgetPages();
      return fault;
    }
  }

  /** The most scratch that the checker has in an arena of this size. */
  scratchLimit(ram: number): number {
    return this.wasm.scratchLimit(ram);
  }

  /** Takes a certificate whose last section is Names, and leaves room for that to grow. */
  useCertificate(certificate: Uint8Array, namesStart: number): void {
    this.regions[Region.Certificate] = certificate;
    this.announceRegions();
    this.wasm.begin(RAM, OPTIONS, DEFAULT_FUEL);
    this.namesStart = namesStart;
  }

  /** Replaces the Names section by a longer one. */
  useNames(names: Uint8Array): void {
    let certificate = this.regions[Region.Certificate] ?? new Uint8Array();
    if (certificate.length < this.namesStart + names.length) {
      const grown = new Uint8Array(this.namesStart + Math.min(2 * names.length, NAMES_ROOM + 0x10000));
      grown.set(certificate);
      certificate = grown;
    }
    certificate.set(names, this.namesStart);
    this.regions[Region.Certificate] = certificate;
    this.announceRegions();
    this.wasm.forgetPages();
  }

  enterUnit(record: number): void {
    this.wasm.traceUnit(CERTIFICATE + record);
  }

  /** Checks the method's static constraints, and returns the frame on entry. */
  enterMethod(method: Member, code: Code): Frame {
    this.wasm.traceMethod(method.offset);
    this.maxLocals = code.maxLocals;
    return this.frame();
  }

  /** A copy of the live frame; with `thrown`, as a handler receives it. */
  frame(thrown: FrameType = Type.Top): Frame {
    const copy = (start: number, count: number) => {
      const types: FrameType[] = [];
      for (let at = start; at < start + count; at++) types.push(this.slots[at] ?? Type.Top);
      return types;
    };
    return {
      locals: copy(0, this.wasm.frameLocals()),
      stack: thrown === Type.Top ? copy(this.maxLocals, this.wasm.frameDepth()) : [thrown],
      thisUninitialized: this.wasm.frameThisUninitialized() !== 0,
    };
  }

  /** Makes a frame the live one. Its types must be resolved, and it must fit the method's limits. */
  load({ locals, stack, thisUninitialized }: Frame): void {
    this.slots.set(locals);
    this.slots.set(stack, this.maxLocals);
    this.wasm.setFrame(locals.length, stack.length, Number(thisUninitialized));
  }

  /** Applies one instruction, and returns the pc of the one that follows, or -1. */
  step(pc: number): number {
    return this.wasm.traceInstruction(pc);
  }

  /** The type word for a frame's type. */
  resolve(type: FrameType): FrameType {
    return type < 0 ? this.wasm.classType(poolIndexOf(type)) >>> 0 : type;
  }

  /** False too where the answer needs a class that is missing. */
  isAssignable(from: FrameType, to: FrameType): boolean {
    let fits = from === to || to === Type.Top;
    if (!fits) {
      this.attempt(() => {
        fits = this.wasm.isAssignable(from, to) !== 0;
      });
    }
    return fits;
  }
}
