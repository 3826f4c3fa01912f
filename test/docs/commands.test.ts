// Runs each `sh` block of the manual. A command must exit with 0, unless it ends in `# exits N`.
// Commands that need more than the checkout stand in `text` blocks.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { MAIN } from "../cli/pinhole.js";
import { temporaryFolder } from "../load/fixtures.js";
import { describeWith, onPath } from "../support/environment.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
/** These have run already, or are running this test. */
const OUTER_COMMANDS = /^npm ci && |^npm test$/;

function commandsOf(page: string): string[] {
  const blocks = [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```sh\n(.*?)^```/gms)];
  const lines = blocks.flatMap(([, block]) => block.replaceAll("\\\n", " ").split("\n"));
  return lines.map((line) => line.replace(OUTER_COMMANDS, "")).filter((line) => line !== "");
}

function toolsFor(commands: string[]) {
  const needs = {
    "qemu-system-arm": /--device qemu/,
    "arm-none-eabi-gcc": /--device qemu/,
    wasm2c: /wasm2c|--device qemu/,
    gcc: /^gcc /,
  };
  const needed = Object.entries(needs).filter(([, pattern]) => commands.some((command) => pattern.test(command)));
  return Object.fromEntries(needed.map(([tool]) => [tool, onPath(tool)]));
}

for (const page of PAGES) {
  const commands = commandsOf(page);
  if (commands.length === 0) continue;
  describeWith(toolsFor(commands), page, () => {
    it("shows commands that work, in order", () => {
      const cwd = temporaryFolder({});
      for (const name of ["examples", "dist", "device"]) symlinkSync(join(ROOT, name), join(cwd, name));
      for (const command of commands) {
        const line = command.replaceAll("npx pinhole", `"${process.execPath}" "${MAIN}"`);
        const { status, stderr } = spawnSync(line, { cwd, shell: true, encoding: "utf8" });
        expect(status, `${command}\n${stderr}`).toBe(Number(/# exits (\d)$/.exec(command)?.[1] ?? 0));
      }
    });
  });
}

it("every link between the manual's files leads to one", () => {
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, page, "..", target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});
