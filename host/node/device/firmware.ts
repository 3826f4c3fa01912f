// Builds the Cortex-M0 firmware, or finds it in the user's cache under a hash of everything that goes into it.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { CARD_BUFFER_SIZE } from "../../../assembly/format/card.js";
import { FIRMWARES, type Firmware } from "../../card/jobs.js";
import { DeviceError } from "../../card/link.js";
import { packageFile } from "../platforms.js";
import { missingPackages, NEWLIB, requireTools, runTool, type Tool } from "./tools.js";

const COMPILER = "arm-none-eabi-gcc";
/** Later versions name the functions of a module differently. */
const WASM2C_VERSION = "1.0.32";
const FLAGS = [
  ...["-mcpu=cortex-m0", "-mthumb", "-std=gnu11", "-Os", "-flto", "-g", "-DNDEBUG", "-DPINHOLE_DIRECT"],
  // The arena is bytes to the modules and words to the C around them.
  "-fno-strict-aliasing",
  ...["-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections", `-DPINHOLE_SPARE_SIZE=${CARD_BUFFER_SIZE}`],
];
/** The variables of two checkers do not fit beside the arena in 4 KiB. */
const POLICY_RAM = "-Wl,--defsym=card_ram=5K";

function inPackage(path: string): string {
  return join(dirname(packageFile("package.json")), path);
}

function filesIn(folder: string): string[] {
  const files = readdirSync(inPackage(folder), { withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ name }) => inPackage(join(folder, name))).sort();
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME: home } = process.env;
  return join(home && isAbsolute(home) ? home : join(homedir(), ".cache"), "pinhole");
}

async function requireToolchain(alsoNeeded: readonly Tool[]): Promise<void> {
  requireTools(["wasm2c", COMPILER, ...alsoNeeded]);
  if (!isAbsolute(await runTool(COMPILER, ["-print-file-name=nano.specs"]))) throw missingPackages("newlib", [NEWLIB]);
  const version = await runTool("wasm2c", ["--version"]);
  if (!version.startsWith(WASM2C_VERSION))
    throw new DeviceError(`the firmware needs wasm2c ${WASM2C_VERSION}, from Debian 12's wabt, and not ${version}`);
}

function makeWorkFolder(cache: string): string {
  try {
    mkdirSync(cache, { recursive: true });
    return mkdtempSync(join(cache, "building-"));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new DeviceError(`cannot keep the firmware in ${cache} (${code}); set XDG_CACHE_HOME to a writable folder`);
  }
}

/** Returns the path of the firmware's ELF file. If a tool is missing, the error names those of `alsoNeeded` too. */
export async function buildFirmware(job: Firmware = "class", alsoNeeded: readonly Tool[] = []): Promise<string> {
  const modules = { checker: packageFile(`wasm/${job}-direct.wasm`), card: packageFile("wasm/card.wasm") };
  const sources = ["device", "device/runtime", "device/microbit", "dist/include"].flatMap(filesIn);
  const flags = [...FLAGS, ...(job === "policy" ? [POLICY_RAM] : []), `-DPINHOLE_JOB=${FIRMWARES[job]}`];
  const hash = createHash("sha256").update(flags.join(" "));
  for (const path of [...Object.values(modules), ...sources]) hash.update(readFileSync(path));
  const firmware = join(cacheFolder(), `${job}-${hash.digest("hex").slice(0, 32)}.elf`);
  if (existsSync(firmware)) return firmware;

  await requireToolchain(alsoNeeded);
  const folder = makeWorkFolder(dirname(firmware));
  try {
    for (const [name, path] of Object.entries(modules))
      await runTool("wasm2c", [path, "-n", name, "-o", `${name}.wasm.c`], folder);
    const paths = ["-I.", `-I${inPackage("device/runtime")}`, `-I${inPackage("dist/include")}`];
    const script = `-T${inPackage("device/microbit/microbit.ld")}`;
    const units = sources.filter((path) => path.endsWith(".c"));
    await runTool(COMPILER, [...flags, ...paths, script, ...units, "-o", "firmware.elf"], folder);
    // Another build may run beside this one. Each renames a whole file into place.
    renameSync(join(folder, "firmware.elf"), firmware);
    return firmware;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
