// Runs a WASI program on Node, with the standard streams and nothing else: node run-wasi.js PROGRAM.wasm
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const [program] = process.argv.slice(2);
if (program === undefined) {
  console.error("usage: node run-wasi.js PROGRAM.wasm");
  process.exit(2);
}
const wasi = new WASI({ version: "preview1", returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(program), { wasi_snapshot_preview1: wasi.wasiImport });
process.exitCode = wasi.start(instance);
