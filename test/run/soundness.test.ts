import { describe, expect, it } from "vitest";
import { ClassFile } from "../../host/classfile/class-file.js";
import { memberId } from "../../host/classfile/descriptors.js";
import { budgetsFor, Meter } from "../../host/meter/index.js";
import { ClassView, DEFAULT_POLICY } from "../../host/policy/index.js";
import type { Method, Task } from "../../host/run/classes.js";
import { Devices } from "../../host/run/devices.js";
import { TypeFault } from "../../host/run/index.js";
import { Linker } from "../../host/run/link.js";
import { Machine } from "../../host/run/machine.js";
import { Thread } from "../../host/run/thread.js";
import { assemble } from "../support/assembler/index.js";
import { runMutants, SUBJECTS } from "./mutants.js";
import { constructorOf, make, platform, program, runSource } from "./support.js";

it("no accepted mutant raises a type fault", () => {
  expect(runMutants(SUBJECTS, 1, 150).failures).toEqual([]);
});

/** Goes round the checker, which `run` cannot be made to do. */
function runUnchecked(source: string, hotLaps: number): void {
  const files = assemble(source).map(({ bytes }) => new ClassFile(bytes));
  const classes = new ClassView(files, platform);
  const machine = new Machine({ platform, accepted: (name) => classes.file(name) }, DEFAULT_POLICY.cost, () => {});
  const method = machine.loader.load("T").methods.get(memberId("m", "()V")) as Method;
  const linker = new Linker(machine, DEFAULT_POLICY, classes, new Devices(machine, DEFAULT_POLICY, classes, {}), {
    method,
  });
  linker.reach(method);
  linker.finish();
  function* start(): Task {
    return yield [method];
  }
  new Thread(machine, new Meter(budgetsFor(DEFAULT_POLICY, [], () => 0)), hotLaps).complete(start());
}

describe.each([0, Infinity])("with loops translated after %d laps, the tags catch", (hotLaps) => {
  it.each([
    ["an int used as a float", "iconst_0 | fneg | pop"],
    ["an int used as a reference", "iconst_0 | arraylength | pop"],
    ["a stack underflow", "iconst_0 | istore_0 | iconst_0 | iadd | pop"],
    ["a stack overflow", ".limit stack 1 | iconst_0 | iconst_0 | pop | pop"],
    ["half of a long", "lconst_0 | swap | pop2"],
    ["a broken long local", "lconst_0 | lstore_0 | iconst_0 | istore_1 | lload_0 | pop2"],
    ["an unset local", "iload_2 | istore_2"],
    ["the wrong kind of array", "iconst_1 | newarray byte | iconst_0 | iaload | istore_0"],
    ["a field of another class", 'ldc "x" | getfield T.x:I | istore_0'],
    ["a method of another class", `${make("T")} | invokevirtual java/lang/String.length()I | pop`],
    ["an uninitialised object", "new T | getfield T.x:I | pop"],
    ["a wrong argument", `${make("T")} | invokestatic java/lang/Integer.parseInt(Ljava/lang/String;)I | pop`],
    ["a wrong result", "iconst_0 | ireturn"],
    ["a thrown String", 'ldc "x" | athrow'],
    ["a forged return address", "iconst_0 | istore_0 | ret 0"],
  ])("%s", (_, code) => {
    const source = program("()V", `goto end | top: ${code} | end: goto top | .field x:I | ${constructorOf()}`);
    expect(() => runUnchecked(source, hotLaps)).toThrow(TypeFault);
    expect(runSource(source)).toMatchObject({ verdict: "rejected", outcome: "refused" });
  });
});
