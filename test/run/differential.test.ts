import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Op } from "../../assembly/format/opcodes.js";
import { ClassFile } from "../../host/classfile/class-file.js";
import { decodeAll } from "../../host/classfile/instructions.js";
import type { Input } from "../../host/index.js";
import { bundledPlatform, loadInputs } from "../../host/node/index.js";
import { run } from "../../host/run/index.js";
import { describeWith } from "../support/environment.js";
import { RARE_CLASSES, RARE_ENTRIES } from "./assembled.js";
import { JVM_REQUIREMENTS, observed, runOnJvm } from "./jvm.js";
import { compilePrograms, PROGRAM_ENTRIES } from "./programs.js";

const ENTRIES = [...PROGRAM_ENTRIES, ...RARE_ENTRIES];

describeWith(JVM_REQUIREMENTS, "the interpreter beside a JVM", () => {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-run-"));
  const path = join(folder, "classes");
  let input: Input;
  let expected: ReturnType<typeof runOnJvm>;

  beforeAll(() => {
    compilePrograms(path);
    for (const { path: name, bytes } of RARE_CLASSES) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), bytes);
    }
    input = loadInputs([path]);
    const jobs = ENTRIES.map((entry) => ({ path, entry }));
    expected = runOnJvm(jobs, 1e8, folder);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it.each(ENTRIES)("%s has the same output, ending and count", (entry) => {
    const report = run(input, { platform: bundledPlatform(), entry, hotLaps: 2 });
    expect(report.units.flatMap(({ faults }) => faults)).toEqual([]);
    expect(expected[ENTRIES.indexOf(entry)]).toMatchObject(observed(report));
  });

  it("has started every opcode", () => {
    const started = new Set(expected.flatMap((result) => result.started));
    const missing = new Set(Object.values(Op).filter((op) => typeof op === "number"));
    for (const file of input.classes.map(({ bytes }) => new ClassFile(bytes))) {
      for (const method of file.methods) {
        const code = file.code(method);
        for (const [index, { pc }] of (code ? decodeAll(file, code) : []).entries()) {
          if (started.has(`${file.name}.${file.signature(method)}@${index}`))
            missing.delete(file.bytes[code.start + pc]);
        }
      }
    }
    expect([...missing].map((op) => Op[op])).toEqual([]);
  });
});
