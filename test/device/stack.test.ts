// A high-water mark speaks for the inputs that were tried. Nothing recurses, so the machine code bounds all others.
import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { buildFirmware } from "../../host/node/index.js";
import { describeWith } from "../support/environment.js";
import { FIRMWARE_TOOLS } from "./support.js";

const RAM_START = 0x2000_0000;

interface Routine {
  readonly frame: number;
  readonly callees: readonly string[];
}

function readRoutines(disassembly: string): Map<string, Routine> {
  const routines = new Map<string, Routine>();
  for (const body of disassembly.split(/^(?=[0-9a-f]{8} <)/m).slice(1)) {
    const name = /<(.+)>:/.exec(body)?.[1] as string;
    const all = (pattern: RegExp) => [...body.matchAll(pattern)].map((match) => match[1] as string);
    expect(body, `${name} hides a call or a frame`).not.toMatch(/\t(blx\t|add\tsp, r)/);
    const pushed = all(/\tpush\t\{(.*)\}/g).map((registers) => 4 * registers.split(",").length);
    const reserved = all(/\tsub\tsp, #(\d+)/g).map(Number);
    const callees = all(/\tb[a-z.]*\t[0-9a-f]+ <([^+>]+)/g).filter((callee) => callee !== name);
    routines.set(name, { frame: [...pushed, ...reserved].reduce((a, b) => a + b, 0), callees });
  }
  return routines;
}

function deepestStack(routines: ReadonlyMap<string, Routine>, root: string): number {
  const known = new Map<string, number>();
  const depthOf = (name: string): number => {
    const { frame, callees } = routines.get(name) as Routine;
    const depth = known.get(name) ?? frame + Math.max(0, ...callees.map(depthOf));
    known.set(name, depth);
    return depth;
  };
  return depthOf(root);
}

describeWith(FIRMWARE_TOOLS, "the firmware's stack", () => {
  it("has room for the deepest chain of calls", async () => {
    const firmware = await buildFirmware();
    const dump = (flag: string) =>
      execFileSync("arm-none-eabi-objdump", [flag, firmware], { encoding: "utf8", maxBuffer: 1 << 26 });
    const room = Number.parseInt(/^(\w+) .* stack_top$/m.exec(dump("--syms"))?.[1] ?? "", 16) - RAM_START;
    const deepest = deepestStack(readRoutines(dump("--disassemble")), "start");
    expect(deepest).toBeGreaterThan(512);
    expect(deepest).toBeLessThanOrEqual(room);
  });
});
