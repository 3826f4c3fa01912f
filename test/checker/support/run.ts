// Runs the checker alone on classes written in assembly.
import { readFileSync } from "node:fs";
import { ALL_REGIONS, DEVICE_RAM, type Outcome, runSession, type SessionOptions } from "../../../host/check/session.js";
import { certify, codeRegion, type Input } from "../../../host/index.js";
import { bundledPlatform } from "../../../host/node/index.js";
import { faultName } from "../../../host/report/messages.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import { buildCase } from "../../rules/cases/index.js";

export const platform = bundledPlatform();

export function inputOf(source: string, library?: string): Input {
  return buildCase({ name: "", expected: "", source, library });
}

/** The code with an honest certificate that has every frame, whether or not the code is safe. */
export function regionsOf(input: Input): Regions {
  const certificate = certify(input, { platform, force: true }).certificate as Uint8Array;
  return { code: codeRegion(input, { platform }), certificate, platform };
}

/** The code, which must be safe, with a certificate reduced for `ram`. */
export function reducedRegionsOf(input: Input, ram: number): Regions {
  const { certificate } = certify(input, { platform, ram });
  if (certificate === undefined) throw new Error("the code is not accepted");
  return { code: codeRegion(input, { platform }), certificate, platform };
}

export function runPaged(regions: Regions, options: Partial<SessionOptions> = {}): Outcome {
  return runSession(regions, { ram: DEVICE_RAM, resident: [], ...options });
}

export function runResident(regions: Regions, options: Partial<SessionOptions> = {}): Outcome {
  return runPaged(regions, { resident: ALL_REGIONS, ...options });
}

/** "accepted" if there is a receipt, or else the name of the first fault. */
export function resultOf({ receipt, faults: [first] }: Outcome): string {
  if (receipt) return "accepted";
  return first ? faultName(first.code) : "refused without a fault";
}

/** A module as the build wrote it for devices. */
export function wasmFile(name: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(readFileSync(new URL(`../../../dist/wasm/${name}`, import.meta.url)));
}
