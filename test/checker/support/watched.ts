// The shipped checker, rewritten to report every address that it loads from, stores to or hands to an import.
import binaryen from "binaryen";
import { DIGEST_SIZE, PAGE_SIZE } from "../../../assembly/format/regions.js";
import type { Imports } from "../../../host/check/instance.js";
import type { Outcome, SessionOptions } from "../../../host/check/session.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import { runPaged, wasmFile } from "./run.js";

const argument = (index: number) => `(local.get ${index})`;
const constant = (value: number) => `(i32.const ${value})`;

/** The address and size of the memory that each import may touch. */
const BUFFERS: Record<string, string | undefined> = {
  readResident: argument(3) + argument(2),
  requestPage: argument(4) + argument(2),
  nextSibling: argument(0) + constant(DIGEST_SIZE),
  resetSwap: constant(0) + constant(0),
  writeSwap: argument(2) + constant(PAGE_SIZE),
};

/** Puts a function that reports its buffer in front of each import. */
function watchImports(module: binaryen.Module): string {
  let text = module.emitText();
  let wrappers = "";
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name, base, params, results } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    if (!base) continue;
    if (BUFFERS[base] === undefined) throw new Error(`say what memory the import ${base} touches`);
    const types = binaryen.expandType(params);
    text = text.replace(/\(call \$([^\s()]+)/g, (call, callee) => (callee === name ? `(call $watched_${base}` : call));
    wrappers += `(func $watched_${base} (param ${"i32 ".repeat(types.length)}) ${results === binaryen.none ? "" : "(result i32)"}
      (call $touch ${BUFFERS[base]}) (call $${name} ${types.map((_, at) => argument(at)).join("")}))`;
  }
  const touch = '(import "watch" "touch" (func $touch (param i32 i32)))';
  return `(module ${touch}${text.slice("(module".length, text.lastIndexOf(")"))}${wrappers})`;
}

function instrument(wasm: Uint8Array): WebAssembly.Module {
  const original = binaryen.readBinary(wasm);
  const module = binaryen.parseText(watchImports(original));
  module.runPasses(["instrument-memory"]);
  const instrumented = new WebAssembly.Module(new Uint8Array(module.emitBinary()));
  for (const each of [original, module]) each.dispose();
  return instrumented;
}

const modules = new Map<string, WebAssembly.Module>();

export interface Watched extends Outcome {
  /** One past the highest address that the checker read or wrote. */
  readonly reach: number;
  /** The same for the buffers that it handed to imports. */
  readonly importReach: number;
}

export function runWatched(regions: Regions, options: Partial<SessionOptions>): Watched {
  const name = `${options.job ?? "class"}.wasm`;
  const module = modules.get(name) ?? instrument(wasmFile(name));
  modules.set(name, module);
  let [reach, importReach] = [0, 0];
  const pointer = (_id: number, size: number, offset: number, address: number) => {
    reach = Math.max(reach, (address >>> 0) + (offset >>> 0) + size);
    return address;
  };
  const value = (_id: number, passed: number) => passed;
  const hooks = WebAssembly.Module.imports(module).filter((entry) => entry.module === "env");
  const imports: Imports = {
    env: Object.fromEntries(hooks.map(({ name }) => [name, name.endsWith("_ptr") ? pointer : value])),
    watch: {
      touch(address, size) {
        importReach = Math.max(importReach, (address >>> 0) + (size >>> 0));
      },
    },
  };
  const outcome = runPaged(regions, { ...options, module, imports });
  return { ...outcome, reach, importReach };
}
