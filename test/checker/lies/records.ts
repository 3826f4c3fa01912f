/** Lies about classes: their records, their members and the class index. */
import { Access } from "../../../assembly/format/classfile.js";
import { BlockField, MEMBER_KEY_SIZE, Trait } from "../../../assembly/format/hints.js";
import { atVersion, inClass, inMethod, OBJECT_INIT } from "../../rules/cases/case.js";
import { assemble } from "../../support/assembler/index.js";
import type { Forgery, Lie } from "../support/forgery.js";
import { inputOf, regionsOf } from "../support/run.js";

const casting = (from: string, to: string) => inMethod(`(L${from};)L${to};`, "aload_0 | areturn");
const A_AS_B = `.class A | .class B\n${casting("A", "B")}`;
const FINAL_OVERRIDE = ".class A | .method final native m()V | .class B | .super A | .method native m()V";
const PROTECTED_READ = `
  .class public a/Base | .field protected x:I
  .class b/T | .super a/Base | .method static m(La/Base;)I | aload_0 | getfield a/Base.x:I | ireturn`;
const SEALED = atVersion(61, ".class A | .permits B | .attribute class Decoy 0001 {class C} | .class C | .super A");
const UNSAFE = inMethod("()I", "fconst_0 | ireturn");
const SAFE = inMethod("()I", "iconst_0 | ireturn");

const SAFE_BYTES = Buffer.from(assemble(SAFE)[0]?.bytes ?? []);
const FRAMED_SAFE_CLASS = SAFE_BYTES.length.toString(16).padStart(8, "0") + SAFE_BYTES.toString("hex");

function hint(name: string, source: string, tell: Lie["tell"], library?: string): Lie {
  return { name, source, tell, library, caughtAs: "bad-hint" };
}

function changeFirstKey(forgery: Forgery, name: string): void {
  const entry = forgery.block(name).members.start;
  forgery.set(entry, MEMBER_KEY_SIZE, forgery.get(entry, MEMBER_KEY_SIZE) ^ 1);
}

/** Gives A a false record that stands in the index, though its trait says that it need not be checked. */
function smuggleRecord(forgery: Forgery): void {
  forgery.pretend("A", { superName: "B" });
  forgery.rank({ A: 1 });
  forgery.flipTrait("A", Trait.Unlisted);
}

