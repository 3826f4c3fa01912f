// The options that commands share, and what they stand for.

import { delimiter } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { buildCapPlatform } from "../cap/build-platform.js";
import { InputError } from "../errors.js";
import type { DeviceName } from "../node/device/name.js";
import { loadExports } from "../node/exports.js";
import { loadInputs, openClassPath } from "../node/files.js";
import { loadPlatform } from "../node/platforms.js";
import type { CheckOptions, Input, RegionName } from "../operations.js";
import type { Platform } from "../platform/image.js";
import { terminalProgress } from "./output.js";

export interface Flags {
  readonly classpath?: string[];
  readonly platform?: string;
  readonly exports?: string[];
  readonly release?: number;
  readonly ram?: number;
  readonly fuel?: number;
  readonly resident?: RegionName[];
  readonly swap?: boolean;
  readonly device?: DeviceName;
  /** In seconds. */
  readonly timeout?: number;
  readonly json?: boolean;
  readonly policy?: string;
  /** The time limit for proving one method. */
  readonly seconds?: number;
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

function addPaths(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(delimiter)];
}

export function withExportsFlag(command: Command): Command {
  return command.option("--exports <dir>", "Java Card export files, searched recursively and in JARs", addPaths);
}

export function withInputFlags(command: Command): Command {
  return withExportsFlag(withJsonFlag(command))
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

/** With `--exports`, or for CAP files, the platform is made of export files. */
export function platformFrom(
  { platform, exports }: Flags,
  isForPackages = false,
): { platform: Platform; notes: readonly string[] } {
  if (platform !== undefined && exports !== undefined) throw new InputError("give --platform or --exports, not both");
  if (exports === undefined && (platform !== undefined || !isForPackages))
    return { platform: loadPlatform(platform), notes: [] };
  const { files, notes } = loadExports(exports ?? []);
  const built = buildCapPlatform(files);
  return { platform: built.platform, notes: [...notes, ...built.notes] };
}

/** The input and the options that a command line stands for. */
export function requestFrom(paths: readonly string[], flags: Flags): [Input, CheckOptions] {
  const { classpath, release, ram, fuel, resident, swap } = flags;
  const loaded = loadInputs(paths);
  const hasPackages = loaded.packages !== undefined;
  if (flags.exports && !hasPackages) throw new InputError("--exports goes with CAP files, and the input holds none");
  const { platform, notes } = platformFrom(flags, hasPackages);
  return [
    { ...loaded, notes: [...loaded.notes, ...notes], classpath: classpath && openClassPath(classpath) },
    { platform, release, ram, fuel, resident, swap, onProgress: terminalProgress() },
  ];
}
