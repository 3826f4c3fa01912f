// Code that runs where the text of a call or a limit does not suggest it. Each is held against the meter, where it can be.
import { describe, expect, it } from "vitest";
import { verifyWithPolicy } from "../../host/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { run } from "../../host/run/index.js";
import { assemble } from "../support/assembler/index.js";
import { constructorOf, findings, inputOf, loop, method, platform } from "./support.js";

const SPIN = "top: goto top | .frame at top";
const FREE_HASH = '[[platform]]\nmethod = "java/lang/Object.hashCode"\nthrows = false';
const make = (name: string) => `new ${name} | dup | invokespecial ${name}.<init>()V`;
const limitOn = (entry: string, amounts = "instructions = 1000") =>
  `\n[[limit]]\nentry = "${entry}"\n${amounts}\nenforce = "proof"`;

/** At the assembler's own version, which has default methods and invokedynamic. */
const modern = (source: string) => ({ classes: assemble(source) });

async function refusalOf(input: ReturnType<typeof inputOf>, policy: string): Promise<string> {
  const { verdict, units } = await verifyWithPolicy(input, { platform, policy: parsePolicy(policy), ram: 2048 });
  return units.flatMap(({ faults }) => faults)[0]?.message ?? verdict;
}

function outcomeOf(source: string, entry: string, policy = ""): string {
  return run(modern(source), { platform, entry, policy: parsePolicy(`${policy}\n[defaults]\ninstructions = 1000`) })
    .outcome;
}

describe("a platform method's cost", () => {
  const callsSpecially = (named: string, name = "hashCode(I)V") => `
    .interface public I | .method public ${name} | ${SPIN}
    .class public A | .implements I | ${constructorOf()}
    .class public T | .super A | ${constructorOf("A")}
    .method public f()V | aload_0 | iconst_0 | invokespecial ${named}.hashCode(I)V | return`;

  it.each(["A", "T"])("is not that of a default method which invokespecial finds through %s", async (named) => {
    expect(outcomeOf(callsSpecially(named), "T.f", FREE_HASH)).toBe("stopped");
    expect(await refusalOf(modern(callsSpecially(named)), FREE_HASH + limitOn("T.f"))).toContain("default method");
  });

  it("is that of a super call that no interface has a method for", async () => {
    expect(await refusalOf(modern(callsSpecially("A", "other(I)V")), FREE_HASH + limitOn("T.f"))).toBe("accepted");
  });

  it("is not that of a lambda that overrides a method of Object", async () => {
    const source = `.interface public I | .method public abstract hashCode()I
      .class public T
      .bootstrap link invokestatic java/lang/invoke/LambdaMetafactory.metafactory()V {methodtype ()I} {handle invokestatic T.spin()I} {methodtype ()I}
      .method static spin()I | ${SPIN}
      .method static m()V | invokedynamic hashCode()LI; link | invokestatic T.f(Ljava/lang/Object;)V | return
      .method static f(Ljava/lang/Object;)V | aload_0 | invokevirtual java/lang/Object.hashCode()I | pop | return`;
    expect(outcomeOf(source, "T.m", FREE_HASH)).toBe("stopped");
    expect(await refusalOf(modern(source), FREE_HASH + limitOn("T.f"))).toContain("lambda");
  });
});

it("an interface's initialiser may run inside its own default method", async () => {
  // T's initialiser comes before that of I, though B implements I, and already has a B to call.
  const source = `.interface public I | .field public static final x:I
    .method static <clinit>()V | iconst_1 | putstatic T.n:I | return
    .method public touch()V | getstatic I.x:I | pop | return
    .class public B | .super T | .implements I | ${constructorOf("T")}
    .method static start()V | return
    .method poke()V | aload_0 | invokespecial {imethod I.touch()V} | return
    .class public T | .field static n:I | ${constructorOf()}
    .method static <clinit>()V | ${make("B")} | astore_0 | iconst_0 | putstatic T.n:I | aload_0 | invokevirtual B.poke()V
    getstatic T.n:I | ifne top | return | ${SPIN}`;
  expect(outcomeOf(source, "B.start")).toBe("stopped");
  expect(await refusalOf(modern(source), limitOn("B.start"))).toContain("is not proved");
});

it("a class path class may have an interface that is not in the code region", async () => {
  const [unit, ...library] = assemble(`${method("()V", "new C | pop | return | .method static g()V | return")}
    .class public C | .implements J
    .interface public J | .method public d()V | return | .method static <clinit>()V | ${SPIN}`);
  const classpath = { find: (name: string) => library.find(({ path }) => path === `${name}.class`)?.bytes };
  const input = { classes: [unit], classpath };
  expect(await refusalOf(input, limitOn("T.f"))).toContain("is not proved");
  expect(await refusalOf(input, limitOn("T.g"))).toBe("accepted");
});

describe("a limit covers a subclass's method", () => {
  it.each([
    ["that overrides what the entry inherits from the platform", "public hashCode(I)V", "public hashCode()I"],
    ["that hides a static entry", "public static hashCode(I)V", "public static hashCode(I)V"],
    ["that has the signature of a private entry", "private hashCode(I)V", "public hashCode(I)V"],
  ])("%s", async (_name, entry, other) => {
    const source = (code: string) =>
      inputOf(`.class public T | .method ${entry} | return\n.class public U | .super T | .method ${other} | ${code}`);
    expect(await refusalOf(source("aconst_null | athrow"), limitOn("T.hashCode"))).toBe("accepted");
    expect(await refusalOf(source("top: goto top"), limitOn("T.hashCode"))).toContain("is not proved");
  });
});

describe("an amount", () => {
  const SMS = '[resource.sms]\nconsume = [{ method = "T.send", amount = "arg0" }]';
  const sends = (code: string, type: string, parameter = "") =>
    method(
      `(${parameter})V`,
      `${code} | invokestatic T.send(${type})V | return | .method static native send(${type})V`,
    );

  it("is not known if a native method would see its argument cut down", async () => {
    expect(await findings(sends("iconst_m1", "C"), SMS)).toContain("sms: no bound");
    expect(await findings(sends("bipush 7", "C"), SMS)).toContain("sms <= 7\n");
    expect(await findings(sends("iload_0", "S", "S"), SMS)).toContain("sms <= arg0\n");
  });

  it("of a narrow argument meets a limit", async () => {
    const counting = inputOf(method("(S)V", `${loop("iload_0")} | return`));
    expect(await refusalOf(counting, limitOn("T.f", 'instructions = "6*arg0 + 7"'))).toBe("accepted");
    expect(await refusalOf(inputOf(sends("iload_0", "S", "S")), SMS + limitOn("T.f", 'sms = "arg0"'))).toBe("accepted");
  });

  it.each(["T.f", "T.<clinit>"])("on %s itself is not left out of a printed bound", async (charged) => {
    const source = method(
      "()V",
      "return | .method static <clinit>()V | return\n.class U | .method static f()V | return",
    );
    const policy = (name: string) => `[resource.calls]\nconsume = [{ method = "${name}" }]`;
    expect(await findings(source, policy(charged))).toContain("calls: no bound");
    expect(await findings(source, policy("U.f"))).toContain("calls <= 0\n");
  });
});

it("the clone of an array is not said to need a class", async () => {
  const source = method("([I)V", "aload_0 | invokevirtual [I.clone()Ljava/lang/Object; | pop | return");
  expect(await findings(source)).toContain("proofs do not cover a call on an array");
});
