// Where the meter must charge what a proof does.
import { describe, expect, it } from "vitest";
import { constructorOf, make, program, runSource } from "./support.js";

describe("a narrow argument", () => {
  const SMS = '[resource.sms]\nconsume = [{ method = "T.send", amount = "arg0" }]';
  const sends = (value: number, type: string, callee: string) =>
    program("()V", `ldc ${value} | invokestatic T.send(${type})V | return | .method static ${callee}`);

  it.each([
    ["C", -1, 65535],
    ["B", -255, 1],
    ["S", 65538, 2],
  ])("of type %s reaches a native method, and is charged, cut down", (type, given, wanted) => {
    const seen: number[] = [];
    const bindings = { "T.send": (units: number) => void seen.push(units) };
    expect(runSource(sends(given, type, `native send(${type})V`), SMS, { bindings }).used.sms).toBe(wanted);
    expect(seen).toEqual([wanted]);
  });

  it("is charged whole to a method with bytecode, which sees it whole", () => {
    expect(runSource(sends(65538, "S", "send(S)V | return"), SMS).used.sms).toBe(65538);
  });
});

describe("a platform method with a stated cost", () => {
  const VALUE_OF = "java/lang/String.valueOf(Ljava/lang/Object;)Ljava/lang/String;";
  const policy = `[[platform]]\nmethod = "${VALUE_OF}"
    [[platform]]\nmethod = "java/lang/Object.hashCode"\ninstructions = 100
    [resource.sms]\nconsume = [{ method = "T.hashCode" }]`;
  const prints = (name: string) =>
    program(
      "()V",
      `${make(name)} | invokestatic ${VALUE_OF} | return | ${constructorOf()} | .method public native hashCode()I`,
    );

  it("may not call a method that consumes, as no proof counts that", () => {
    const { stop, used } = runSource(prints("T"), policy);
    expect(stop).toMatchObject({ code: "wrong-cost", message: expect.stringContaining("T.hashCode()I") });
    expect(used.sms).toBe(0);
  });

  it("covers a call whose receiver the rule is not for", () => {
    expect(runSource(prints("java/lang/Object"), policy).used).toMatchObject({ instructions: 5, sms: 0 });
  });
});

it("a rule finds a static method of the platform past an interface's method of that name", () => {
  const source = `${program("()V", "invokestatic C.interrupted()Z | return")}
    .class public C | .super java/lang/Thread | .implements I
    .interface public I | .method public static interrupted()Z | iconst_0 | ireturn`;
  const policy = '[resource.sms]\nconsume = [{ method = "C.interrupted" }]';
  expect(runSource(source, policy, { bindings: { "java/lang/Thread.interrupted": () => false } }).used.sms).toBe(1);
});

describe("a search that may take quadratic time is stopped", () => {
  const STRING = "Ljava/lang/String;";
  const SEQUENCE = "Ljava/lang/CharSequence;";
  const repeated = (count: number) => `ldc "a" | ldc ${count} | invokevirtual java/lang/String.repeat(I)${STRING}`;
  const [text, sought] = [repeated(2 ** 20), repeated(2 ** 19)];

  it.each([
    ["indexOf", `${text} | ${sought} | invokevirtual java/lang/String.indexOf(${STRING})I`],
    ["lastIndexOf", `${text} | ${sought} | invokevirtual java/lang/String.lastIndexOf(${STRING})I`],
    ["contains", `${text} | ${sought} | invokevirtual java/lang/String.contains(${SEQUENCE})Z`],
    ["replace", `${text} | ${sought} | dup | invokevirtual java/lang/String.replace(${SEQUENCE}${SEQUENCE})${STRING}`],
    [
      "a builder's indexOf",
      `new java/lang/StringBuilder | dup | ${text} | invokespecial java/lang/StringBuilder.<init>(${STRING})V
      ${sought} | invokevirtual java/lang/StringBuilder.indexOf(${STRING})I`,
    ],
  ])("in %s", (_name, code) => {
    expect(runSource(program("()V", `${code} | return`)).stop?.code).toBe("interpreter-limit");
  });
});

it("the message of a VM's exception counts as host memory once the applet has it", () => {
  const source = program(
    "()V",
    `ldc "x" | ldc ${2 ** 22} | invokevirtual java/lang/String.repeat(I)Ljava/lang/String; | astore_0
    top: aload_0 | invokestatic java/lang/Integer.parseInt(Ljava/lang/String;)I | return
    caught: invokevirtual java/lang/Throwable.getMessage()Ljava/lang/String; | pop | goto top
    .catch java/lang/Throwable from top to caught using caught`,
  );
  expect(runSource(source).stop?.message).toContain("host memory");
});
