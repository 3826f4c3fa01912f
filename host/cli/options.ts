// The options that commands share, and what they stand for.
import { delimiter } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { DeviceName } from "../node/device/name.js";
import { loadInputs, openClassPath } from "../node/files.js";
import { loadPlatform } from "../node/platforms.js";
import type { CheckOptions, Input, RegionName } from "../operations.js";
import { terminalProgress } from "./output.js";

export interface Flags {
  readonly classpath?: string[];
  readonly platform?: string;
  readonly release?: number;
  readonly ram?: number;
  readonly fuel?: number;
  readonly resident?: RegionName[];
  readonly swap?: boolean;
  readonly device?: DeviceName;
  /** In seconds. */
  readonly timeout?: number;
  readonly json?: boolean;
}

const REGION_NAMES: readonly RegionName[] = ["code", "certificate", "platform"];

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function byteCount(text: string): number {
  const match = /^(\d+)(k|kib|m|mib)?$/i.exec(text);
  if (!match) throw new InvalidArgumentError("It must be a number of bytes, such as 2048 or 64K.");
  return Number(match[1]) * (match[2] === undefined ? 1 : /^k/i.test(match[2]) ? 1 << 10 : 1 << 20);
}

function regionList(text: string): RegionName[] {
  if (text === "all" || text === "none") return text === "all" ? [...REGION_NAMES] : [];
  return text.split(",").map((word) => {
    const region = REGION_NAMES.find((name) => name === word);
    if (region === undefined)
      throw new InvalidArgumentError(`The regions are ${REGION_NAMES.join(", ")}; or all, or none.`);
    return region;
  });
}

export function withJsonFlag(command: Command): Command {
  return command.option("--json", "print one JSON document");
}

export function withInputFlags(command: Command): Command {
  const addPaths = (text: string, earlier: string[] = []) => [...earlier, ...text.split(delimiter)];
  return withJsonFlag(command)
    .option(`--classpath <a${delimiter}b>`, "classes that the input may use and that are not judged", addPaths)
    .option("--platform <image>", 'the device\'s classes, or "none" (default: the bundled Java SE image)')
    .option("--release <n>", "take a multi-release JAR as Java n does", wholeNumber);
}

export function withCheckerFlags(command: Command, defaultRam: string): Command {
  return withInputFlags(command)
    .option("--ram <bytes>", `all the linear memory the checker may touch (default: ${defaultRam})`, byteCount)
    .option("--fuel <n>", "the checker's limit on work for each class", wholeNumber);
}

export function withPagingFlags(command: Command): Command {
  return command
    .option("--resident <regions>", "read directly, not paged: any of code,certificate,platform; or all", regionList)
    .option("--no-swap", "do not swap out frames that are wider than the arena");
}

export function inputFrom(paths: readonly string[], { classpath }: Flags): Input {
  const loaded = loadInputs(paths);
  return { ...loaded, classpath: classpath && openClassPath(classpath) };
}

export function optionsFrom({ platform, release, ram, fuel, resident, swap }: Flags): CheckOptions {
  return { platform: loadPlatform(platform), release, ram, fuel, resident, swap, onProgress: terminalProgress() };
}
