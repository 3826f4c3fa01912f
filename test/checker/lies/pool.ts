/** Lies about constant pools, and whole certificates that were written for other code. */
import { POOL_COUNT_OFFSET, Tag } from "../../../assembly/format/classfile.js";
import { Kind, POOL_GROUP, Shape } from "../../../assembly/format/hints.js";
import { inClass, inMethod } from "../../rules/cases/case.js";
import type { Lie } from "../support/forgery.js";
import { inputOf, regionsOf } from "../support/run.js";

function falseKind(name: string, source: string, text: string, kind: number): Lie {
  return {
    name,
    source,
    tell(forgery) {
      forgery.setKind(forgery.textIndex("T", text), kind);
    },
    caughtAs: "bad-hint",
  };
}

/** The certificate of a safe twin, whose code region has the same length. */
function twin(name: string, template: (part: string) => string, safe: string, unsafe: string, caughtAs: string): Lie {
  return {
    name: `the certificate of a safe twin: ${name}`,
    source: template(unsafe),
    tell(forgery) {
      const { code, certificate } = regionsOf(inputOf(template(safe)));
      if (code.length !== forgery.program.code.length) throw new Error("the twins differ in length");
      forgery.certificate = certificate;
    },
    caughtAs,
  };
}

const fillers = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, number) => `.const {utf8 ${prefix}${number}}`).join("\n");
/** The assembler's own entries end at index 4. */
const TO_NEXT_GROUP = (POOL_GROUP - (5 % POOL_GROUP)) % POOL_GROUP;

export const POOL_LIES: readonly Lie[] = [
  {
    name: "an int constant as a float",
    source: inMethod("()F", "ldc 70000 | freturn"),
    tell(forgery) {
      forgery.setKind(forgery.file("T").pool.tags.indexOf(Tag.Integer), Tag.Float);
    },
    caughtAs: "bad-hint",
  },
  falseKind(
    "a constructor as a plain method",
    inClass(".method <init>()V | return"),
    "<init>",
    Kind.Text | Shape.AnyName,
  ),
  falseKind(
    "a descriptor with fewer arguments",
    inMethod("()V", "iconst_0 | pop | invokestatic T.f(I)V | return"),
    "(I)V",
    Kind.MethodDescriptor | Kind.ReturnsVoid,
  ),
  falseKind("an illegal name as legal", inClass(".field a/b:I"), "a/b", Kind.Text | Shape.AnyName),
  {
    name: "one group of entries at the offset of the next",
    source: `.class A | .class T
      ${fillers("a", TO_NEXT_GROUP)}
      .const {utf8 A} | ${fillers("b", POOL_GROUP - 1)}
      .const {utf8 java/lang/Number} | ${fillers("c", POOL_GROUP - 1)}
      .method static m(Ljava/lang/Number;)I | aload_0 | getfield A.x:I | ireturn`,
    tell(forgery) {
      const { poolHints, offsetSize } = forgery.plan("T").hints;
      const groupSize = POOL_GROUP + offsetSize;
      const offset = (forgery.textIndex("T", "A") / POOL_GROUP) * groupSize + POOL_GROUP;
      poolHints.copyWithin(offset, offset + groupSize, offset + groupSize + offsetSize);
    },
    caughtAs: "bad-hint",
  },
  {
    name: "fewer entries than the class says it has",
    source: inMethod("()V", "fconst_0 | ireturn"),
    tell(forgery) {
      // Only the count is left wrong: a JVM would take the bytes after the pool for one more entry.
      const { code } = forgery.program;
      const { certificate, code: safe } = regionsOf(inputOf(inMethod("()V", "nop | return")));
      code.set(safe);
      code[forgery.plan("T").source.address + POOL_COUNT_OFFSET + 1] = forgery.file("T").pool.count + 1;
      forgery.certificate = certificate;
    },
    caughtAs: "bad-hint",
  },

  twin("an opcode", (op) => inMethod("()I", `${op} | ireturn`), "iconst_0", "fconst_0", "wrong-type"),
  twin("a constant", (value) => inMethod("()I", `ldc ${value} | ireturn`), "70000", "1.5F", "bad-hint"),
  twin("a flag", (flag) => `.class ${flag} A | .class B | .super A`, "public", "final", "bad-hint"),
  twin(
    "a superclass",
    (parent) => `.class A | .super ${parent} | .class B | .class C\n${inMethod("(LA;)LB;", "aload_0 | areturn")}`,
    "B",
    "C",
    "bad-hint",
  ),
  twin(
    "a store before a join",
    (store) => inMethod("(I)I", `${store} | goto join | join: .frame locals int | iload_0 | ireturn`),
    "iconst_0 | istore_0",
    "fconst_0 | fstore_0",
    "frame-mismatch",
  ),
];
