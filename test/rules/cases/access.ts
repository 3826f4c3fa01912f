/** Protected members (JVMS 4.10.1.8) and invokespecial of ordinary methods. */
import { accepted, atVersion, fault, inInstanceMethod, OBJECT } from "./case.js";

const FAMILY = `
  .class public a/Base
  .field protected x:I | .field protected static shared:I | .field public open:I | .field private hidden:I
  .method protected native f()V | .method protected static native g()V
  .method protected <init>()V | aload_0 | invokespecial java/lang/Object.<init>()V | return
  .class public a/Middle | .super a/Base
  .class public b/Near | .super a/Middle
  .class public b/Sibling | .super a/Middle
  .class public b/Child | .super b/T`;

const subclass = (name: string, argument: string, code: string) =>
  `.class public ${name} | .super b/Near | .method m(${argument})V | ${code} | return`;
const using = (argument: string, code: string) => subclass("b/T", argument, `aload_1 | ${code}`);
const family = { library: FAMILY };

const USES = {
  "reading a protected field": "getfield a/Base.x:I",
  "writing a protected field": "iconst_0 | putfield a/Base.x:I",
  "calling a protected method": "invokevirtual a/Base.f()V",
};
const CLONE = `invokevirtual java/lang/Object.clone()${OBJECT}`;
const onArgument = (argument: string, code: string) => inInstanceMethod(`(${argument})V`, `aload_1 | ${code} | return`);
const onThis = (header: string, target: string) =>
  inInstanceMethod("()V", `${header} | aload_0 | invokespecial ${target} | return`);

export const ACCESS_CASES = [
  ...Object.entries(USES).flatMap(([use, code]) => [
    accepted(`${use} of this class`, using("Lb/T;", code), family),
    accepted(`${use} of a subclass`, using("Lb/Child;", code), family),
    accepted(`${use} of null`, subclass("b/T", "", `aconst_null | ${code}`), family),
    accepted(`${use} from the same package`, subclass("a/T", "La/Base;", `aload_1 | ${code}`), family),
    fault("protected-access", `${use} of the superclass`, using("La/Base;", code), family),
    fault("protected-access", `${use} of a sibling`, using("Lb/Sibling;", code), family),
  ]),
  fault("protected-access", "an inherited field", using("La/Middle;", "getfield a/Middle.x:I"), family),
  fault(
    "protected-access",
    "a method inherited into this package",
    using("Lb/Near;", "invokevirtual b/Near.f()V"),
    family,
  ),
  fault(
    "protected-access",
    "that check at version 49",
    atVersion(49, using("La/Base;", "getfield a/Base.x:I")),
    family,
  ),
  accepted("a public field", using("La/Base;", "getfield a/Base.open:I"), family),
  accepted("a private field, left to linking", using("La/Base;", "getfield a/Base.hidden:I"), family),
  accepted("a field of another type", using("La/Base;", "getfield a/Base.x:J"), family),
  accepted("an owner that is no superclass, left to linking", using("Lb/Sibling;", "getfield b/Sibling.x:I"), family),
  accepted("static members", subclass("b/T", "", "getstatic a/Base.shared:I | invokestatic a/Base.g()V"), family),
  accepted("a public override of a protected method", using("Lb/Near;", "invokevirtual b/Near.f()V"), {
    library:
      ".class public a/Base | .method protected native f()V | .class b/Near | .super a/Base | .method public native f()V",
  }),
  fault(
    "protected-access",
    "a protected constructor",
    subclass("b/T", "", "new a/Base | invokespecial a/Base.<init>()V"),
    family,
  ),
  accepted(
    "a protected constructor as super()",
    ".class b/T | .super a/Base | .method <init>()V | aload_0 | invokespecial a/Base.<init>()V | return",
    family,
  ),
  accepted("Object.clone on this class", onArgument("LT;", CLONE)),
  accepted("Object.clone on an array", onArgument("[I", CLONE)),
  fault("protected-access", "Object.clone on an object", onArgument(OBJECT, CLONE)),
  fault("protected-access", "Object.clone on an interface", onArgument("Ljava/lang/Cloneable;", CLONE)),
  fault(
    "protected-access",
    "Object.finalize on an array",
    onArgument("[I", "invokevirtual java/lang/Object.finalize()V"),
  ),
  fault(
    "protected-access",
    "Object.clone on an object, from an interface",
    `.interface I | .method public static m(${OBJECT})V | aload_0 | ${CLONE} | return`,
  ),

  accepted("invokespecial of this class", onThis("", "T.f()V")),
  accepted("invokespecial of a grandparent", onThis(".super java/lang/Error", "java/lang/Throwable.f()V")),
  accepted(
    "invokespecial of a direct interface",
    onThis(".implements java/util/List", "{imethod java/util/List.f()V}"),
  ),
  fault("bad-invokespecial", "invokespecial of an unrelated class", onThis("", "java/lang/Number.f()V")),
  fault("bad-invokespecial", "invokespecial of a subclass", onThis("", "U.f()V"), { library: ".class U | .super T" }),
  fault(
    "bad-invokespecial",
    "invokespecial of an indirect interface",
    onThis(".implements java/util/List", "{imethod java/util/Collection.f()V}"),
  ),
  fault("bad-invokespecial", "invokespecial of an unrelated interface", onThis("", "{imethod java/util/List.f()V}")),
  fault(
    "wrong-type",
    "invokespecial on an object of the superclass",
    onArgument(OBJECT, "invokespecial java/lang/Object.notify()V"),
  ),
];
