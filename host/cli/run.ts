// The `run` command.
import type { Command } from "commander";
import { InputError } from "../errors.js";
import { needsProof } from "../policy/policy.js";
import type { Stream } from "../run/machine.js";
import { type Flags, requestFrom } from "./options.js";
import { clearProgress, EXIT_CODES, print } from "./output.js";
import { readPolicy, withProofFlags } from "./proofs.js";
import { finishReport } from "./reports.js";

type RunFlags = Flags & { entry: string; prove?: boolean };

export function withRunFlags(command: Command): Command {
  return withProofFlags(command)
    .requiredOption("--entry <class.method>", "the method to run, with its descriptor if it is overloaded")
    .option("--prove", "infer and check bounds first, reserve what is proved, and meter the rest");
}

/** The parser puts the words after `--` at the end of the inputs. */
function splitOperands(operands: readonly string[]): { paths: string[]; words: string[] } {
  const separator = process.argv.indexOf("--");
  const inputs = operands.length - (separator < 0 ? 0 : process.argv.length - separator - 1);
  if (inputs <= 0) throw new InputError("the input must come before --");
  return { paths: operands.slice(0, inputs), words: operands.slice(inputs) };
}

export async function runCommand(operands: string[], flags: RunFlags): Promise<void> {
  const { paths, words } = splitOperands(operands);
  const policy = flags.policy === undefined ? undefined : await readPolicy(flags.policy);
  const { run } = await import("../run/run.js");
  const { formatRun, printableOutput } = await import("../run/text.js");
  let isLineOpen = false;
  const write = (stream: Stream, text: string) => {
    clearProgress();
    if (stream === "out" && text !== "") isLineOpen = !text.endsWith("\n");
    (stream === "out" ? process.stdout : process.stderr).write(printableOutput(text));
  };
  const onOutput = flags.json ? undefined : write;
  const [input, options] = requestFrom(paths, flags);
  const request = { ...options, entry: flags.entry, words, policy, onOutput };
  const needsProofs = flags.prove || policy?.limits.some(needsProof);
  const ran = needsProofs
    ? await (await import("../prove/index.js")).runWithProofs(input, {
        ...request,
        bounds: flags.prove ?? false,
        seconds: flags.seconds,
      })
    : run(input, request);
  const report = await finishReport(paths, flags, ran, { input, options });
  print(flags.json, report, () => (isLineOpen ? "\n" : "") + formatRun(report));
  process.exitCode = EXIT_CODES[report.verdict];
}
