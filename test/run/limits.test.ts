import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parsePolicy } from "../../host/policy/index.js";
import { DeviceException, type Prover } from "../../host/run/index.js";
import { constructorOf, faultsOf, limit, make, program, runSource } from "./support.js";

const SPIN = program("()V", "top: goto top");
const RECURSE = program("()V", "invokestatic T.m()V | return");
const COPY = "java/lang/System.arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V";
/** Does this for ever, and catches whatever it throws. */
const stubborn = (descriptor: string, code: string) =>
  program(
    descriptor,
    `top: ${code} | end: goto top | caught: pop | goto top | .catch any from top to end using caught`,
  );

describe("the cost model", () => {
  const heapOf = (code: string, policy = "") =>
    runSource(
      `${program("()V", `${code} | return`)}
      .class A | .field a:B | .field b:J | .field static c:J | ${constructorOf()}
      .class B | .super A | .field d:LA; | ${constructorOf("A")}`,
      policy,
    ).used.heap;

  it.each([
    ["an object with inherited fields, rounded", make("B"), 24],
    ["an array, not rounded", "iconst_3 | newarray byte", 15],
    ["every array of a multianewarray", "iconst_2 | iconst_3 | multianewarray [[[J 2", 20 + 2 * 24],
    ["a negative length only for its exception", "iconst_2 | iconst_m1 | multianewarray [[I 2", 16],
    ["no constant", 'ldc "text" | ldc {class A}', 0],
    [
      "the string that a platform method makes",
      "bipush 123 | invokestatic java/lang/String.valueOf(I)Ljava/lang/String;",
      18,
    ],
  ])("charges %s", (_, code, bytes) => {
    expect(heapOf(code)).toBe(bytes);
  });

  it("can have the VM's exceptions preallocated", () => {
    expect(heapOf("aconst_null | arraylength", 'cost.vm_exceptions = "preallocated"')).toBe(0);
  });

  it("charges exactly a stated cost, and holds the policy to its promises", () => {
    const stated = (method: string, more: string) => `[[platform]]\nmethod = "java/lang/String.${method}"\n${more}`;
    expect(
      heapOf(
        "bipush 123 | invokestatic java/lang/String.valueOf(I)Ljava/lang/String;",
        stated("valueOf(I)Ljava/lang/String;", 'heap = "2*arg0"'),
      ),
    ).toBe(246);
    const outside = program("()C", 'ldc "" | iconst_0 | invokevirtual java/lang/String.charAt(I)C | ireturn');
    expect(runSource(outside, stated("charAt", "")).outcome).toBe("threw");
    expect(runSource(outside, stated("charAt", "throws = false")).stop?.code).toBe("wrong-cost");
    const callback = program(
      "()V",
      `${make("T")} | invokestatic java/lang/String.valueOf(Ljava/lang/Object;)Ljava/lang/String; | return
      ${constructorOf()} | .method public hashCode()I | iconst_0 | ireturn`,
    );
    expect(runSource(callback, stated("valueOf", "")).stop?.code).toBe("wrong-cost");
  });

  it("weighs opcodes and frames, and charges an initialiser on top of the frame that needs it", () => {
    const source = `${program("()V", ".limit stack 1 | getstatic A.x:I | istore 300 | return")}
      .class A | .field static x:I | .method static <clinit>()V | .limit stack 3 | return`;
    const report = runSource(source, "cost = { frame = 16, slot = 2, opcodes = { istore = 100 } }");
    expect(report.used).toEqual({ instructions: 103, heap: 0, stack: 16 + 2 * 302 + 16 + 2 * 3 });
    expect(report.methods.map(({ method, used }) => [method, used.instructions])).toEqual([
      ["T.m()V", 102],
      ["A.<clinit>()V", 1],
    ]);
  });
});

