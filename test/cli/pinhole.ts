/** Runs the built command line as a user does, in a folder of the test's own. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Report } from "../../host/index.js";
import { temporaryFolder } from "../load/fixtures.js";
import { assemble } from "../support/assembler/index.js";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
export const EXAMPLES = fileURLToPath(new URL("../../examples/classes", import.meta.url));

/** The bytes of one assembled class. */
export const classOf = (source: string) => assemble(source)[0]?.bytes as Uint8Array;

export const GOOD = classOf(
  ".class public Good | .method static spin(I)V | top: .frame same | iload_0 | ifgt top | return",
);
export const BAD = classOf(`.class public demo/Purse | .source Purse.java | .field balance:S
  .method debit(S)V | .line 30 | ${"nop | ".repeat(10)} .line 31
  aload_0 | iload_1 | getfield demo/Purse.balance:S | return`);
export const CHILD = classOf(".class public Child | .super Base");
export const BASE = classOf(".class public Base");

export function workspace(files: Record<string, Uint8Array | string> = {}) {
  const folder = temporaryFolder(files);
  const run = (...args: string[]) => {
    const options = { cwd: folder, encoding: "utf8", timeout: 60_000 } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], options);
    return { status, stdout, stderr };
  };
  return {
    folder,
    run,
    /** Throws unless standard output is exactly one JSON document. */
    json<T = Report>(...args: string[]): T & { status: number | null } {
      const { status, stdout } = run(...args, "--json");
      return { ...JSON.parse(stdout), status };
    },
    read: (name: string) => new Uint8Array(readFileSync(join(folder, name))),
    write: (name: string, bytes: Uint8Array) => writeFileSync(join(folder, name), bytes),
    has: (name: string) => existsSync(join(folder, name)),
    names: () => readdirSync(folder).sort(),
  };
}

export const verdictsOf = ({ units }: Report) =>
  Object.fromEntries(units.map(({ name, verdict, faults }) => [name, faults[0]?.code ?? verdict]));
