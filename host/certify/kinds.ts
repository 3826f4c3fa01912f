// Finds the kinds of pool entries with the checker's own code, in an instance that accepts nothing.
import { Arena, Option, ROOMY_RAM } from "../../assembly/format/abi.js";
import { Tag } from "../../assembly/format/classfile.js";
import { inPlaceSize, residentEmbedder } from "../check/embedder.js";
import { embeddedModule, faultBehind, instantiate } from "../check/instance.js";
import type { ProgramClass } from "../check/program.js";
import { DEFAULT_FUEL } from "../check/session.js";
import { CLASS_CHECKER_IN_PLACE } from "../generated/wasm.js";

interface ClassifierExports {
  openSession(ram: number, options: number, fuel: number): void;
  enterStep(unit: number): void;
  classify(address: number, length: number): number;
}

export class Classifier {
  private readonly wasm: ClassifierExports;
  private readonly memory: Uint8Array;

  constructor(code: Uint8Array) {
    const regions = [code, new Uint8Array(), new Uint8Array()];
    const imports = { embedder: residentEmbedder(regions, () => this.memory) };
    [this.wasm, this.memory] = instantiate(embeddedModule(CLASS_CHECKER_IN_PLACE), imports, inPlaceSize(regions));
    new Uint32Array(this.memory.buffer, Arena.Lengths)[0] = code.length;
    this.wasm.openSession(ROOMY_RAM, Option.ResidentCode, DEFAULT_FUEL);
  }

  /** Turns a pool's tags into kinds, in place. Returns false, and stops, at a string that is not well formed. */
  classify({ file: { pool }, address }: ProgramClass, kinds: Uint8Array): boolean {
    const { offsets } = pool;
    const { classify, enterStep } = this.wasm;
    enterStep(0);
    try {
      for (let index = 1; index < pool.count; index++) {
        if (kinds[index] !== Tag.Utf8) continue;
        const text = (offsets[index] as number) + 3;
        kinds[index] = classify(address + text, (offsets[index + 1] as number) - text);
      }
      return true;
    } catch (error) {
      faultBehind(error, this.memory);
      return false;
    }
  }
}
