// The `repair` command. It loads its modules late, so that other commands start no slower for them.
import type { Command } from "commander";
import { InputError } from "../errors.js";
import { openClassPath } from "../node/files.js";
import { loadPlatform } from "../node/platforms.js";
import { formatRepair } from "../repair/text.js";
import { type Flags, withInputFlags } from "./options.js";
import { EXIT_CODES, keepReportOutOf, print, terminalProgress } from "./output.js";
import { requireNoInput } from "./reports.js";

async function repairCommand(path: string, flags: Flags & { output: string }): Promise<void> {
  const { repairPath } = await import("../node/repair.js");
  const { output, classpath, release } = flags;
  if (flags.exports) throw new InputError("--exports goes with CAP files, which have no frames to repair");
  requireNoInput(output, [...(classpath ?? []), flags.platform]);
  keepReportOutOf(output);
  const report = repairPath(path, output, {
    platform: loadPlatform(flags.platform),
    classpath: classpath && openClassPath(classpath),
    release,
    onProgress: terminalProgress(),
  });
  print(flags.json, report, () => formatRepair(report, output));
  process.exitCode = EXIT_CODES[report.verdict];
}

export function addRepairCommand(pinhole: Command): void {
  withInputFlags(pinhole.command("repair"))
    .description("rewrite classes with correct StackMapTable frames")
    .argument("<input>", "a class file, folder, JAR or jmod")
    .requiredOption("-o, --output <output>", "the repaired copy to write")
    .action(repairCommand);
}
