// The programs that the emulated card needs, and the Debian packages that have them.
import { execFile } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { DeviceError } from "../../card/link.js";

const PACKAGES = {
  wasm2c: "wabt",
  "arm-none-eabi-gcc": "gcc-arm-none-eabi",
  "qemu-system-arm": "qemu-system-arm",
} as const;

export type Tool = keyof typeof PACKAGES;

function isOnPath(tool: Tool): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, tool), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

export function missingPackages(what: string, packages: readonly string[]): DeviceError {
  return new DeviceError(`the emulated card needs ${what}. On Debian: apt-get install ${packages.join(" ")}`);
}

export function requireTools(tools: readonly Tool[]): void {
  const missing = tools.filter((tool) => !isOnPath(tool));
  if (missing.length === 0) return;
  const packages = missing.map((tool) => PACKAGES[tool]);
  // The compiler's package only recommends its C library.
  throw missingPackages(missing.join(", "), missing.includes("arm-none-eabi-gcc") ? [...packages, NEWLIB] : packages);
}

export const NEWLIB = "libnewlib-arm-none-eabi";

/** Returns the tool's standard output. */
export async function runTool(tool: Tool, args: readonly string[], cwd?: string): Promise<string> {
  try {
    return (await promisify(execFile)(tool, args, { cwd })).stdout.trim();
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new DeviceError(`${tool} failed to build the firmware: ${stderr?.trim().slice(0, 1000) || message}`);
  }
}
