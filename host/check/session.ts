// Runs the checker in this process, playing the part of a device's firmware around it.
import { Arena, InPlace, Option, ReceiptField, ROOMY_RAM, Step } from "../../assembly/format/abi.js";
import { CodeHeader, DIGEST_SIZE, PAGE_BITS, PAGE_SHIFT, Region } from "../../assembly/format/regions.js";
import type { Job } from "../card/jobs.js";
import { treeDepth } from "../format/merkle.js";
import { readUint } from "../format/records.js";
import { CLASS_CHECKER_IN_PLACE, RESOURCE_CHECKER, RESOURCE_REHEARSAL } from "../generated/wasm.js";
import { viewOf } from "../load/bytes.js";
import { CachePlan } from "../terminal/cache-plan.js";
import { IntList } from "../terminal/int-list.js";
import { TraceEvent } from "../terminal/page-plan.js";
import { HonestTerminal, type Regions, regionBytes, type Terminal } from "../terminal/terminal.js";
import { ALL_REGIONS, embedder, type Footprint, inPlaceSize } from "./embedder.js";
import { embeddedModule, faultBehind, type Imports, instantiate, type RawFault } from "./instance.js";
import { MODULES } from "./modules.js";
import { borrow } from "./reuse.js";

export { ALL_REGIONS, type Footprint, ROOMY_RAM };

export const DEVICE_RAM = 2048;
export const MAX_RAM = 64 * 1024 * 1024;
/** For each class: some thousand times what the largest class of a JDK takes, and a few seconds of work. */
export const DEFAULT_FUEL = 2_000_000_000;

export interface SessionOptions {
  /** Default: class files. */
  readonly job?: Job;
  readonly ram: number;
  /** The regions that are read directly, as from a device's own flash. The others are paged. */
  readonly resident: readonly Region[];
  readonly fuel?: number;
  /** Whether frames wider than the arena may be swapped out. Default: true. */
  readonly swap?: boolean;
  /** Whether the code region may hold unjudged class path classes. Default: true. */
  readonly classPath?: boolean;
  /** Serves the paged regions. Default: an honest one that has rehearsed the session. */
  readonly terminal?: Terminal;
  /** Another build of the checker, with the imports that it needs beyond the usual ones. */
  readonly module?: WebAssembly.Module;
  readonly imports?: Imports;
  /** Further imports of the embedder, which work on the arena. */
  readonly moreImports?: (arena: () => Uint8Array) => Imports[string];
  /** Whether `module` is a build with IN_PLACE, which keeps the regions in its memory, after the arena. */
  readonly isInPlace?: boolean;
  /** The digest of the device's policy. With it, the resource checker runs after the class checker. */
  readonly policyDigest?: Uint8Array;
  /** Another build of the resource checker. */
  readonly resourceModule?: WebAssembly.Module;
  readonly onStep?: (done: number, total: number) => void;
}

export interface Outcome {
  /** The indices of the units that the checker accepted. */
  readonly accepted: ReadonlySet<number>;
  readonly faults: readonly RawFault[];
  /** Whether every class was loaded, without which no unit is judged. */
  readonly isLoaded: boolean;
  readonly receipt: Uint8Array | undefined;
  readonly footprint: Footprint;
}

interface CheckerExports {
  begin(ram: number, options: number, fuel: number): void;
  step(): Step;
}

type Instance = [CheckerExports, Uint8Array, giveBack?: () => void];

/** No type, count or digest that the checker writes is likely to be this word. */
const UNTOUCHED = 0x25aac33c;

function countTouched(words: Int32Array): number {
  let touched = 0;
  for (let at = 0; at < words.length; at++) if (words[at] !== UNTOUCHED) touched++;
  return touched;
}

function announceRegions(memory: Uint8Array, regions: Regions, terminal: Terminal, resident: readonly Region[]): void {
  for (const region of ALL_REGIONS) {
    const isResident = resident.includes(region);
    const length = isResident ? regionBytes(regions, region).length : terminal.length(region);
    viewOf(memory).setUint32(Arena.Lengths + 4 * region, length, true);
    if (region === Region.Platform) memory.set(regions.platform.root, Arena.Roots + region * DIGEST_SIZE);
    else if (!isResident) memory.set(terminal.root(region), Arena.Roots + region * DIGEST_SIZE);
  }
}

function optionBits({ resident, swap = true, classPath = true }: SessionOptions): number {
  const residentBits = resident.reduce((bits, region) => bits | (Option.ResidentCode << region), 0);
  return residentBits | (swap ? Option.Swap : 0) | (classPath ? Option.ClassPath : 0);
}

