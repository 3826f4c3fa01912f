import { describe, expect, it } from "vitest";
import { buildPlatform, classPathOf, InputError } from "../../host/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { run } from "../../host/run/index.js";
import { assemble } from "../support/assembler/index.js";
import { constructorOf, faultsOf, limit, make, platform, program, runSource } from "./support.js";

const CALL = program("()I", "invokestatic Lib.get()I | ireturn");
const library = (code: string) => assemble(`.class public Lib | .method public static get()I | ${code}`);

describe("what runs", () => {
  it("includes class path classes, checked and metered like the input", () => {
    const withLibrary = (code: string, policy = "") =>
      run(
        { classes: assemble(CALL), classpath: classPathOf(library(code)) },
        { platform, entry: "T.m", policy: parsePolicy(policy) },
      );
    expect(withLibrary("iconst_5 | ireturn")).toMatchObject({ result: 5, used: { instructions: 4 } });
    expect(withLibrary("fconst_1 | ireturn")).toMatchObject({
      outcome: "refused",
      verdict: "rejected",
      units: [
        { name: "T", verdict: "accepted" },
        { name: "Lib", faults: [{ code: "wrong-type" }] },
      ],
    });
    const exits = "iconst_1 | dup | invokestatic java/lang/System.exit(I)V | ireturn";
    expect(withLibrary(exits)).toMatchObject({ outcome: "exited", exitStatus: 1 });
    expect(withLibrary(exits, 'forbid = ["java.lang.System.exit"]').outcome).toBe("refused");
  });

  it("is the bytes that were checked, though the caller's change", () => {
    const classes = assemble(CALL);
    const versions = [library("iconst_5 | ireturn"), library("fconst_1 | ireturn")];
    const classpath = { find: (name: string) => (name === "Lib" ? (versions.shift() ?? [])[0]?.bytes : undefined) };
    const onProgress = () => void classes[0].bytes.fill(0);
    expect(run({ classes, classpath }, { platform, entry: "T.m", onProgress }).result).toBe(5);
    expect(classes[0].bytes[0]).toBe(0);
  });

  it.each([
    [make("java/lang/Thread"), "unsupported: the interpreter lacks the method java/lang/Thread.<init>()V"],
    ['ldc "" | invokevirtual java/lang/Object.notify()V', "java/lang/Object.notify()V"],
    ['ldc "" | invokeinterface java/lang/CharSequence.chars()Ljava/util/stream/IntStream;', "CharSequence.chars"],
    ["aconst_null | instanceof java/util/List", "the interface java/util/List"],
    ["getstatic java/lang/System.in:Ljava/io/InputStream;", "the field java/lang/System.in"],
    ["ldc {methodtype ()V}", "MethodType constants"],
    ["invokedynamic go()V boot", "the bootstrap method T.boot"],
    ["invokestatic T.device()V", "a binding for the native method T.device()V"],
    ["invokestatic Absent.m()V", "missing-class: the class Absent"],
  ])("is refused beforehand for %s, if the entry can reach it", (code, message) => {
    const source = `.class public T | .bootstrap boot invokestatic T.boot()V | .method static native device()V
      .method static m()V | invokestatic T.needy()V | return | .method static needy()V | ${code} | return
      .method static other()V | return`;
    const report = runSource(source);
    expect([report.verdict, report.used.instructions, ...faultsOf(report)]).toEqual([
      "undecided",
      0,
      expect.stringContaining(message),
    ]);
    expect(runSource(source, "", { entry: "T.other" }).outcome).toBe("returned");
  });

  it("may call the bound methods of a device's own platform", () => {
    const device = buildPlatform(
      assemble(".class public java/lang/Object | .super #0 | .class public dev/Adc"),
    ).platform;
    const source = program("([B)J", "aload_0 | iconst_1 | invokestatic dev/Adc.read([BZ)J | lreturn");
    const bindings = { "dev.Adc.read": (buffer: Int8Array, fast: boolean) => (fast ? BigInt(buffer[1]) << 60n : 0n) };
    expect(runSource(source, "", { platform: device, bindings, args: [[0, 2]] }).result).toBe("2305843009213693952");
  });
});

