// The commands that prove. They load the prover late, so that other commands start no slower for it.
import type { Command } from "commander";
import { readInputFile } from "../node/files.js";
import type { Policy } from "../policy/policy.js";
import { formatReport } from "../report/text.js";
import { type Flags, requestFrom, wholeNumber } from "./options.js";
import { EXIT_CODES, print } from "./output.js";
import { finishReport } from "./reports.js";

export function withPolicyFlag(command: Command): Command {
  return command.option("--policy <file>", "the resource policy");
}

export function withProofFlags(command: Command): Command {
  return withPolicyFlag(command).option(
    "--seconds <n>",
    "the time limit for proving one method (default: 20)",
    wholeNumber,
  );
}

export async function readPolicy(path: string): Promise<Policy> {
  const { parsePolicy } = await import("../policy/parse.js");
  return parsePolicy(readInputFile(path), path);
}

/** The prover, and the options that `--policy` adds; undefined without that flag. */
export async function provingFrom({ policy, seconds }: Flags) {
  if (policy === undefined) return undefined;
  return { options: { policy: await readPolicy(policy), seconds }, ...(await import("../prove/operations.js")) };
}

export async function boundsCommand(paths: string[], flags: Flags & { method?: string }): Promise<void> {
  const { bounds, formatBounds } = await import("../prove/index.js");
  const policy = flags.policy === undefined ? undefined : await readPolicy(flags.policy);
  const [input, options] = requestFrom(paths, flags);
  const found = await bounds(input, { ...options, policy, seconds: flags.seconds, method: flags.method });
  const report = await finishReport(paths, flags, found, { input, options });
  print(flags.json, report, () => (report.verdict === "accepted" ? formatBounds(report) : formatReport(report)));
  process.exitCode = EXIT_CODES[report.verdict];
}
