#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../errors.js";
import { packageFile } from "../node/platforms.js";
import { printable } from "../report/text.js";
import { certifyCommand, checkCommand, inspectCommand, platformCommand, verifyCommand } from "./commands.js";
import { cardCommand, withCardFlags, withDeviceFlags } from "./devices.js";
import { withCheckerFlags, withInputFlags, withJsonFlag, withPagingFlags } from "./options.js";
import { clearProgress, EXIT_CODES, print } from "./output.js";
import { boundsCommand, withPolicyFlag, withProofFlags } from "./proofs.js";
import { addRepairCommand } from "./repair.js";
import { withReportFlags } from "./reports.js";
import { runCommand, withRunFlags } from "./run.js";

const INPUTS = "class files, folders, JARs, jmods or CAP files";
const REPORTING = ["verify", "check", "bounds", "run"];

function commandLine(): Command {
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };
  const pinhole = new Command("pinhole")
    .description("Verifies Java bytecode with a checker that runs in 2 KiB of RAM.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText("after", "\nExit codes: 0 accepted, 1 rejected, 2 wrong usage or unreadable input, 3 undecided.");

  withDeviceFlags(withPagingFlags(withCheckerFlags(withProofFlags(pinhole.command("verify")), "roomy")))
    .description("certify in memory and check: the one-step answer")
    .argument("<input...>", INPUTS)
    .action(verifyCommand);
  withCheckerFlags(withProofFlags(pinhole.command("certify")), "2048")
    .description("write a certificate")
    .argument("<input...>", INPUTS)
    .requiredOption("-o, --output <cert>", "the certificate to write")
    .option("--full", "keep every frame")
    .option("--force", "write the best attempt for bad code too, with every frame")
    .action(certifyCommand);
  withDeviceFlags(withPagingFlags(withCheckerFlags(withPolicyFlag(pinhole.command("check")), "2048")))
    .description("run the checker alone, as a device does")
    .argument("<input...>", INPUTS)
    .requiredOption("--cert <cert>", "the certificate")
    .action(checkCommand);
  withJsonFlag(pinhole.command("platform"))
    .description("build a platform image and print its root")
    .argument("<input...>", `${INPUTS}, a JDK's home or export files`)
    .requiredOption("-o, --output <image>", "the image to write")
    .action(platformCommand);
  withInputFlags(pinhole.command("inspect"))
    .description("show a certificate, an image or code, with frames beside the instructions")
    .argument("<file>", "a certificate, a platform image or code")
    .option("--cert <cert>", "for code: show this certificate's frames")
    .option("--class <name>", "show only this class, such as demo/Purse")
    .action(inspectCommand);
  withCheckerFlags(withProofFlags(pinhole.command("bounds")), "roomy")
    .description("print each method's proved bounds, or why it has none")
    .argument("<input...>", INPUTS)
    .option("--method <class.method>", "only this method")
    .action(boundsCommand);
  withRunFlags(withPagingFlags(withCheckerFlags(pinhole.command("run"), "roomy")))
    .description("check, then run an entry point under the meter")
    .usage("[options] <input...> --entry <class.method> [-- <argument...>]")
    .argument("<input...>", `${INPUTS}; after --, the entry's arguments as JSON`)
    .action(runCommand);
  withCardFlags(withPolicyFlag(pinhole.command("card")))
    .description("serve a simulated card to PC/SC")
    .action(cardCommand);
  addRepairCommand(pinhole);
  for (const command of pinhole.commands) if (REPORTING.includes(command.name())) withReportFlags(command);
  return pinhole;
}

function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof CommanderError) return error.message.replace(/^error: /, "").replace("\n(Did you", " (Did you");
  return `internal error, which is a bug in Pinhole: ${error instanceof Error ? error.message : String(error)}`;
}

/** Read from the words themselves, as the error may be that they cannot be parsed. */
function wantsJson(): boolean {
  return process.argv.find((word) => word === "--json" || word === "--") === "--json";
}

function fail(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  clearProgress();
  const isHelp = error instanceof CommanderError && error.code === "commander.help";
  const message = isHelp ? "a command is needed" : messageOf(error);
  // Without a command, the help has been printed.
  if (!isHelp) process.stderr.write(`pinhole: ${printable(message)}\n`);
  if (wantsJson()) print(true, { error: message }, String);
  process.exitCode = EXIT_CODES.error;
}

// A reader such as `head` may close the pipe early; the exit code still gives the verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = EXIT_CODES.error;
});
void commandLine().parseAsync().catch(fail);