describe("a policy at load time", () => {
  const CLASSES = `.interface Line | .method public abstract send()V
    .class Modem | .method public send()V | return | .method static reset()V | return | .class Disguise | .super Modem | .implements Line
    .class Other | .method send()V | return`;

  it.each([
    ["Modem.reset", "invokestatic Disguise.reset()V", "rejected"],
    ["Modem.send", "aconst_null | invokevirtual Disguise.send()V", "rejected"],
    ["Modem.send", "aconst_null | invokeinterface Line.send()V", "rejected"],
    ["Line.send", "aconst_null | invokevirtual Modem.send()V", "rejected"],
    [
      "java/lang/Thread.toString",
      "aconst_null | invokevirtual java/lang/Object.toString()Ljava/lang/String;",
      "rejected",
    ],
    ["java/lang/System.exit", "ldc {handle invokestatic java/lang/System.exit(I)V}", "rejected"],
    ["Other.send", "aconst_null | invokevirtual Disguise.send()V", "accepted"],
    ["java/lang/System.send", "aconst_null | invokeinterface Line.send()V", "accepted"],
  ])("that forbids %s finds %s %s, though it is never run", (method, code, verdict) => {
    const source = `.class T | .method static m()V | return | .method static unused()V | ${code} | return\n${CLASSES}`;
    expect(runSource(source, `forbid = ["${method}"]`).verdict).toBe(verdict);
  });

  it.each([
    ["code_bytes = 50", "load-limit"],
    ["link_bytes = 50", "load-limit"],
    ["fuel = 5", "out-of-fuel"],
  ])("refuses code beyond %s", (key, code) => {
    expect(faultsOf(runSource(program("()V", "return"), `[load]\n${key}`))).toEqual([expect.stringContaining(code)]);
  });

  it.each([
    [limit("").replace("T.m", "T.mm"), 'policy:2: the entry "T.mm" matches no method; the nearest is "T.m"'],
    [limit('heap = "arg0"'), "policy:3: arg0 does not fit T.m([I)V; write len(arg0)"],
    [limit('heap = "arg1"'), "has no arg1"],
    ['forbid = ["java/lang/Sistem.exit"]', 'the nearest is "java/lang/System"'],
    ['resource.a.consume = [{ method = "T.send" }]', '"T.send" matches no method'],
  ])("must fit the code: %j", (policy, message) => {
    expect(() => runSource(program("([I)V", "return"), policy)).toThrow(message);
  });
});

describe("arguments and results", () => {
  const echo = (type: string, word: string) => {
    const prefix = { J: "l", F: "f", D: "d", L: "a", "[": "a" }[type[0]] ?? "i";
    return runSource(program(`(${type})${type}`, `${prefix}load_0 | ${prefix}return`), "", { words: [word] }).result;
  };

  it.each([
    ["I", "-5", -5],
    ["Z", "true", true],
    ["C", "x", "x"],
    ["F", "0.1", 0.1],
    ["D", "NaN", "NaN"],
    ["[J", "[1, -9223372036854775807]", [1, "-9223372036854775807"]],
    ["[[B", "[[1], null]", [[1], null]],
    ["Ljava/lang/String;", '"a b"', "a b"],
    ["Ljava/lang/String;", "plain", "plain"],
  ])("a %s written %s comes back", (type, word, result) => {
    expect(echo(type, word)).toEqual(result);
  });

  it.each([
    ["I", "2147483648", "arg0 must be an int from -2147483648 to 2147483647, not 2147483648"],
    ["I", "1.5", "must be an int"],
    ["[B", "[1,200]", "element 1 of arg0 must be a byte"],
    ["[I", "[1,", "arg0 is not JSON"],
  ])("a %s cannot be %s", (type, word, message) => {
    expect(() => echo(type, word)).toThrow(message);
  });

  it.each([
    [".method static m()V | return | .method static m(I)V | return", "overloaded; give one of T.m()V, T.m(I)V"],
    [".method static m(I)V | return", "takes 1 argument, not 0"],
    [".method m()V | return", "needs a receiver"],
    [`${constructorOf()} | .method static n()V | return`, 'the nearest is "T.n"'],
  ])("the entry cannot be in %s", (members, message) => {
    expect(() => runSource(`.class T | ${members}`)).toThrow(InputError);
    expect(() => runSource(`.class T | ${members}`)).toThrow(message);
  });
});
