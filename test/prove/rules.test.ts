// One small program for each rule of docs/proofs.md: what is proved of it, and above all what is not.
import { describe, expect, it } from "vitest";
import { bounds, verifyWithPolicy } from "../../host/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { constructorOf, findings, inputOf, loop, method, platform } from "./support.js";

type Case = readonly [name: string, source: string, expected: string | RegExp, policy?: string];

const NO_BOUND = "instructions: no bound";
const SMS = '[resource.sms]\nconsume = [{ method = "T.send", amount = "arg0" }]\n';
const BOOKED = `${SMS}grant = [{ method = "T.book", request = "arg0" }]`;
const RADIO = (result: string) => `.method static native send(I)V | .method static native book(I)${result}`;
const inLoop = (body: string, rest = "") => method("(I)V", `${loop("iload_0", body)} | return\n${rest}`);
const onField = (body: string, rest = "") => `.class public T | .field n:I | .field m:I
  .method f(LT;)V | ${loop("aload_0 | getfield T.n:I", body)} | return\n${rest}`;
const GROW = "dup | getfield T.n:I | iconst_1 | iadd | putfield T.n:I";
const subclass = (body: string) => `.class public A | ${constructorOf()} | .method public m()V | return
  .class public B | .super A | .method public m()V | ${body}`;
const callsI = (rest: string) => `${method("(LI;)V", "aload_0 | invokeinterface I.size()I | pop | return")}
  .interface public I | .method public abstract size()I\n${rest}`;

const ARITHMETIC: Case[] = [
  ["a negative limit counts as 0", inLoop("nop"), /instructions <= 6\*arg0 \+ 7\n/],
  ["a step of 2 can jump over the limit", inLoop("iinc 5 1"), /instructions <= .* if arg0 <= 2147483646/],
  [
    "a byte counter never reaches 200",
    method("()V", `${loop("sipush 200", "iload 5 | i2b | istore 5")} | return`),
    NO_BOUND,
  ],
  [
    "a short counter below a short",
    method("(S)V", `${loop("iload_0", "iload 5 | i2s | istore 5")} | return`),
    /instructions <= 8\*arg0 \+ 7\n/,
  ],
  [
    "a shift keeps -1",
    method("(I)V", "top: iload_0 | ifeq out | iload_0 | iconst_1 | ishr | istore_0 | goto top | out: return"),
    /if arg0 >= 0/,
  ],
  [
    "a division ends",
    method("(I)V", "top: iload_0 | ifle out | iload_0 | iconst_2 | idiv | istore_0 | goto top | out: return"),
    /instructions <= .*arg0 \+ \d+\n/,
  ],
  [
    "a remainder may be negative",
    method("(I)V", "iconst_4 | newarray int | iload_0 | iconst_4 | irem | iaload | pop | return"),
    "no-index-out-of-bounds: proved  if arg0 >= 0",
  ],
  [
    "a mask is an index",
    method("(I)V", "iconst_4 | newarray int | iload_0 | iconst_3 | iand | iaload | pop | return"),
    "no-index-out-of-bounds: proved\n",
  ],
  [
    "the negation of the least int is negative",
    method("(I)V", "iload_0 | ifge out | iload_0 | ineg | ifge out | spin: goto spin | out: return"),
    /instructions <= \d+ {2}if arg0 >= -2147483647/,
  ],
  [
    "a divisor may be zero",
    method("(I)I", "iconst_1 | iload_0 | idiv | ireturn"),
    "no-division-by-zero: proved  if arg0 >= 1",
  ],
  [
    "a long divisor is not known",
    method("(J)J", "lconst_1 | lload_0 | ldiv | lreturn"),
    "no-division-by-zero: not proved",
  ],
  [
    "a result is cut down to its type",
    method(
      "()V",
      "invokestatic T.g()B | sipush 200 | if_icmpeq out | spin: goto spin | out: return | .method static g()B | sipush 200 | ireturn",
    ),
    NO_BOUND,
  ],
  ["weights", inLoop("nop"), "instructions <= 15*arg0 + 7", "[cost.opcodes]\niinc = 10"],
];

