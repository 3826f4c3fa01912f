/** Assignability, arrays, and which classes may be asked for: JVMS 4.10.1.2. */
import { accepted, fault, inMethod, OBJECT, STRING } from "./case.js";

const RUNNABLE = "Ljava/lang/Runnable;";
const CLONEABLE = "Ljava/lang/Cloneable;";
const NUMBER = "Ljava/lang/Number;";
const INTEGER = "Ljava/lang/Integer;";
const ABSENT = "LAbsent;";
const dimensions = (count: number) => "[".repeat(count);

const ASSIGNMENTS: [from: string, to: string, expected: string][] = [
  [INTEGER, NUMBER, "accepted"],
  [NUMBER, INTEGER, "wrong-type"],
  [STRING, NUMBER, "wrong-type"],
  [RUNNABLE, OBJECT, "accepted"],
  [RUNNABLE, NUMBER, "wrong-type"],
  // The verifier takes any class for any interface, and leaves the check to run time.
  [OBJECT, RUNNABLE, "accepted"],
  [CLONEABLE, RUNNABLE, "accepted"],
  ["[I", OBJECT, "accepted"],
  ["[I", CLONEABLE, "accepted"],
  ["[I", "Ljava/io/Serializable;", "accepted"],
  ["[I", RUNNABLE, "wrong-type"],
  [`[${RUNNABLE}`, RUNNABLE, "wrong-type"],
  ["[I", NUMBER, "wrong-type"],
  [OBJECT, "[I", "wrong-type"],
  [CLONEABLE, `[${OBJECT}`, "wrong-type"],
  ["[B", "[Z", "wrong-type"],
  ["[S", "[I", "wrong-type"],
  ["[I", `[${OBJECT}`, "wrong-type"],
  ["[I", "[LI;", "wrong-type"],
  ["[[I", "[I", "wrong-type"],
  ["[[I", `[${OBJECT}`, "accepted"],
  ["[[I", `[${CLONEABLE}`, "accepted"],
  ["[[I", `[${RUNNABLE}`, "wrong-type"],
  [`[${INTEGER}`, `[${NUMBER}`, "accepted"],
  [`[${NUMBER}`, `[${INTEGER}`, "wrong-type"],
  [`[${OBJECT}`, `[${RUNNABLE}`, "accepted"],
  [`[${OBJECT}`, `[[${OBJECT}`, "wrong-type"],
  // A class is loaded only when its name does not settle the question.
  [ABSENT, ABSENT, "accepted"],
  [ABSENT, OBJECT, "accepted"],
  [ABSENT, RUNNABLE, "accepted"],
  [`[${ABSENT}`, `[${OBJECT}`, "accepted"],
  [`[${ABSENT}`, CLONEABLE, "accepted"],
  [ABSENT, "[I", "wrong-type"],
  [ABSENT, NUMBER, "missing-class"],
  [STRING, ABSENT, "missing-class"],
  [`[${STRING}`, `[${ABSENT}`, "missing-class"],
];

const returning = (from: string, to: string) => inMethod(`(${from})${to}`, "aload_0 | areturn");

export const REFERENCE_CASES = [
  ...ASSIGNMENTS.map(([from, to, expected]) => ({ name: `${from} as ${to}`, source: returning(from, to), expected })),
  accepted("255 dimensions as 254 of Object", returning(`${dimensions(255)}I`, dimensions(254) + OBJECT)),
  fault("wrong-type", "255 dimensions as 255 of Object", returning(`${dimensions(255)}I`, dimensions(255) + OBJECT)),
  accepted("subclasses on the class path", returning("LC;", "LA;"), {
    library: ".class A | .class B | .super A | .class C | .super B",
  }),
  accepted("a class path whose code is bad", returning("LB;", "LA;"), {
    library: ".class A | .class B | .super A | .method m()V | pop | return",
  }),

  accepted(
    "baload and bastore on booleans",
    inMethod("([Z)V", "aload_0 | iconst_0 | dup2 | baload | bastore | return"),
  ),
  accepted("aaload peels a dimension", inMethod("([[J)J", "aload_0 | iconst_0 | aaload | iconst_0 | laload | lreturn")),
  fault(
    "wrong-type",
    "aaload keeps the element type",
    inMethod(`([${OBJECT})${STRING}`, "aload_0 | iconst_0 | aaload | areturn"),
  ),
  accepted("aaload on null gives null", inMethod("()[I", "aconst_null | iconst_0 | aaload | areturn")),
  accepted("a store into null", inMethod("()V", "aconst_null | iconst_0 | dconst_0 | dastore | return")),
  accepted("aastore of any object", inMethod(`([${STRING}[I)V`, "aload_0 | iconst_0 | aload_1 | aastore | return")),
  fault("wrong-type", "iaload on an array of arrays", inMethod("([[I)I", "aload_0 | iconst_0 | iaload | ireturn")),
  accepted("arraylength", inMethod("([D)I", "aload_0 | arraylength | aconst_null | arraylength | iadd | ireturn")),
  fault("wrong-type", "arraylength of an object", inMethod(`(${OBJECT})I`, "aload_0 | arraylength | ireturn")),
  accepted("clone of an array", inMethod(`([I)${OBJECT}`, `aload_0 | invokevirtual [I.clone()${OBJECT} | areturn`)),
  accepted("a cast that must fail", inMethod(`(${STRING})[I`, "aload_0 | checkcast [I | areturn")),
  fault(
    "wrong-type",
    "a cast forgets the old type",
    inMethod(`(${STRING})${STRING}`, "aload_0 | checkcast T | areturn"),
  ),
  accepted("athrow of null", inMethod("()V", "aconst_null | athrow")),
  fault("wrong-type", "athrow of a string", inMethod("()V", 'ldc "text" | athrow')),
  fault("wrong-type", "a field of another class", inMethod(`(${STRING})I`, "aload_0 | getfield T.x:I | ireturn")),
  fault("wrong-type", "a method of another class", inMethod(`(${OBJECT})V`, "aload_0 | invokevirtual T.f()V | return")),
  fault(
    "wrong-type",
    "an interface call on an array",
    inMethod("([I)V", "aload_0 | invokeinterface java/lang/Runnable.run()V | return"),
  ),

  accepted("members that do not exist", inMethod("()V", "getstatic T.absent:I | invokestatic T.absent(I)V | return")),
  accepted(
    "a missing class that is only named",
    inMethod(
      `(${OBJECT})${ABSENT}`,
      `.field x:${ABSENT} | .attribute method Exceptions 0001 {class Absent}
       ldc {class Absent} | instanceof Absent | anewarray Absent | pop
       aload_0 | checkcast Absent | getfield Absent.next:${ABSENT} | invokevirtual Absent.f()${ABSENT}
       new Absent | dup | invokespecial Absent.<init>()V | invokeinterface Absent.g(${ABSENT})${ABSENT} | areturn`,
    ),
  ),
  accepted("null as a missing class", inMethod(`()${ABSENT}`, "aconst_null | areturn")),
  accepted("a missing class in a frame", inMethod(`(${ABSENT})V`, "goto out | out: .frame locals Absent | return")),
  fault("missing-class", "athrow of a missing class", inMethod(`(${ABSENT})V`, "aload_0 | athrow")),
  fault("missing-class", "a class whose superclass is missing", returning("LA;", NUMBER), {
    library: ".class A | .super Absent",
  }),
];