export const RECORD_LIES: readonly Lie[] = [
  hint("a false superclass", A_AS_B, (forgery) => {
    forgery.pretend("A", { superName: "B" });
    forgery.rank({ A: 1 });
  }),
  hint("a false superclass in the platform", `.class A\n${casting("A", "java/lang/Number")}`, (forgery) =>
    forgery.pretend("A", { superName: "java/lang/Number" }),
  ),
  {
    name: "a class of the code marked as a Throwable",
    source: `.class A\n${inMethod("(LA;)V", "aload_0 | athrow")}`,
    tell: (forgery) => forgery.flipTrait("A", Trait.Throwable),
    caughtAs: "wrong-type",
  },
  hint("no superclass in place of a final one", inClass(".super java/lang/String"), (forgery) =>
    forgery.pretend("T", { superName: undefined }),
  ),
  hint("no superclass in place of a missing one", inClass(".super Absent"), (forgery) =>
    forgery.pretend("T", { superName: undefined }),
  ),
  hint(
    "a class path class as an interface",
    casting("T", "B"),
    (forgery) => forgery.pretend("B", { access: Access.Interface | Access.Abstract }),
    ".class B",
  ),
  hint("a final class as open", ".class final A | .class B | .super A", (forgery) =>
    forgery.pretend("A", { access: 0 }),
  ),
  hint("a class of its package as public", ".class a/A | .class b/B | .super a/A", (forgery) =>
    forgery.pretend("a/A", { access: Access.Public }),
  ),
  hint(
    "a class under the name of a missing one",
    `.class A | .super B | .const {class Absent} | .class B\n${casting("Absent", "B")}`,
    (forgery) => forgery.pretend("A", { thisClass: forgery.classIndex("A", "Absent") }),
  ),
  hint(
    "a safe class inside an attribute as the class",
    `${UNSAFE} | .attribute class X ${FRAMED_SAFE_CLASS}`,
    (forgery) => {
      forgery.certificate = regionsOf(inputOf(SAFE)).certificate;
      const address = Buffer.from(forgery.program.code).lastIndexOf(SAFE_BYTES);
      forgery.set(forgery.block("T").start + BlockField.ClassAddress, 4, address);
    },
  ),

  hint("no final methods", FINAL_OVERRIDE, (forgery) => forgery.flipTrait("A", Trait.HasFinalMethods)),
  hint("a sealed class as open", SEALED, (forgery) => forgery.flipTrait("A", Trait.Sealed)),
  hint("another list as the permitted subclasses", SEALED, (forgery) =>
    forgery.pretend("A", { permitted: forgery.offsetOf("A", 1, forgery.classIndex("A", "C")) }),
  ),

  hint("a final method under another key", FINAL_OVERRIDE, (forgery) => changeFirstKey(forgery, "A")),
  hint("an overriding method under another key", FINAL_OVERRIDE, (forgery) => changeFirstKey(forgery, "B")),
  hint("a protected field under another key", PROTECTED_READ, (forgery) => changeFirstKey(forgery, "a/Base")),
  hint("a protected field left out", PROTECTED_READ, (forgery) =>
    forgery.pretendMembers("a/Base", forgery.file("a/Base").methods),
  ),
  hint(
    "a field that is not declared",
    inClass(`.attribute class Decoy 0000 {utf8 x} {utf8 I}
      .method <init>()V | aload_0 | iconst_0 | putfield T.x:I | aload_0 | ${OBJECT_INIT} | return`),
    (forgery) => {
      const [name, descriptor] = [forgery.textIndex("T", "x"), forgery.textIndex("T", "I")];
      const offset = forgery.offsetOf("T", 0, name, descriptor);
      const [method] = forgery.file("T").methods;
      forgery.pretendMembers("T", [method, { ...method, name, descriptor, offset }]);
    },
  ),
  hint("two fields of one name under different keys", inClass(".field x:I | .field x:I"), (forgery) =>
    changeFirstKey(forgery, "T"),
  ),

  hint("an index entry for a record that is never checked", casting("A", "B"), smuggleRecord, ".class A | .class B"),
  hint(
    "such an entry in place of another class's",
    `.class Spare\n${casting("A", "B")}`,
    (forgery) => {
      forgery.plan("Spare").traits = Trait.Unlisted;
      smuggleRecord(forgery);
      forgery.flipTrait("Spare", Trait.Unlisted);
    },
    ".class A | .class B",
  ),
  hint("an unsafe class left out of the index", UNSAFE, (forgery) => {
    forgery.plan("T").traits = Trait.Unlisted;
  }),
  {
    name: "a final superclass left out of the index",
    source: inClass(".super A"),
    library: ".class final A",
    tell(forgery) {
      forgery.plan("A").traits = Trait.Unlisted;
    },
    caughtAs: "missing-class",
  },
  {
    name: "one of two classes of a name left out of the index",
    source: ".class A | .field x:I | .class A",
    tell(forgery) {
      forgery.plan("A").traits = Trait.Unlisted;
    },
    caughtAs: "duplicate-class",
  },
  {
    name: "a class listed over the platform's",
    source: `.interface public javax/net/SocketFactory\n${casting("T", "javax/net/SocketFactory")}`,
    tell() {},
    caughtAs: "shadows-platform",
  },
  {
    name: "a class listed in the platform's package",
    source: ".class public java/lang/Intruder",
    tell() {},
    caughtAs: "shadows-platform",
  },

  {
    name: "ranks on a cycle of classes",
    source: ".class A | .super B | .class B | .super A",
    tell: (forgery) => forgery.rank({ A: 1, B: 0 }),
    caughtAs: "cyclic-class",
  },
  {
    name: "ranks on a cycle of interfaces",
    source: ".interface I | .implements J | .interface J | .implements I",
    tell: (forgery) => forgery.rank({ I: 1, J: 0 }),
    caughtAs: "cyclic-class",
  },
  {
    name: "ranks on a cycle of classes through the class path",
    source: inClass(".super A"),
    library: ".class A | .super T",
    tell: (forgery) => forgery.rank({ T: 1, A: 0 }),
    caughtAs: "cyclic-class",
  },
];
