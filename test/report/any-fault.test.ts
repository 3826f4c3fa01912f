// A card can send any numbers with a fault, and each must still be put in words.
import { describe, expect, it } from "vitest";
import { Fault } from "../../assembly/format/faults.js";
import type { RawFault } from "../../host/check/instance.js";
import { ClassFile } from "../../host/classfile/class-file.js";
import { formatReport, type Input, type Options } from "../../host/index.js";
import { driverFor } from "../../host/jobs/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { WALLET } from "../cap/support/example.js";
import * as cap from "../cap/support/run.js";
import { assemble } from "../support/assembler/index.js";
import { Random } from "../support/mutate/random.js";

const ROUNDS = 400;
const CODES = Object.values(Fault).filter((code): code is Fault => typeof code === "number");
const EDGES = [0, 1, -1, 99, 0xffff, 2 ** 30, 2 ** 31 - 1, -(2 ** 31)];

const [SAMPLE = expect.unreachable()] = assemble(`.class public T | .field static x:I
  .method static m(I)V | iload_0 | ldc 70000 | getstatic T.x:I | invokestatic T.m(I)V | pop2 | return`);
const sample = new ClassFile(SAMPLE.bytes);
const MEMBERS = [...sample.fields, ...sample.methods].map(({ offset }) => offset);
const cutTo = (length: number): Input => ({ classes: [{ ...SAMPLE, bytes: SAMPLE.bytes.slice(0, length) }] });
const options = { platform: bundledPlatform() };

const SUBJECTS: readonly (readonly [string, Input, Options])[] = [
  ["a class", { classes: [SAMPLE] }, options],
  ["a class that ends with its pool", cutTo(sample.pool.end ?? 0), options],
  ["a class that ends in its code", cutTo(SAMPLE.bytes.length - 10), options],
  ["an empty file", cutTo(0), options],
  ["a package", cap.inputOf(cap.assemble(WALLET)), { platform: cap.platform }],
];

function someFault(code: Fault, random: Random): RawFault {
  const below = (limit: number) => random.below(limit);
  const number = () => random.pick([random.pick(EDGES), below(16), below(512), (below(65536) << 16) | below(65536)]);
  const [unit, member] = [random.pick([0, 0, -1, number()]), random.pick([...MEMBERS, number(), number()])];
  return {
    code,
    unit,
    member,
    pc: random.pick([below(12), number()]),
    expected: number(),
    found: number(),
    detail: number(),
  };
}

describe("a fault with any numbers", () => {
  it.each(SUBJECTS)("is explained for %s", (_what, input, given) => {
    const task = driverFor(input, given).task(input, given);
    const { written, outcome } = task.draft();
    const random = new Random(1);
    const failures = new Map<string, string>();
    for (const code of CODES) {
      for (let round = 0; round < ROUNDS; round++) {
        const fault = someFault(code, random);
        try {
          const report = task.report(written.bytes, { ...outcome, faults: [fault], receipt: undefined });
          const text = formatReport(report);
          const isExplained = report.units[0]?.faults[0]?.message && !/undefined|NaN/.test(text);
          if (report.verdict === "accepted" || !isExplained) failures.set(Fault[code], text);
        } catch (error) {
          failures.set(Fault[code], String(error));
        }
      }
    }
    expect([...failures]).toEqual([]);
  });
});
