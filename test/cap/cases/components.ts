// The rules on components, JCVM chapter 6.
import { ClassInfo, Component } from "../../../assembly/format/cap.js";
import { type Assembled, u16 } from "../assembler/index.js";
import { WALLET } from "../support/example.js";
import { type CapCase, init, run } from "./case.js";

const { Header, Directory, Import, Applet, Class, Method, StaticField, Export, ConstantPool, RefLocation, Descriptor } =
  Component;
const EMPTY = run("()V", "return");
const HEADER = { minor: 4, flags: 6 };
const VIRTUALS =
  ".class A | .method one()V | nop | nop | return | .method static two()V | return | .class B | .method three()V | return";
const INSTALL = ".method static install([BSB)V | return";
const APPLET = `.applet A | .class A | ${INSTALL}`;
const STATICS = `${APPLET} | .field static table [S = 1 2 | .field static object LA; | .field static s S | .field static b B = 7
  .method static run()V | getstatic_a A.object | pop | getstatic_s A.s | pop | return`;
const FIELDS =
  ".int | .class A | .field r [B | .field s S | .field i I | .method run()V | getfield_i_this A.i | return";
const CALLS = ".class A | .method static run()V | invokestatic A.run | sconst_0 | invokestatic Refusal.raise | return";
const SECRET = ".class A implements Secret | .method size()S | sconst_0 | sreturn | .method set([B)V | return";
const NESTED = run(
  "()V",
  "a: | nop | b: | return | g: | athrow | h: | athrow | .catch a b g Refusal | .catch a g h any",
);
const LIBRARY = `.export | .class A | .field static s S | ${init()} | .method one()V | return`;
/** Where the first implemented_interface_info of SECRET starts. */
const INTERFACES = ClassInfo.Tables + 4;

const firstEntry =
  (target: string, distance = 0) =>
  (cap: Assembled) =>
    cap.set(Class, ClassInfo.Tables, ...u16(cap.offsetOf(target) + distance));
const locations =
  (...wide: number[]) =>
  (cap: Assembled) =>
    cap.replace(RefLocation, [0, 0, ...u16(wide.length), ...wide]);

const shorts = (count: number) => Array.from({ length: count }, (_, index) => `.field f${index} S`).join(" | ");
const inheriting = (count: number) => `.class A | ${shorts(200)} | .class B extends A | ${shorts(count)}`;
const byteArray = (length: number) => `${APPLET} | .field static t [B = ${"1 ".repeat(length)}`;
const nops = (count: number) => run("()V", `.bytes ${"0 ".repeat(count)} | return`);

function withResources(...content: number[]): (cap: Assembled) => void {
  return (cap) => {
    cap.components.set(
      Component.StaticResources,
      Uint8Array.of(Component.StaticResources, 0, 0, ...u16(content.length), ...content),
    );
    cap.set(Directory, 26, ...u16(content.length));
  };
}

