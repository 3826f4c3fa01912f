// A bare embedder that keeps one instance of the checker from session to session, as firmware does.
import { Arena, Option, ReceiptField, Step } from "../../../assembly/format/abi.js";
import { DIGEST_SIZE } from "../../../assembly/format/regions.js";
import { faultBehind, type Imports, instantiate } from "../../../host/check/instance.js";
import { ALL_REGIONS, DEFAULT_FUEL, DEVICE_RAM } from "../../../host/check/session.js";
import { viewOf } from "../../../host/load/bytes.js";
import { faultName } from "../../../host/report/messages.js";
import { HonestTerminal, type Regions, type Terminal } from "../../../host/terminal/terminal.js";
import { wasmFile } from "./run.js";

interface Checker {
  begin(ram: number, options: number, fuel: number): void;
  step(): Step;
}

export class Device {
  readonly checker: Checker;
  readonly memory: Uint8Array;
  private terminal!: Terminal;
  private answer: Uint8Array = new Uint8Array();

  constructor(file: string, extraImports: Imports[string] = {}) {
    const unused = () => {
      throw new Error("this device has no resident region and no swap");
    };
    const embedder: Imports[string] = {
      readResident: unused,
      resetSwap: unused,
      writeSwap: unused,
      requestPage: (region, page, length, siblings, destination) => {
        this.answer = this.terminal.readPage(region, page, siblings);
        this.take(length, destination);
      },
      nextSibling: (destination) => this.take(DIGEST_SIZE, destination),
      ...extraImports,
    };
    [this.checker, this.memory] = instantiate<Checker>(
      new WebAssembly.Module(wasmFile(file)),
      { embedder },
      DEVICE_RAM,
    );
  }

  private take(size: number, destination: number): void {
    this.memory.set(this.answer.subarray(0, size), destination);
    this.answer = this.answer.subarray(size);
  }

  /** Returns the receipt, or the name of the first fault, at which it abandons the session. */
  run(regions: Regions): Uint8Array | string {
    this.terminal = new HonestTerminal(regions);
    for (const region of ALL_REGIONS) {
      viewOf(this.memory).setUint32(Arena.Lengths + 4 * region, this.terminal.length(region), true);
      this.memory.set(this.terminal.root(region), Arena.Roots + region * DIGEST_SIZE);
    }
    try {
      this.checker.begin(DEVICE_RAM, Option.ClassPath, DEFAULT_FUEL);
      for (let step = this.checker.step(); step !== Step.Receipt; step = this.checker.step()) {
        if (step === Step.Refused) return "refused without a fault";
      }
    } catch (error) {
      return faultName(faultBehind(error, this.memory).code);
    }
    return this.memory.slice(Arena.Receipt, Arena.Receipt + ReceiptField.Size);
  }
}
