import { bundledPlatform } from "../../host/node/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { type RunOptions, type RunReport, run } from "../../host/run/index.js";
import { assemble } from "../support/assembler/index.js";

export const platform = bundledPlatform();

export const constructorOf = (parent = "java/lang/Object") =>
  `.method public <init>()V | aload_0 | invokespecial ${parent}.<init>()V | return`;
export const make = (name: string) => `new ${name} | dup | invokespecial ${name}.<init>()V`;

/** The class T, at a version that needs no frames, with the static method `m`. More may follow the code. */
export const program = (descriptor: string, code: string) =>
  `.class public T | .version 49 | .method static m${descriptor}\n${code}`;

/** Runs `T.m`. */
export function runSource(source: string, policy = "", options: Partial<RunOptions> = {}): RunReport {
  return run({ classes: assemble(source) }, { platform, entry: "T.m", policy: parsePolicy(policy), ...options });
}

export const limit = (amounts: string) => `[[limit]]\nentry = "T.m"\n${amounts}\n`;

export const faultsOf = ({ units }: RunReport) =>
  units.flatMap(({ faults }) => faults.map(({ code, message }) => `${code}: ${message}`));
