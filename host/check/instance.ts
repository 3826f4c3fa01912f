/// <reference lib="dom" preserve="true" />
// Loads a checker's Wasm module in this process.
import { instantiateSync } from "@assemblyscript/loader";
import { Arena, FaultField } from "../../assembly/format/abi.js";
import { Fault } from "../../assembly/format/faults.js";
import { PAGE_SIZE } from "../../assembly/format/regions.js";
import { viewOf } from "../load/bytes.js";

const WASM_PAGE = 65536;

/** A fault as the checker gives it. assembly/format/faults.ts says what the numbers mean for each code. */
export interface RawFault {
  readonly code: Fault;
  /** The index of the class in the code region, or -1 for the session as a whole. */
  readonly unit: number;
  readonly member: number;
  readonly pc: number;
  readonly expected: number;
  readonly found: number;
  readonly detail: number;
}

export type Imports = Record<string, Record<string, (...args: number[]) => void>>;

/** One of the modules in host/generated/wasm.ts. */
export type Embedded = () => Uint8Array<ArrayBuffer>;

const modules = new Map<Embedded, WebAssembly.Module>();

/** Compiles an embedded module, once. */
export function embeddedModule(embedded: Embedded): WebAssembly.Module {
  const module = modules.get(embedded) ?? new WebAssembly.Module(embedded());
  modules.set(embedded, module);
  return module;
}

/** Grows a memory to at least `size` bytes, and returns all of it. */
export function makeRoom(memory: WebAssembly.Memory, size: number): Uint8Array {
  const missing = size - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / WASM_PAGE));
  return new Uint8Array(memory.buffer);
}

/** Returns the module's exports and its memory, grown to hold an arena of `ram` bytes. */
export function instantiate<Exports>(module: WebAssembly.Module, imports: Imports, ram: number): [Exports, Uint8Array] {
  const { exports } = instantiateSync(module, imports).instance;
  return [exports as Exports, makeRoom(exports.memory as WebAssembly.Memory, ram)];
}

/** Decodes the words at `Arena.Fault`. */
export function readFault(record: Uint8Array): RawFault {
  const field = (offset: FaultField) => viewOf(record).getInt32(offset, true);
  return {
    code: field(FaultField.Code),
    unit: field(FaultField.Unit),
    member: field(FaultField.Member),
    pc: field(FaultField.Pc),
    expected: field(FaultField.Expected),
    found: field(FaultField.Found),
    detail: field(FaultField.Detail),
  };
}

/** The fault behind a trap. Any other error is thrown on: it is a bug, and must not pass for a verdict. */
export function faultBehind(error: unknown, memory: Uint8Array): RawFault {
  const fault = readFault(memory.subarray(Arena.Fault, Arena.Fault + FaultField.Size));
  if (!(error instanceof WebAssembly.RuntimeError) || !(fault.code in Fault)) throw error;
  return fault;
}

/** The import `readResident`, over `regions` as they are at each call. It is the hottest path out of the checker. */
export function residentReader(regions: readonly Uint8Array[], memory: () => Uint8Array): (...args: number[]) => void {
  const sources: (Uint8Array | undefined)[] = [];
  const views: DataView[] = [];
  let arena: DataView | undefined;
  return (region, offset, length, destination) => {
    const bytes = regions[region] as Uint8Array;
    if (length > PAGE_SIZE) return memory().set(bytes.subarray(offset, offset + length), destination);
    // For one page, making a view costs more than copying by the word.
    if (sources[region] !== bytes) [sources[region], views[region]] = [bytes, viewOf(bytes)];
    const source = views[region] as DataView;
    arena ??= viewOf(memory());
    let at = 0;
    for (; at + 4 <= length; at += 4) arena.setInt32(destination + at, source.getInt32(offset + at, true), true);
    for (; at < length; at++) arena.setUint8(destination + at, source.getUint8(offset + at));
  };
}
