/** A class among other classes: JVMS 5.3.5 and 5.4.5. */
import { accepted, atVersion, fault, inClass } from "./case.js";

const overriding = (parentFlags: string, childFlags: string, child = "a/Child") => `
  .class public a/Parent | .method ${parentFlags} native m()V
  .class public ${child} | .super a/Parent | .method ${childFlags} native m()V`;
const sealed = (source: string) => atVersion(61, source);
const chain = (length: number) => Array.from({ length }, (_, i) => `.class C${i + 1} | .super C${i}`).join("\n");

export const HIERARCHY_CASES = [
  accepted("a subclass before its superclass", ".class B | .super A | .class A"),
  accepted("a superclass on the class path", inClass(".super A"), { library: ".class A" }),
  accepted("an input class that hides one on the class path", ".class B | .super A | .class A", {
    library: ".class final A",
  }),
  accepted("a chain of 60 classes", `.class C0\n${chain(60)}\n.method static m(LC60;)LC0; | aload_0 | areturn`),
  fault("duplicate-class", "two classes of one name", ".class A | .field x:I | .class A"),
  fault("shadows-platform", "an input class named like a platform class", ".class public java/lang/String"),
  fault("shadows-platform", "a new class in a platform package", ".class public java/lang/Intruder"),
  fault("shadows-platform", "a platform class outside java/", ".class public javax/net/SocketFactory", {
    hotspotDiffers: "a class loader may define its own class of that name",
  }),
  fault("missing-class", "a missing superclass", inClass(".super Absent")),
  fault("missing-class", "a missing interface", inClass(".implements Absent")),
  fault("missing-class", "a missing grandparent", inClass(".super A"), { library: ".class A | .super Absent" }),

  fault("cyclic-class", "a class that extends itself", inClass(".super T")),
  fault("cyclic-class", "two classes that extend each other", ".class A | .super B | .class B | .super A"),
  fault("cyclic-class", "a cycle through the class path", inClass(".super A"), { library: ".class A | .super T" }),
  fault("cyclic-class", "an interface that extends itself", ".interface I | .implements I"),
  fault(
    "cyclic-class",
    "a cycle of three interfaces",
    ".interface I | .implements J | .interface J | .implements K | .interface K | .implements java/lang/Runnable I",
  ),
  accepted(
    "a diamond of interfaces",
    ".interface I | .interface J | .implements I | .interface K | .implements I | .class A | .implements J K I",
  ),

  fault("bad-superclass", "no superclass", inClass(".super #0")),
  fault("bad-superclass", "an interface as superclass", inClass(".super java/lang/Runnable")),
  fault("bad-superclass", "an array as superclass", inClass(".super [I")),
  fault("bad-superclass", "an interface that extends a class", ".interface I | .super java/lang/Number"),
  fault("final-superclass", "a final platform superclass", inClass(".super java/lang/String")),
  fault("final-superclass", "a final input superclass", ".class final A | .class B | .super A"),
  fault("bad-interface", "a class as interface", inClass(".implements java/lang/Number")),
  fault("bad-interface", "an array as interface", inClass(".implements [I")),
  fault("bad-interface", "an interface listed twice", inClass(".implements java/lang/Runnable java/lang/Runnable")),

  accepted("a package-private superclass in the same package", ".class a/A | .class a/B | .super a/A"),
  fault("inaccessible-supertype", "a package-private superclass", ".class a/A | .class b/B | .super a/A"),
  fault("inaccessible-supertype", "a superclass in the enclosing package", ".class a/A | .class a/b/B | .super a/A"),
  fault("inaccessible-supertype", "a package-private interface", ".interface a/I | .class b/B | .implements a/I"),
  fault("inaccessible-supertype", "a hidden platform class", inClass(".super java/lang/AbstractStringBuilder")),

  accepted("a permitted subclass", sealed(".class A | .permits Absent B | .class B | .super A")),
  accepted("a permitted implementation", sealed(".interface I | .permits B | .class B | .implements I")),
  accepted(
    "a subclass of a permitted class",
    sealed(".class A | .permits B | .class B | .super A | .class C | .super B"),
  ),
  accepted("PermittedSubclasses before version 61", atVersion(60, ".class A | .permits B | .class C | .super A")),
  fault("sealed-supertype", "an unlisted subclass", sealed(".class A | .permits B | .class C | .super A")),
  fault(
    "sealed-supertype",
    "an unlisted subinterface",
    sealed(".interface I | .permits B | .interface J | .implements I"),
  ),
  fault("sealed-supertype", "a sealed platform interface", inClass(".implements java/lang/constant/ConstantDesc")),
  fault(
    "sealed-supertype",
    "a listed subclass that is hidden in another package",
    sealed(".class public a/A | .permits b/B | .class b/B | .super a/A"),
  ),
  fault("bad-attribute", "a final sealed class", sealed(".class final A | .permits B")),

  accepted("an override", overriding("public", "public")),
  fault("final-override", "an override of a final method", overriding("public final", "public")),
  fault("final-override", "an override of a protected final method", overriding("protected final", "", "b/Child")),
  fault("final-override", "an override of a final method of the package", overriding("final", "")),
  accepted("a final method of another package", overriding("final", "public", "b/Child")),
  accepted("a private final method", overriding("private final", "public")),
  accepted("a static final method", overriding("public static final", "public")),
  accepted("a private method over a final one", overriding("public final", "private")),
  accepted("a static method over a final one", overriding("public final", "public static")),
  accepted("an overload of a final method", inClass(".method public native notify(I)V")),
  fault(
    "final-override",
    "an override of Object.notify",
    inClass(".super java/lang/Number | .method native notify()V"),
  ),
  fault("final-override", "an interface that declares notify", ".interface I | .method public abstract notify()V"),
  fault(
    "final-override",
    "an override past a private method of the same name",
    `${overriding("public final", "private")} | .class a/Grandchild | .super a/Child | .method public native m()V`,
  ),
];