const EXCEPTIONS: Case[] = [
  [
    "a handler that retries",
    method(
      "([I)V",
      "a: aload_0 | iconst_0 | iaload | pop | b: return | h: pop | goto a | .catch any from a to b using h",
    ),
    NO_BOUND,
  ],
  [
    "each exception that is caught is allocated",
    inLoop(
      "a: iconst_1 | iload 5 | iconst_1 | iand | idiv | pop | b: goto next | h: pop",
      ".catch any from a to b using h",
    ),
    "heap <= 16*arg0\n",
  ],
  [
    "a callee spends and throws",
    inLoop(
      "a: invokestatic T.g()V | b: goto next | h: pop",
      ".catch any from a to b using h | .method static g()V | iconst_1 | newarray int | aconst_null | athrow",
    ),
    "heap <= 32*arg0\n",
  ],
  ["a negative size earns nothing", method("(I)V", "iload_0 | newarray int | pop | return"), "heap <= 4*arg0 + 28\n"],
  [
    "preallocated exceptions",
    method("([I)I", "aload_0 | iconst_0 | iaload | ireturn"),
    "heap <= 0\n",
    '[cost]\nvm_exceptions = "preallocated"',
  ],
  [
    "a call that cannot link throws, whatever the policy says",
    method(
      "()V",
      "a: iconst_0 | invokestatic java/lang/System.gc(I)V | b: return | h: pop | goto a | .catch any from a to b using h",
    ),
    NO_BOUND,
    '[[platform]]\nmethod = "java/lang/System.gc"\nthrows = false',
  ],
  [
    "a private method of another class throws",
    `${method("()V", "a: invokestatic A.g()V | b: return | h: pop | goto a | .catch any from a to b using h")}\n.class A | .method private static g()V | return`,
    NO_BOUND,
  ],
  [
    "an object's size",
    `${method("()V", "new A | pop | return")}\n.class A | .field x:J | .field y:B | .field static z:I`,
    "heap <= 36\n",
  ],
];

const FIELDS: Case[] = [
  ["a field that does not change", onField("aload_0 | iconst_0 | putfield T.m:I"), "instructions <= 9*this.n + 8"],
  ["a field that grows", onField(`aload_0 | ${GROW}`), NO_BOUND],
  ["a field that grows through an alias", onField(`aload_1 | ${GROW}`), NO_BOUND],
  [
    "a field that a callee grows",
    onField("aload_1 | invokevirtual T.g()V", `.method g()V | aload_0 | ${GROW} | return`),
    NO_BOUND,
  ],
  [
    "a field that an initialiser may reach",
    onField("new A | pop", ".class A | .method static <clinit>()V | return"),
    NO_BOUND,
  ],
  ["a volatile field", onField("nop").replace(".field n", ".field volatile n"), NO_BOUND],
];

const CALLS: Case[] = [
  [
    "three dimensions, within 2 KiB",
    method(
      "(III)V",
      `${["iload_0", "iload_1", "iload_2"].reduce((body, limit, index) => loop(limit, body, `${index}`).replaceAll(" 5", ` ${6 + index}`), "nop")} | return`,
    ),
    "instructions <= 6*arg0*arg1*arg2 + 11*arg1*arg2 + 11*arg2 + 7\n",
  ],
  [
    "the dearest overriding method",
    `${method("(LA;)V", "aload_0 | invokevirtual A.m()V | return")}\n${subclass("nop | nop | return")}`,
    "instructions <= 6\n",
  ],
  [
    "an overriding method that never ends",
    `${method("(LA;)V", "aload_0 | invokevirtual A.m()V | return")}\n${subclass("top: goto top")}`,
    NO_BOUND,
  ],
  [
    "an interface",
    callsI(".class A | .implements I | .method public size()I | iconst_0 | ireturn"),
    "instructions <= 6\n",
  ],
  [
    "an interface method that the platform implements",
    callsI(".class A | .super java/util/ArrayList | .implements I"),
    "whose cost the policy does not state",
  ],
  [
    "a platform method with no cost",
    method("()V", "invokestatic java/lang/System.gc()V | return"),
    "java/lang/System.gc()V may run a platform method",
  ],
  [
    "a platform method with a cost",
    method("(I)V", "iload_0 | invokestatic java/lang/Math.abs(I)I | pop | return"),
    "instructions <= 3*arg0 + 14\n",
    '[[platform]]\nmethod = "java/lang/Math.abs"\ninstructions = "3*arg0 + 10"',
  ],
  [
    "the length of a String",
    method("(Ljava/lang/String;)V", `${loop("aload_0 | invokevirtual java/lang/String.length()I")} | return`),
    "instructions <= 7*len(arg0) + 8\n",
    '[[platform]]\nmethod = "java/lang/String.length"',
  ],
  [
    "an initialiser",
    `${method("()V", "new A | pop | return")}\n.class A | .method static <clinit>()V | nop | nop | return`,
    "instructions <= 6\n",
  ],
  [
    "a superclass's endless initialiser",
    `${method("()V", "new B | pop | return")}\n.class B | .super A\n.class A | .method static <clinit>()V | top: goto top`,
    "the initialiser of A",
  ],
  ["endless recursion", method("()V", "invokestatic T.f()V | return"), /instructions: no bound[\s\S]*stack: no bound/],
  [
    "recursion that passes 0",
    method("(I)V", "iload_0 | iflt out | iload_0 | iconst_1 | isub | invokestatic T.f(I)V | out: return"),
    "stack <= max(0, arg0 + 1) + 1\n",
  ],
  [
    "mutual recursion",
    method("()V", "invokestatic T.g()V | return | .method static g()V | invokestatic T.f()V | return"),
    NO_BOUND,
  ],
  [
    "stack in bytes",
    method("()V", ".limit stack 2 | .limit locals 1 | return"),
    "stack <= 28\n",
    "[cost]\nframe = 16\nslot = 4",
  ],
  ["a monitor", method("(LT;)V", "aload_0 | monitorenter | return"), "proofs do not cover"],
];

