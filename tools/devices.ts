// Builds the Wasm that devices run beside a checker: the card protocol, and for each job a WASI program.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "binaryen";
import { FIRMWARES, type Firmware } from "../host/card/jobs.js";
import { unwindFaults } from "./unwind.js";

const BOARD = [
  ...["job", "arenaSize", "begin", "step", "receive", "send", "startMeasuring", "measure"],
  ...["storeSize", "sectorSize", "eraseSector", "writeStore", "readStore"],
];
export const CARD_IMPORTS = ["checker.memory", ...BOARD.map((name) => `board.${name}`)];
export const WASI_IMPORTS = ["fd_read", "fd_write", "proc_exit"].map((name) => `wasi_snapshot_preview1.${name}`);

/** The modules are optimised already. These clear up after the unwinding and the merge, in a fraction of the time. */
const TIDYING_PASSES = [
  ...["remove-unused-module-elements", "dce", "remove-unused-names", "simplify-locals", "merge-blocks"],
  ...["coalesce-locals", "vacuum", "reorder-locals", "reorder-globals"],
];

function finish(module: binaryen.Module): Uint8Array<ArrayBuffer> {
  const wasm = new Uint8Array(module.emitBinary());
  module.dispose();
  return wasm;
}

/** Compiles a module that works in the checker's memory. */
async function compileGuest(entry: string, ...flags: string[]): Promise<Uint8Array<ArrayBuffer>> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    [entry, "--outFile", "out.wasm", "--importMemory", "--noExportMemory", ...flags],
    {
      writeFile: (_name, contents) => {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  const diagnostics = stderr.toString();
  if (error || binary === undefined || diagnostics.includes("WARNING")) throw new Error(diagnostics || error?.message);
  const module = binaryen.readBinary(binary);
  const text = module.emitText().replace('(import "env" "memory"', '(import "checker" "memory"');
  module.dispose();
  return finish(binaryen.parseText(text));
}

export function compileCard(): Promise<Uint8Array<ArrayBuffer>> {
  return compileGuest("assembly/card/index.ts");
}

/** Links modules, each under the name by which the others import from it. */
function merge(modules: Record<string, Uint8Array>): binaryen.Module {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-"));
  try {
    const inputs = Object.entries(modules).flatMap(([name, wasm]) => {
      writeFileSync(join(folder, name), wasm);
      return [join(folder, name), name];
    });
    const tool = createRequire(import.meta.url).resolve("binaryen/bin/wasm-merge");
    const output = join(folder, "merged.wasm");
    execFileSync(process.execPath, [tool, ...inputs, "--rename-export-conflicts", "--mvp-features", "-o", output]);
    return binaryen.readBinary(readFileSync(output));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One WASI command from a checker with its built-in hash, the card and the board of assembly/wasi. */
export async function linkWasi(job: Firmware, checker: Uint8Array, card: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const board = await compileGuest("assembly/wasi/index.ts", "--use", `JOB=${FIRMWARES[job]}`);
  const module = merge({ checker: finish(unwindFaults(checker)), embedder: card, board });
  const exports = Array.from({ length: module.getNumExports() }, (_, index) =>
    binaryen.getExportInfo(module.getExportByIndex(index)),
  );
  const internal = (exported: string) => exports.find(({ name }) => name === exported)?.value ?? exported;
  for (const { name } of exports) if (name !== "memory") module.removeExport(name);
  module.addFunctionExport(internal("serve"), "_start");
  for (const name of ["__data_end", "__heap_base"]) module.addGlobalExport(internal("END"), name);
  module.setFeatures(binaryen.Features.MVP);
  module.runPasses(TIDYING_PASSES);
  return finish(module);
}