export const COMPONENT_CASES: readonly CapCase[] = [
  ...["2.1", "2.2", "2.3"].map(
    (format): CapCase => ["accepted", `an applet in format ${format}`, `${WALLET}\n.format ${format}`],
  ),
  ["accepted", "a library", LIBRARY],
  ["accepted", "static resources", `.format 2.3 | ${EMPTY}`, withResources(0, 1, 0, 9, 0, 0, 0, 2, 7, 7)],
  [
    "bad-component",
    "a resource past its component",
    `.format 2.3 | ${EMPTY}`,
    withResources(0, 1, 0, 9, 0, 0, 0, 3, 7, 7),
  ],
  ["bad-component", "another magic", EMPTY, (cap) => cap.set(Header, 0, 0)],
  ["bad-component", "a reserved flag", EMPTY, (cap) => cap.set(Header, HEADER.flags, 0x10)],
  ["bad-component", "a missing component", EMPTY, (cap) => cap.components.delete(StaticField)],
  ["bad-component", "an Applet component without its flag", WALLET, (cap) => cap.set(Header, HEADER.flags, 2)],
  ["bad-component", "a byte after the imports", EMPTY, (cap) => cap.replace(Import, [...cap.content(Import), 0])],
  ["bad-component", "a package that imports itself", `.package test F000000001 1.0 | ${EMPTY}`],
  ["bad-component", "an unknown pool tag", EMPTY, (cap) => cap.set(ConstantPool, 2, 7)],
  ["unsupported-cap", "format 2.4", EMPTY, (cap) => cap.set(Header, HEADER.minor, 4)],
  ["unsupported-cap", "the extended format", `.format 2.3 | ${EMPTY}`, (cap) => cap.set(Header, HEADER.flags, 8)],
  ["unsupported-cap", "a remote class", `.format 2.2 | ${EMPTY}`, (cap) => cap.set(Class, cap.offsetOf("A"), 0x20)],
  ["unsupported-cap", "a class with no superclass", EMPTY, (cap) => cap.set(Class, ClassInfo.Super, 0xff, 0xff)],
  ["unsupported-cap", "tokens that are mapped to others", `.format 2.3 | ${EMPTY}`, (cap) => cap.set(Class, -2, 1)],
  [
    "unsupported-cap",
    "a library class of which older subclasses inherit fewer tokens",
    `.format 2.3 | ${LIBRARY}`,
    (cap) => cap.set(Class, -1, 1),
  ],
  ["bad-directory", "a wrong component size", EMPTY, (cap) => cap.set(Directory, 2 * (Method - 1), 0, 99)],
  ["bad-directory", "a wrong image size", EMPTY, (cap) => cap.set(Directory, -8, 2)],
  ["bad-directory", "a wrong count of imports", EMPTY, (cap) => cap.set(Directory, -3, 1)],
  ["bad-directory", "a wrong count of applets", EMPTY, (cap) => cap.set(Directory, -2, 1)],

  ["missing-package", "an unknown AID", EMPTY, (cap) => cap.set(Import, -1, 0x77)],
  ["accepted", "an older minor version", EMPTY, (cap) => cap.set(Import, -8, 0)],
  ["package-version", "a newer minor version", EMPTY, (cap) => cap.set(Import, -8, 2)],
  ["package-version", "an older major version", EMPTY, (cap) => cap.set(Import, -7, 1)],
  ["bad-link", "an import that does not exist", EMPTY, (cap) => cap.relink("Object", 0x83, 0, 0)],
  ["bad-link", "a class token past its package", EMPTY, (cap) => cap.relink("Object", 0x80, 2, 0)],
  ["bad-link", "a class token past the platform", EMPTY, (cap) => cap.relink("Object", 0x82, 200, 0)],
  ["bad-link", "the inside of a class", EMPTY, (cap) => cap.relink("Object", 0, 1, 0)],
  ["bad-link", "an unknown method token", CALLS, (cap) => cap.relink("Refusal.raise", 9)],
  ["bad-link", "the inside of a method", CALLS, (cap) => cap.relink("A.run", cap.offsetOf("A.run") + 2)],
  ["bad-link", "the second half of an int field", FIELDS, (cap) => cap.relink("A.i", 3)],
  ["bad-link", "a field past the instance", FIELDS, (cap) => cap.relink("A.i", 4)],
  ["bad-link", "invokevirtual of an interface", run("(LKey;)V", "aload_0 | invokevirtual Key.size | return")],

  ["cyclic-class", "a class that extends itself", EMPTY, (cap) => cap.set(Class, ClassInfo.Super, 0, 0)],
  ["bad-superclass", "an interface as superclass", ".class A extends Named"],
  ["bad-interface", "a class as interface", ".class A implements Hidden"],
  ["final-superclass", "a final superclass", ".class A extends Command"],
  ["final-override", "a final method overridden", ".class abstract A extends Program | .method register()V | return"],
  [
    "bad-class-info",
    "an instance too small for its fields",
    FIELDS,
    (cap) => cap.set(Class, ClassInfo.InstanceSize, 3),
  ],
  ["bad-class-info", "a short among the references", FIELDS, (cap) => cap.set(Class, ClassInfo.ReferenceCount, 2)],
  [
    "bad-class-info",
    "a reference outside the references",
    FIELDS,
    (cap) => cap.set(Class, ClassInfo.FirstReference, 0xff, 0),
  ],
  ["accepted", "255 fields with the inherited ones", inheriting(55)],
  ["bad-class-info", "256 fields with the inherited ones", inheriting(56)],
  ["bad-class-info", "shareable without a shareable interface", ".class shareable A"],
  [
    "bad-class-info",
    "a shareable interface without the flag",
    ".class A implements Shareable",
    (cap) => cap.set(Class, 0, 1),
  ],

  ["bad-method-table", "an entry that points inside a method", VIRTUALS, firstEntry("A.one", 2)],
  ["bad-method-table", "an entry for a static method", VIRTUALS, firstEntry("A.two")],
  ["bad-method-table", "an entry for a method of another class", VIRTUALS, firstEntry("B.three")],
  [
    "bad-method-table",
    "an entry that inherits nothing",
    VIRTUALS,
    (cap) => cap.set(Class, ClassInfo.Tables, 0xff, 0xff),
  ],
  ["bad-method-table", "a hole below the base", VIRTUALS, (cap) => cap.set(Class, ClassInfo.PublicBase, 2)],
  [
    "bad-method-table",
    "a table that ends before the inherited tokens",
    ".class A extends Base",
    (cap) => cap.set(Class, ClassInfo.PublicBase, 1),
  ],
  [
    "bad-override",
    "an imported method with another signature",
    ".class A extends Program | .method process(S)V | return",
  ],
  [
    "bad-override",
    "an own method with another result",
    ".class A | .method m()V | return | .class B extends A | .method m()S | sconst_0 | sreturn",
  ],
  [
    "bad-override",
    "a package method with another signature",
    ".class A | .method package m(S)V | return | .class B extends A | .method package m([B)V | return",
  ],
  [
    "bad-override",
    "an imported interface's method with another signature",
    ".class A implements Key | .method size()[B | aconst_null | areturn",
  ],
  [
    "bad-override",
    "an own interface's method with another signature",
    ".class interface I | .method m(S)V | .class A implements I | .method m([B)V | return",
  ],
  ["abstract-use", "an inherited abstract method", ".class A extends Program"],
  ["abstract-use", "an own abstract method", ".class A | .method abstract m()V"],
  ["accepted", "an interface and its superinterface", SECRET],
  ["bad-interface-table", "an interface method mapped to no token", SECRET, (cap) => cap.set(Class, -1, 9)],
  ["bad-interface-table", "too few methods for the interface", SECRET, (cap) => cap.set(Class, INTERFACES + 1, 1)],
  [
    "bad-interface-table",
    "a superinterface that is not listed",
    ".class interface I implements Secret",
    (cap) => cap.set(Class, 2, 2),
  ],

  ["bad-method-header", "a wrong count of arguments", EMPTY, (cap) => cap.set(Method, 2, 0x14)],
  ["bad-method-header", "a reserved flag on a method", EMPTY, (cap) => cap.set(Method, 1, 0x18)],
  ["bad-method-header", "an abstract method with code", ".class abstract A | .method abstract m()V | return"],
  ["bad-method-header", "a method with no code", ".class A | .method m()V"],
  ["accepted", "255 variables", run("(S)V locals 254", "return")],
  ["bad-method-header", "256 variables", run("(S)V locals 255", "return")],
  ["accepted", "32,767 bytes of code", nops(32_766)],
  ["bad-method-header", "32,768 bytes of code", nops(32_767)],
  ["bad-method-header", "bytes before the first method", NESTED, (cap) => cap.set(Method, 0, 1)],
  [
    "descriptor-mismatch",
    "bytes after the last method",
    EMPTY,
    (cap) => cap.replace(Method, [...cap.content(Method), 0]),
  ],
  ["accepted", "nested handlers", NESTED],
  ["bad-handler", "a stop bit that hides the outer handler", NESTED, (cap) => cap.set(Method, 3, 0x80)],
  ["bad-handler", "no stop bit on the last handler", NESTED, (cap) => cap.set(Method, 11, 0)],
  ["bad-handler", "a handler past the last method", NESTED, (cap) => cap.set(Method, 13, 1)],

  ["accepted", "every segment of the static image", STATICS],
  [
    "descriptor-mismatch",
    "a static reference at the offset of a short",
    STATICS,
    (cap) => cap.relink("A.object", cap.offsetOf("A.s")),
  ],
  ["wrong-field-type", "a static short read as a reference", STATICS.replace("getstatic_s", "getstatic_a")],
  ["bad-link", "the middle of a static reference", STATICS, (cap) => cap.relink("A.s", 1)],
  ["bad-link", "an offset past the static image", STATICS, (cap) => cap.relink("A.s", 7)],
  ["bad-static-image", "an initial array in a library", ".class A | .field static t [B = 1"],
  ["accepted", "an initial array of 32,767 bytes", byteArray(32_767)],
  ["bad-static-image", "an initial array of 32,768 bytes", byteArray(32_768)],
  ["accepted", "an initial array of int", `.int | ${APPLET} | .field static t [I = 1`],
  ["undeclared-int", "an initial array of int without the flag", `${APPLET} | .field static t [I = 1`],
  ["bad-static-image", "segments that do not add up", STATICS, (cap) => cap.set(StaticField, -4, 3)],
  ["bad-static-image", "an initial array of another type", STATICS, (cap) => cap.set(StaticField, 6, 3)],
  [
    "bad-static-image",
    "a reference with a primitive's initial value",
    STATICS,
    (cap) => {
      cap.set(StaticField, 3, 1);
      cap.set(StaticField, -4, 4);
    },
  ],

  ["bad-applet", "install with another signature", ".applet A | .class A | .method static install([SSB)V | return"],
  ["bad-applet", "install as an instance method", `.applet A | .class A | ${INSTALL.replace("static ", "")}`],
  ["bad-applet", "install inside a method", `.applet A | .class A | ${INSTALL}`, (cap) => cap.set(Applet, -1, 3)],
  ["bad-applet", "an applet with another RID", `.applet A | .class A | ${INSTALL}`, (cap) => cap.set(Applet, 2, 0xa0)],
  ["bad-applet", "two applets with one AID", `.applet A A | .class A | ${INSTALL}`, (cap) => cap.set(Applet, -3, 1)],
  ["bad-export", "the middle of a static field exported", LIBRARY, (cap) => cap.set(Export, -3, 1)],
  ["bad-export", "a virtual method exported", LIBRARY, (cap) => cap.set(Export, -1, cap.offsetOf("A.one"))],
  [
    "bad-export",
    "an applet's package that exports more than shareable interfaces",
    `.applet A | .export | .class interface I | .class A | ${INSTALL}`,
  ],

  ["export-file-mismatch", "other classes than its export file has", `.package demo/spare F000000004 1.0 | ${EMPTY}`],

  ["accepted", "the true reference locations", CALLS, locations(4, 4)],
  ["accepted", "a reference location 255 bytes on", run("()V", `${"nop | ".repeat(251)} invokestatic A.run | return`)],
  ["bad-reference-location", "a missing reference location", CALLS, locations(4)],
  ["bad-reference-location", "an extra reference location", CALLS, locations(4, 4, 1)],
  ["bad-reference-location", "a reference location listed twice", CALLS, locations(4, 0, 4)],
  ["bad-reference-location", "a reference location on an opcode", CALLS, locations(3, 5)],
  [
    "bad-reference-location",
    "a reference location in the wrong list",
    CALLS,
    (cap) => cap.replace(RefLocation, [0, 1, 4, 0, 1, 8]),
  ],
  ["bad-reference-location", "a catch type that is not listed", NESTED, locations()],

  ["descriptor-mismatch", "no Descriptor", EMPTY, (cap) => cap.components.delete(Descriptor)],
  [
    "descriptor-mismatch",
    "a Descriptor of another size than listed",
    EMPTY,
    (cap) => cap.set(Directory, 2 * (Descriptor - 1), 9),
  ],
  // The last type in the Descriptor is that of the last pool entry or, without one, of the last method.
  [
    "descriptor-mismatch",
    "a Descriptor that lies about an imported signature",
    CALLS,
    (cap) => cap.set(Descriptor, -1, 0xb1),
  ],
  [
    "wrong-local",
    "a Descriptor that lies about a method's signature",
    run("(S)V", "sload_0 | return"),
    (cap) => cap.set(Descriptor, -1, 0xb1),
  ],
];
