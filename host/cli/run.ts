// The `run` command.
import type { Command } from "commander";
import { InputError } from "../errors.js";
import { readInputFile } from "../node/files.js";
import { parsePolicy } from "../policy/parse.js";
import type { Stream } from "../run/machine.js";
import { run } from "../run/run.js";
import { formatRun, printableOutput } from "../run/text.js";
import { type Flags, requestFrom } from "./options.js";
import { clearProgress, EXIT_CODES, print } from "./output.js";

type RunFlags = Flags & { entry: string; policy?: string };

export function withRunFlags(command: Command): Command {
  return command
    .requiredOption("--entry <class.method>", "the method to run, with its descriptor if it is overloaded")
    .option("--policy <file>", "the resource policy");
}

/** The parser puts the words after `--` at the end of the inputs. */
function splitOperands(operands: readonly string[]): { paths: string[]; words: string[] } {
  const separator = process.argv.indexOf("--");
  const inputs = operands.length - (separator < 0 ? 0 : process.argv.length - separator - 1);
  if (inputs <= 0) throw new InputError("the input must come before --");
  return { paths: operands.slice(0, inputs), words: operands.slice(inputs) };
}

export function runCommand(operands: string[], flags: RunFlags): void {
  const { paths, words } = splitOperands(operands);
  const policy = flags.policy === undefined ? undefined : parsePolicy(readInputFile(flags.policy), flags.policy);
  let isLineOpen = false;
  const write = (stream: Stream, text: string) => {
    clearProgress();
    if (stream === "out" && text !== "") isLineOpen = !text.endsWith("\n");
    (stream === "out" ? process.stdout : process.stderr).write(printableOutput(text));
  };
  const onOutput = flags.json ? undefined : write;
  const [input, options] = requestFrom(paths, flags);
  const report = run(input, { ...options, entry: flags.entry, words, policy, onOutput });
  print(flags.json, report, () => (isLineOpen ? "\n" : "") + formatRun(report));
  process.exitCode = EXIT_CODES[report.verdict];
}
