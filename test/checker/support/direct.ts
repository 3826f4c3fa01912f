// The build that firmware runs, with a chip's hash and flash played in this process.
import { SHA256 } from "@noble/hashes/sha2";
import { Region } from "../../../assembly/format/regions.js";
import { type Outcome, rehearsedTerminal, type SessionOptions } from "../../../host/check/session.js";
import { viewOf } from "../../../host/load/bytes.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import { runPaged, wasmFile } from "./run.js";

/** The compression function of another implementation, in the place of a chip's. */
export class Coprocessor extends SHA256 {
  compress(memory: Uint8Array, state: number, block: number): void {
    const words = new Int32Array(memory.buffer, state, 8);
    this.set(...([...words] as Parameters<Coprocessor["set"]>));
    this.process(viewOf(memory), block);
    words.set(this.get());
    memory.fill(0xee, block, block + this.blockLen);
  }
}

const module = new WebAssembly.Module(wasmFile("class-direct.wasm"));
/** Far apart, so that a read past the end of one region does not land in the other. */
const PLACE_SHIFT = 28;

/** Throws if the checker reads a byte of flash that is not in a resident region. */
export function runDirect(regions: Regions, given: Partial<SessionOptions> = {}): Outcome {
  const options = { ram: 2048, resident: [Region.Code, Region.Certificate], ...given };
  const flash = [regions.code, regions.certificate].map((bytes, region) =>
    options.resident.includes(region) ? bytes : undefined,
  );
  const coprocessor = new Coprocessor();
  const moreImports = (arena: () => Uint8Array) => ({
    sha256Block: (state, block) => coprocessor.compress(arena(), state, block),
    residentPlace: (region) => region << PLACE_SHIFT,
    residentByte(place) {
      const byte = flash[place >> PLACE_SHIFT]?.[place & ((1 << PLACE_SHIFT) - 1)];
      if (byte === undefined) throw new Error(`a read of flash at ${place}, outside the resident regions`);
      return byte;
    },
  });
  const terminal = options.terminal ?? rehearsedTerminal(regions, options, true);
  return runPaged(regions, { ...options, terminal, module, moreImports });
}
