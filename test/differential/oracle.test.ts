import { afterEach, expect, it, vi } from "vitest";
import { assemble } from "../support/assembler/index.js";
import { debianJar, describeWith, jdkHome } from "../support/environment.js";
import { JVM_CRASH, linkCases, linkJar } from "../support/hotspot.js";

const errorsOf = (...sources: string[]) =>
  linkCases(sources.map((source) => ({ classes: assemble(source) }))).map((outcomes) =>
    outcomes.map(({ error }) => error),
  );

describeWith({ "JDK 17": jdkHome, "junit4.jar": debianJar("junit4") }, "the HotSpot oracle", () => {
  afterEach(() => vi.unstubAllEnvs());

  it("neither initialises a class nor loads the types of its members", () => {
    const source = `.class A | .field public x:LAbsent; | .method public native m(LAbsent;)V
      .method static <clinit>()V | aconst_null | athrow`;
    expect(errorsOf(source)).toEqual([[undefined]]);
  });

  it("says which class an error arose in", () => {
    const child = ".class Child | .super Parent | .class Parent";
    expect(errorsOf(`${child} | .method m()V | pop | return`, `${child} | .field x:V`)).toMatchObject([
      Array(2).fill({ type: "VerifyError", origin: "Parent" }),
      Array(2).fill({ type: "ClassFormatError", origin: "Parent" }),
    ]);
  });

  it("goes on after the JVM dies on a case", () => {
    vi.stubEnv("JAVA_TOOL_OPTIONS", "-XX:+UnlockDiagnosticVMOptions -XX:AbortVMOnException=ClassCircularityError");
    const errors = errorsOf(".class A", ".class A | .super A", ".class A | .field x:V");
    expect(errors.map(([error]) => error?.type)).toEqual([undefined, JVM_CRASH, "ClassFormatError"]);
  });

  it("lists the classes of a JAR that need something absent", () => {
    const { linked, failed } = linkJar(debianJar("junit4") as string);
    expect(linked).toContain("org/junit/Test");
    expect(failed.find(({ name }) => name.endsWith("/TypeSafeMatcher"))?.error.missingClass).toBe(true);
  });
});