describe("a limit", () => {
  it("is never passed by a loop that throws and catches, or gives a negative size or count", () => {
    const bodies = fc.constantFrom(
      "aconst_null | athrow",
      "iload_0 | newarray long | pop",
      "iload_0 | invokestatic T.m(I)V",
      `iconst_0 | newarray int | iconst_0 | dup2 | iload_0 | invokestatic ${COPY}`,
    );
    const property = fc.property(
      bodies,
      fc.integer({ min: -50, max: 50 }),
      fc.nat(5000),
      fc.nat(500),
      fc.nat(50),
      (body, size, instructions, heap, stack) => {
        const costs = '[[platform]]\nmethod = "java/lang/System.arraycopy"\ninstructions = "9*arg4"\nheap = "arg4"';
        const policy = limit(`instructions = ${instructions}\nheap = ${heap}\nstack = ${stack}`) + costs;
        const { outcome, verdict, used, allowed } = runSource(stubborn("(I)V", body), policy, { args: [size] });
        expect([outcome, verdict, allowed]).toEqual(["stopped", "rejected", { instructions, heap, stack }]);
        for (const resource in used) expect(used[resource]).toBeLessThanOrEqual(allowed[resource]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("may be used in full", () => {
    const source = program("(JI)V", "nop | nop | return");
    const outcomeAt = (n: number) => runSource(source, limit('instructions = "arg1 + 1"'), { args: [0, n] }).outcome;
    expect([2, 1, -9].map(outcomeAt)).toEqual(["returned", "stopped", "stopped"]);
  });

  it.each([
    ["deep recursion", RECURSE, "", "stack: 100000 used"],
    ["recursion with no limit", RECURSE, "defaults.stack = 1e9", "1000000 frames"],
    ["a huge array", program("()V", "ldc 2147483647 | newarray long | return"), "", "heap: 0 used"],
    [
      "a huge array with no limit",
      program("()V", "ldc 2147483647 | dup | multianewarray [[J 2 | return"),
      "defaults.heap = 9e15",
      "heap: 0 used",
    ],
    [
      "an array beyond the host",
      program("()V", "ldc 2147483647 | anewarray T | return"),
      "defaults.heap = 9e15",
      "host memory",
    ],
    [
      "recursion through the library",
      program(
        "()V",
        `${make("T")} | invokevirtual T.toString()Ljava/lang/String; | return | ${constructorOf()}
        .method public toString()Ljava/lang/String; | aload_0 | invokestatic java/lang/String.valueOf(Ljava/lang/Object;)Ljava/lang/String; | areturn`,
      ),
      "defaults.stack = 30000",
      "stack: 30000 used",
    ],
  ])("stops %s before the host's own limits do", (_, source, policy, message) => {
    expect(runSource(source, policy).stop?.message).toContain(message);
  });

  it("counts an instance method's arguments without its receiver, whose making is not charged", () => {
    const source = `.class public T | ${constructorOf()} | .method m(I)I | iload_1 | ireturn`;
    expect(runSource(source, limit('instructions = "arg0"\nheap = 0'), { args: [2] })).toMatchObject({
      result: 2,
      used: { instructions: 2 },
    });
  });
});

describe("a named resource", () => {
  const RADIO = `.class Radio | .method static native send(II)V | .method static native book(II)I
    .method static native ask(II)Z | .method static native demand(II)V | .class Disguise | .super Radio`;
  const sms = (keys = "", refund = "") => `[resource.sms]
    consume = [{ method = "Radio.send", amount = "arg1"${keys}${refund} }]
    grant = [${["book", "ask", "demand"].map((name) => `{ method = "Radio.${name}", request = "arg1"${keys} }`)}]
    approve = 5\n`;
  const call = (name: string, key: number, count: number) =>
    `bipush ${key} | bipush ${count} | invokestatic Disguise.${name}`;

  it("is never used beyond what was granted for a key, whatever the applet catches", () => {
    const step = fc.tuple(
      fc.constantFrom("book(II)I | pop", "ask(II)Z | pop", "demand(II)V", "send(II)V"),
      fc.nat(1),
      fc.integer({ min: -3, max: 4 }),
    );
    const property = fc.property(fc.array(step, { minLength: 1 }), (steps) => {
      const [granted, sent] = [
        [0, 0],
        [0, 0],
      ];
      const source = `${stubborn("()V", steps.map((args) => call(...args)).join("\n"))}\n${RADIO}`;
      const report = runSource(source, sms(', key = "arg0"') + limit("instructions = 300"), {
        approve: (_, units, key) => {
          granted[Number(key)] += units;
          return units;
        },
        bindings: {
          "Radio.send": (key: number, count: number) => {
            sent[key] += Math.max(count, 0);
            expect(sent[key]).toBeLessThanOrEqual(granted[key]);
          },
        },
      });
      expect([report.outcome, report.used.sms]).toEqual(["stopped", sent[0] + sent[1]]);
      expect(report.granted.sms).toBeLessThanOrEqual(5);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each([
    ["book(II)I | ireturn", { result: 5, granted: { sms: 5 } }],
    ["ask(II)Z | ireturn", { result: 0, granted: { sms: 0 } }],
    ["demand(II)V | iconst_1 | ireturn", { exception: { class: "java/lang/SecurityException" }, granted: { sms: 0 } }],
  ])("answers too large a request through %s", (code, wanted) => {
    expect(runSource(`${program("()I", call(code, 0, 6))}\n${RADIO}`, sms())).toMatchObject(wanted);
  });

  it.each([
    ["java/io/IOException", 0],
    ["java/io/InterruptedIOException", 2],
  ])("after %s has %d used", (exception, used) => {
    const source = `${program("()V", `${call("demand(II)V", 0, 2)} | ${call("send(II)V", 0, 2)} | return`)}\n${RADIO}`;
    const send = () => {
      throw new DeviceException(exception);
    };
    const report = runSource(source, sms("", ', refund_on = ["java.io.IOException"]'), {
      bindings: { "Radio.send": send },
    });
    expect(report).toMatchObject({ exception: { class: exception }, used: { sms: used } });
  });

  it("is charged through an interface, for a method with bytecode", () => {
    const source = `${stubborn("()V", `${make("Modem")} | invokeinterface Line.send()V`)}
      .interface Line | .method public abstract send()V
      .class Modem | .implements Line | ${constructorOf()} | .method public send()V | return`;
    const { methods } = runSource(source, `resource.sms.consume = [{ method = "Modem.send" }]\n${limit("sms = 3")}`);
    expect(methods.find(({ method }) => method === "Modem.send()V")?.calls).toBe(3);
  });

  it("is charged through a method reference, whose interface has a cost of its own", () => {
    const source = `.class T
      .bootstrap link invokestatic java/lang/invoke/LambdaMetafactory.metafactory()V {methodtype (II)V} {handle invokestatic Radio.send(II)V} {methodtype (II)V}
      .method static m()V | invokedynamic go()LLine; link | iconst_0 | iconst_1 | invokeinterface Line.go(II)V | return
      .interface Line | .method public abstract go(II)V\n${RADIO}`;
    const policy =
      'resource.sms.consume = [{ method = "Radio.send" }]\nresource.calls.consume = [{ method = "Line.go" }]';
    expect(runSource(source, policy)).toMatchObject({ outcome: "returned", used: { sms: 1, calls: 1 } });
  });

  it("cannot be used while the receiver is made", () => {
    const source = `.class public T | .method m()V | return
      .method <init>()V | aload_0 | invokespecial java/lang/Object.<init>()V | ${call("send(II)V", 0, 1)} | return\n${RADIO}`;
    expect(runSource(source, 'resource.sms.consume = [{ method = "Radio.send" }]').stop?.resource).toBe("sms");
  });
});

describe("a proof", () => {
  const THREE = program("()V", "nop | nop | return | .method static other()V | return");
  const proving = (instructions: number): { prove: Prover } => ({ prove: () => ({ bounds: { instructions } }) });

  it("is reported and reserved, and its resource is then counted and not enforced", () => {
    expect(runSource(THREE, limit('instructions = 2\nenforce = "proof"'), proving(2))).toMatchObject({
      outcome: "returned",
      used: { instructions: 3 },
      bound: { instructions: 2, heap: null },
      reserved: ["instructions"],
    });
  });

  it.each([
    ["instructions = 9", 10],
    ['instructions = 9\nenforce = "meter"', 9],
  ])("leaves %j to the meter at a bound of %d", (amounts, bound) => {
    expect(runSource(SPIN, limit(amounts), proving(bound))).toMatchObject({ outcome: "stopped", reserved: [] });
  });

  it.each([
    limit('instructions = 2\nenforce = "proof"'),
    limit('prove = ["no-division-by-zero"]'),
    limit('instructions = 9\nenforce = "proof"').replace("T.m", "T.other"),
  ])("must be there for %j", (text) => {
    const report = runSource(THREE, text, proving(3));
    expect([report.outcome, ...faultsOf(report)]).toEqual(["refused", expect.stringContaining("not-proved")]);
    const policy = parsePolicy(text);
    expect(runSource(THREE, "", { policy, prove: () => ({ bounds: {}, limits: policy.limits }) }).outcome).not.toBe(
      "refused",
    );
  });
});