const RESOURCES: Case[] = [
  [
    "an amount from an array",
    method("([I)V", `aload_0 | iconst_0 | iaload | invokestatic T.send(I)V | return | ${RADIO("I")}`),
    "sms: no bound",
    SMS,
  ],
  [
    "a negative amount earns nothing",
    method("(I)V", `bipush -5 | invokestatic T.send(I)V | iload_0 | invokestatic T.send(I)V | return | ${RADIO("I")}`),
    "sms <= arg0\n",
    SMS,
  ],
  [
    "what an int grants",
    method("(I)V", `iload_0 | invokestatic T.book(I)I | invokestatic T.send(I)V | return | ${RADIO("I")}`),
    "booking of sms: proved\n",
    BOOKED,
  ],
  [
    "more than an int grants",
    method(
      "(I)V",
      `iload_0 | invokestatic T.book(I)I | pop | iload_0 | invokestatic T.send(I)V | return | ${RADIO("I")}`,
    ),
    "with arg0 granted before",
    BOOKED,
  ],
  [
    "what a boolean grants",
    method(
      "(I)V",
      `iload_0 | invokestatic T.book(I)Z | ifeq out | ${loop("iload_0", "iconst_1 | invokestatic T.send(I)V", "2")} | out: return | ${RADIO("Z")}`,
    ),
    "booking of sms: proved\n",
    BOOKED,
  ],
  [
    "a boolean that is ignored",
    method(
      "()V",
      `iconst_1 | invokestatic T.book(I)Z | pop | iconst_1 | invokestatic T.send(I)V | return | ${RADIO("Z")}`,
    ),
    "with 1 granted before",
    BOOKED,
  ],
  [
    "booking after sending",
    method("()V", `iconst_1 | invokestatic T.send(I)V | iconst_1 | invokestatic T.book(I)V | return | ${RADIO("V")}`),
    "with 1 granted before",
    BOOKED,
  ],
];

describe.each(Object.entries({ ARITHMETIC, EXCEPTIONS, FIELDS, CALLS, RESOURCES }))("%s", (_group, cases) => {
  it.each(cases.map(([name, source, expected, policy]) => ({ name, source, expected, policy })))(
    "$name",
    async (it) => {
      expect(await findings(it.source, it.policy)).toMatch(it.expected);
    },
  );
});

describe("a limit", () => {
  const verdictOf = async (source: string, limit: string, rest = "") => {
    const policy = parsePolicy(`${rest}\n[[limit]]\nentry = "T.f"\nenforce = "proof"\n${limit}`);
    const { verdict, units } = await verifyWithPolicy(inputOf(source), { platform, policy, ram: 2048 });
    return units.flatMap(({ faults }) => faults)[0]?.message ?? verdict;
  };

  it("is proved at the bound, and not one below", async () => {
    expect(await verdictOf(inLoop("nop"), 'instructions = "6*arg0 + 7"')).toBe("accepted");
    expect(await verdictOf(inLoop("nop"), 'instructions = "6*arg0 + 6"')).toContain(
      "the least bound found is 6*arg0 + 7",
    );
  });

  it("takes no precondition", async () => {
    expect(await verdictOf(inLoop("iinc 5 1"), 'instructions = "99*arg0 + 99"')).toContain(
      "only if arg0 <= 2147483646",
    );
  });

  it("on instructions holds for null too", async () => {
    const source = method("([I)V", "top: aload_0 | ifnull top | return");
    expect(await verdictOf(source, "instructions = 100")).toContain("is not proved");
  });

  it("covers every overload, overriding methods and initialisers", async () => {
    const cheap = ".class public T | .method public f()V | return";
    expect(await verdictOf(cheap, "instructions = 1")).toBe("accepted");
    for (const more of [
      "| .method f(I)V | nop | return",
      "| .method static <clinit>()V | return",
      "\n.class U | .super T | .method public f()V | nop | return",
    ]) {
      expect(await verdictOf(cheap + more, "instructions = 1")).toContain("is not proved");
    }
  });

  it("counts the call that starts the run", async () => {
    const rule = '[resource.calls]\nconsume = [{ method = "T.f" }]';
    expect(await verdictOf(method("()V", "return"), "calls = 1", rule)).toBe("accepted");
    expect(await verdictOf(method("()V", "return"), "calls = 0", rule)).toContain("is not proved");
  });
});

it("a method that reaches the time limit has no bound", async () => {
  const { verdict, methods } = await bounds(inputOf(inLoop("nop")), { platform, seconds: 1e-6 });
  expect([verdict, methods[0].findings[0].reason]).toEqual(["accepted", "the time limit for one method was reached"]);
});