export function runSession(regions: Regions, options: SessionOptions): Outcome {
  const { ram, terminal = rehearsedTerminal(regions, options) } = options;
  const footprint: Footprint = { ramBytes: 0, linkBytes: 0, hashedBytes: 0, roundTrips: 0 };
  // The build that devices run, unless nothing about a device is being tried.
  const isRoomy = ram >= ROOMY_RAM && options.resident.length === ALL_REGIONS.length;
  const size = options.isInPlace ? inPlaceSize(ALL_REGIONS.map((region) => regionBytes(regions, region))) : ram;
  const watched = (memory: Uint8Array) =>
    new Int32Array(memory.buffer, 0, (options.isInPlace ? InPlace.Regions : memory.length) / 4);
  const load = (module: WebAssembly.Module) => {
    const arena = () => instance[1];
    const own = { ...embedder(regions, terminal, footprint, arena), ...options.moreImports?.(arena) };
    const imports: Imports = { ...options.imports, embedder: own };
    const instance: Instance = (options.isInPlace ? borrow : instantiate)<CheckerExports>(module, imports, size);
    return instance;
  };
  let [checker, memory, giveBack] = load(
    options.module ?? embeddedModule(MODULES[options.job ?? "class"][isRoomy ? "roomy" : "device"]),
  );
  watched(memory).fill(UNTOUCHED);
  announceRegions(memory, regions, terminal, options.resident);

  const faults: RawFault[] = [];
  const attempt = <T>(call: () => T): T | undefined => {
    try {
      return call();
    } catch (error) {
      faults.push(faultBehind(error, memory));
      return undefined;
    }
  };
  const classes = readUint(regions.code, CodeHeader.ClassCount, 4);
  const total = classes + readUint(regions.code, CodeHeader.UnitCount, 4);
  const accepted = new Set<number>();
  let loaded = 0;
  let step: Step | undefined;
  attempt(() => checker.begin(ram, optionBits(options), options.fuel ?? DEFAULT_FUEL));
  for (let done = 0; step !== Step.Refused && step !== Step.Receipt; done++) {
    options.onStep?.(done, total);
    step = attempt(checker.step);
    if (step === Step.Loaded) loaded++;
    if (step === Step.UnitAccepted) accepted.add(done - classes);
  }

  if (step === Step.Receipt && options.policyDigest) {
    // Each module has a memory of its own here, so the arena moves from one to the next.
    const arena = memory;
    [checker, memory] = load(options.resourceModule ?? embeddedModule(RESOURCE_CHECKER));
    memory.set(arena);
    memory.set(options.policyDigest, Arena.Policy);
    attempt(() => checker.begin(ram, optionBits(options), options.fuel ?? DEFAULT_FUEL));
    step = attempt(checker.step);
  }

  footprint.ramBytes = 4 * countTouched(watched(memory));
  if (loaded > 0) footprint.hashedBytes += regions.code.length;
  const receipt = step === Step.Receipt ? memory.slice(Arena.Receipt, Arena.Receipt + ReceiptField.Size) : undefined;
  giveBack?.();
  return { accepted, faults, isLoaded: loaded === classes, receipt, footprint };
}

/** The quickest way to the class checker's verdict: a roomy arena, and no page cache. */
export function runInPlace(regions: Regions, options: Pick<SessionOptions, "fuel" | "onStep"> = {}): Outcome {
  const module = embeddedModule(CLASS_CHECKER_IN_PLACE);
  return runSession(regions, { ...options, ram: ROOMY_RAM, resident: ALL_REGIONS, module, isInPlace: true });
}

/** Past this many numbers a trace is cut off, and the rest of the session goes without advice. */
const MAX_TRACE = 1 << 27;

/**
 * An honest terminal that has run the session once, with nothing hashed, so as to advise on what to keep cached.
 * `isDirect` is for a checker that reads its flash past the cache, as assembly/core/direct.ts has it.
 */
export function rehearsedTerminal(regions: Regions, options: SessionOptions, isDirect = false): Terminal {
  const isPaged = ALL_REGIONS.map((region) => !options.resident.includes(region));
  const unadvised = new HonestTerminal(regions);
  if (!isPaged.includes(true)) return unadvised;
  const directPages = [Region.Code, Region.Certificate].map((region) =>
    isDirect && !isPaged[region] ? unadvised.length(region) >> PAGE_SHIFT : 0,
  );
  const trace = new IntList();
  const record = (first: number, second: number) => {
    if (trace.length >= MAX_TRACE) return;
    trace.push(first);
    trace.push(second);
  };
  const rehearsal = {
    onPage(key: number, set: number) {
      if ((key & ((1 << PAGE_BITS) - 1)) >= (directPages[key >> PAGE_BITS] ?? 0)) record(key, set);
    },
    onPagesLaidOut: (_sets: number, ways: number, oldWays: number) =>
      record(oldWays ? TraceEvent.PagesResized : TraceEvent.PagesForgotten, ways),
    onNodesForgotten: (count: number) => record(TraceEvent.NodesForgotten, count),
  };
  const module = embeddedModule(MODULES[options.job ?? "class"].rehearsal);
  runSession(regions, {
    ...options,
    resident: ALL_REGIONS,
    terminal: unadvised,
    module,
    resourceModule: options.policyDigest && embeddedModule(RESOURCE_REHEARSAL),
    imports: { rehearsal },
    onStep: undefined,
  });
  const depths = ALL_REGIONS.map((region) => treeDepth(unadvised.length(region)));
  return new HonestTerminal(regions, new CachePlan(trace.items, isPaged, depths));
}
