// Proofs that take in the bytecode of class path classes, which the class checker does not judge with the units.
import { describe, expect, it } from "vitest";
import { bounds, formatBounds, type Input, runWithProofs, verifyWithPolicy } from "../../host/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { constructorOf, inputOf, method, platform } from "./support.js";

const LIMIT = '[[limit]]\nentry = "T.f"\ninstructions = 100\nenforce = "proof"';

/** `T.f` calls `C.g`, and only T is input. */
function calling(library: string): Input {
  const { classes } = inputOf(`${method("()V", "invokestatic C.g()V | return")}\n${library}`);
  const find = (name: string) => classes.find(({ path }) => path === `${name}.class`)?.bytes;
  return { classes: classes.slice(0, 1), classpath: { find } };
}

const library = (code: string) => `.class public C | .method static g()V | ${code} | return`;

async function refusalOf(input: Input, policy = LIMIT): Promise<string> {
  const { verdict, units } = await verifyWithPolicy(input, { platform, policy: parsePolicy(policy) });
  return units.flatMap(({ faults }) => faults)[0]?.message ?? verdict;
}

describe("a class path class", () => {
  it("is part of a proof if it is type-safe", async () => {
    expect(await refusalOf(calling(library("nop")))).toBe("accepted");
  });

  it("is refused if it is not", async () => {
    const input = calling(library("iconst_1 | arraylength | pop"));
    expect(await refusalOf(input)).toContain("the class path class C is not accepted");
    expect(formatBounds(await bounds(input, { platform }))).toContain("instructions: no bound");
  });

  it("is held to forbid", async () => {
    const input = calling(library("return | .method static h()V | invokestatic java/lang/System.gc()V"));
    expect(await refusalOf(input, `forbid = ["java/lang/System.exit"]\n${LIMIT}`)).toBe("accepted");
    expect(await refusalOf(input, `forbid = ["java/lang/System.gc"]\n${LIMIT}`)).toContain(
      "forbids java/lang/System.gc",
    );
  });

  it("is not said to be missing if only the code region lacks it", async () => {
    const listing = ".class public C | .implements J | .method static g()V | return";
    const input = calling(`${listing}\n.interface public abstract J`);
    expect(formatBounds(await bounds(input, { platform, method: "C.g" }))).toContain(
      "class J is on the class path, but",
    );
    expect(await refusalOf(input)).toContain("Give it as input");
    expect(await refusalOf(calling(listing))).toContain("Add it with --classpath");
  });
});

describe("a receiver's constructor", () => {
  const policy = parsePolicy('[[limit]]\nentry = "T.f"\nprove = ["no-null-dereference"]');

  /** Only T is input. Its constructor keeps what `L.make` gives, and `f` calls it. */
  function keeping(made: string): Input {
    const { classes } = inputOf(`.class public T | .field kept:LL;
      .method public <init>()V | aload_0 | invokespecial java/lang/Object.<init>()V
      aload_0 | invokestatic L.make()LL; | putfield T.kept:LL; | return
      .method public f()V | aload_0 | getfield T.kept:LL; | dup | ifnull out | invokevirtual L.m()V | return | out: return
      .class public L | ${constructorOf()} | .method public m()V | return
      .method static make()LL; | new ${made} | dup | invokespecial ${made}.<init>()V | areturn
      .class public M | .super L | ${constructorOf("L")} | .method public m()V | aconst_null | arraylength | return`);
    const find = (name: string) => classes.find(({ path }) => path === `${name}.class`)?.bytes;
    return { classes: classes.slice(0, 1), classpath: { find } };
  }

  it("may use the class path classes that the proof has seen", async () => {
    expect((await runWithProofs(keeping("L"), { platform, entry: "T.f", policy })).outcome).toBe("returned");
  });

  it("may not bring in an overriding method that it has not", async () => {
    const unproved = await runWithProofs(keeping("M"), { platform, entry: "T.f" });
    expect(unproved.exception?.class).toBe("java/lang/NullPointerException");
    const { outcome, units } = await runWithProofs(keeping("M"), { platform, entry: "T.f", policy });
    expect(outcome).toBe("refused");
    expect(units[0].faults[0].message).toContain("may bring in M");
  });
});
