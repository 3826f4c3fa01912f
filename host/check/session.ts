// Runs the checker in this process, playing the part of a device's firmware around it.
import { Arena, Option, ReceiptField, Step } from "../../assembly/format/abi.js";
import { CodeHeader, DIGEST_SIZE, PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { treeDepth } from "../format/merkle.js";
import { readUint } from "../format/records.js";
import { CLASS_CHECKER, CLASS_CHECKER_FAST } from "../generated/wasm.js";
import { viewOf } from "../load/bytes.js";
import { HonestTerminal, type Regions, regionBytes, type Terminal } from "../terminal/terminal.js";
import { embeddedModule, faultBehind, type Imports, instantiate, type RawFault, residentReader } from "./instance.js";

export const DEVICE_RAM = 2048;
export const ROOMY_RAM = 256 * 1024;
export const MAX_RAM = 64 * 1024 * 1024;
/** For each class: some thousand times what the largest class of a JDK takes, and a few seconds of work. */
export const DEFAULT_FUEL = 2_000_000_000;
export const ALL_REGIONS: readonly Region[] = [Region.Code, Region.Certificate, Region.Platform];

export interface SessionOptions {
  readonly ram: number;
  /** The regions that are read directly, as from a device's own flash. The others are paged. */
  readonly resident: readonly Region[];
  readonly fuel?: number;
  /** Whether frames wider than the arena may be swapped out. Default: true. */
  readonly swap?: boolean;
  /** Whether the code region may hold unjudged class path classes. Default: true. */
  readonly classPath?: boolean;
  /** Serves the paged regions. Default: an honest one. */
  readonly terminal?: Terminal;
  /** Another build of the checker, with the imports that it needs beyond the usual ones. */
  readonly module?: WebAssembly.Module;
  readonly imports?: Imports;
  readonly onStep?: (done: number, total: number) => void;
}

export interface Footprint {
  /** The bytes of linear memory that the checker wrote. It has no data segment, so this is all that it uses. */
  ramBytes: number;
  /** Pages and digests between terminal and checker. */
  linkBytes: number;
  /** Messages given to SHA-256, without its padding. */
  hashedBytes: number;
  roundTrips: number;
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

/** No type, count or digest that the checker writes is likely to be this word. */
const UNTOUCHED = 0x25aac33c;

function countTouched(words: Int32Array): number {
  let touched = 0;
  for (let at = 0; at < words.length; at++) if (words[at] !== UNTOUCHED) touched++;
  return touched;
}

/** The checker's imports. `arena` is asked for late, as it exists only once they have been bound. */
function embedder(
  regions: Regions,
  terminal: Terminal,
  footprint: Footprint,
  arena: () => Uint8Array,
): Imports[string] {
  let answer: Uint8Array = new Uint8Array();
  let position = 0;
  const take = (size: number, destination: number) => {
    arena().fill(0, destination, destination + size);
    arena().set(answer.subarray(position, position + size), destination);
    position += size;
  };
  const receive = (bytes: Uint8Array, hashed: number) => {
    [answer, position] = [bytes, 0];
    footprint.linkBytes += bytes.length;
    footprint.hashedBytes += hashed;
    footprint.roundTrips++;
  };
  const pathBytes = (siblings: number) => siblings * 2 * DIGEST_SIZE;
  return {
    readResident: residentReader(
      ALL_REGIONS.map((region) => regionBytes(regions, region)),
      arena,
    ),
    requestPage(region, page, length, siblings, destination) {
      const reachesRoot = region !== Region.Private && siblings === treeDepth(terminal.length(region));
      receive(terminal.readPage(region, page, siblings), PAGE_SIZE + pathBytes(siblings + (reachesRoot ? 1 : 0)));
      take(length, destination);
    },
    nextSibling: (destination) => take(DIGEST_SIZE, destination),
    resetSwap(depth) {
      terminal.resetSwap(depth);
      receive(new Uint8Array(), 2 * PAGE_SIZE + pathBytes(depth));
    },
    writeSwap(page, siblings, source) {
      footprint.linkBytes += PAGE_SIZE;
      receive(
        terminal.writeSwap(page, arena().subarray(source, source + PAGE_SIZE)),
        PAGE_SIZE + 2 * pathBytes(siblings),
      );
    },
  };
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
  const { ram, terminal = new HonestTerminal(regions) } = options;
  const footprint: Footprint = { ramBytes: 0, linkBytes: 0, hashedBytes: 0, roundTrips: 0 };
  // The build that devices run, unless nothing about a device is being tried.
  const isRoomy = ram >= ROOMY_RAM && options.resident.length === ALL_REGIONS.length;
  const imports: Imports = {
    ...options.imports,
    embedder: { ...embedder(regions, terminal, footprint, () => memory), ...options.imports?.embedder },
  };
  const [checker, memory] = instantiate<CheckerExports>(
    options.module ?? embeddedModule(isRoomy ? CLASS_CHECKER_FAST : CLASS_CHECKER),
    imports,
    ram,
  );
  const words = new Int32Array(memory.buffer).fill(UNTOUCHED);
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

  footprint.ramBytes = 4 * countTouched(words);
  if (loaded > 0) footprint.hashedBytes += regions.code.length;
  const receipt = step === Step.Receipt ? memory.slice(Arena.Receipt, Arena.Receipt + ReceiptField.Size) : undefined;
  return { accepted, faults, isLoaded: loaded === classes, receipt, footprint };
}
