// Certificates that claim what would make a package pass. The checker sees no Descriptor, only these claims.
import { ARRAY, CapType, MemberFlag, PAYLOAD_SHIFT } from "../../../assembly/format/cap-hints.js";
import { Fault } from "../../../assembly/format/faults.js";
import { readDescriptor } from "../../../host/cap/descriptor.js";
import { type CapFrame, type CapHints, declaredHints, type MethodClaim } from "../../../host/cap/hints.js";
import type { Assembled } from "../assembler/index.js";
import { run } from "./case.js";

type Lie = (hints: CapHints, cap: Assembled) => CapHints;

/** The lie starts from the Descriptor's types, with no frames. */
export function tell(lie: Lie, cap: Assembled): CapHints {
  return lie(declaredHints(cap, readDescriptor(cap)), cap);
}

const { Top, Void, Byte, Short, Int, Null, Uninitialized, UninitializedThis, ReturnAddress } = CapType;
const BYTES = Byte | ARRAY;
const types = (...words: number[]) => words.map((word) => ({ word }));
const frame = (locals: number[], stack: number[] = []): CapFrame => ({
  locals: types(...locals),
  stack: types(...stack),
  thisUninitialized: false,
});

function method(index: number, claim: Partial<MethodClaim>): Lie {
  return (hints) => ({
    ...hints,
    methods: hints.methods.map((each, at) => (at === index ? { ...each, ...claim } : each)),
  });
}
const signature = (...words: number[]) => method(0, { signature: types(...words) });
const frames = (...all: CapFrame[]) => method(0, { stretches: [{ pc: 0, frames: all }] });
const fields =
  (...words: number[]): Lie =>
  (hints) => ({ ...hints, classes: [{ offset: 0, isAbstract: false, fields: types(...words) }] });
const statics =
  (...words: number[]): Lie =>
  (hints) => ({ ...hints, statics: types(...words) });

const FORGE = run("(S)[B", "goto a | a: | aload_0 | areturn");
const TWO = `${run("()V", "invokestatic A.other | return")} | .method static other()V | return`;

export const LIES: ReadonlyArray<readonly [expected: string, name: string, source: string, lie: Lie]> = [
  [
    "accepted",
    "nothing, to show that true claims pass",
    run("([B)[B", "goto a | a: | aload_0 | areturn"),
    frames(frame([BYTES])),
  ],
  ["frame-mismatch", "a frame turns a short into an array", FORGE, frames(frame([BYTES]))],
  ["wrong-local", "one frame fits the edge, and another the code", FORGE, frames(frame([BYTES]), frame([Short]))],
  ["missing-frame", "a target is said to be unreachable", FORGE, frames()],
  ["missing-frame", "a target has no frame", FORGE, (hints) => hints],
  [
    "missing-frame",
    "a stretch starts after its target",
    FORGE,
    method(0, { stretches: [{ pc: 3, frames: [frame([Short])] }] }),
  ],
  ["frame-depth", "a frame invents an operand", run("()[B", "goto a | a: | areturn"), frames(frame([], [Null]))],
  ["frame-mismatch", "a frame invents a local", run("()[B", "goto a | a: | aload_0 | areturn"), frames(frame([Null]))],
  [
    "frame-mismatch",
    "a frame changes a return address",
    run("()V", "jsr a | return | a: | astore_0 | ret 0"),
    frames(frame([], [ReturnAddress | (5 << PAYLOAD_SHIFT)])),
  ],
  ["bad-frame", "a frame has more locals than the method", run("()V locals 0", "a: | goto a"), frames(frame([Top]))],
  [
    "bad-frame",
    "null is taken for an array of return addresses",
    run("()V", "aconst_null | goto a | a: | return"),
    frames(frame([], [ReturnAddress | ARRAY])),
  ],
  [
    "uninitialized-this",
    "a frame forgets that this is uninitialised",
    ".class A | .method <init>()V | goto a | a: | return",
    frames(frame([UninitializedThis])),
  ],
  [
    "missing-frame",
    "a handler has no frame",
    run("()V", "a: | return | h: | areturn | .catch a h h any"),
    (hints) => hints,
  ],

  [
    "wrong-type",
    "a method takes an array where its caller passes a short",
    ".class A | .method static m(S)V | aload_0 | return | .method static n()V | sconst_0 | invokestatic A.m | return",
    signature(BYTES, Void),
  ],
  [
    "bad-override",
    "an override takes an array",
    ".class A extends Program | .method process(LCommand;)V | aload_1 | arraylength | return",
    signature(BYTES, Void),
  ],
  [
    "bad-override",
    "an implementation returns an array",
    ".class A implements Key | .method size()S | aconst_null | areturn",
    signature(BYTES),
  ],
  [
    "bad-applet",
    "install takes two arrays",
    ".applet A | .class A | .method static install([BSB)V | aload_1 | return",
    signature(BYTES, BYTES, Byte, Void),
  ],
  ["bad-hint", "a parameter is a return address", run("(S)V", "ret 0"), signature(ReturnAddress, Void)],
  ["bad-hint", "a parameter is an uninitialised object", run("(S)V", "return"), signature(Uninitialized, Void)],
  ["bad-hint", "a result is null, and so of every class", run("()[B", "aconst_null | areturn"), signature(Null)],
  [
    "bad-method-header",
    "a method has more parameters than its header",
    run("()V", "aload_0 | return"),
    signature(BYTES, Void),
  ],
  [
    "bad-method-table",
    "a virtual method is static",
    ".class A | .method m()V | return",
    method(0, { flags: MemberFlag.Static, signature: types(BYTES, Void) }),
  ],
  [
    "bad-method-table",
    "a virtual method belongs to a subclass",
    ".class A | .method m()V | getfield_s_this B.f | return | .class B extends A | .field f S",
    method(0, { owner: 1 }),
  ],
  ["bad-method-header", "a method is static and a constructor", run("()V", "return"), method(0, { flags: 3 })],
  ["bad-hint", "a method belongs to no class", run("()V", "return"), method(0, { owner: 1 })],
  [
    "bad-link",
    "a method that is called is hidden in the one before",
    TWO,
    (hints) => ({ ...hints, methods: hints.methods.slice(0, 1) }),
  ],
  [
    "bad-method-header",
    "the first method is left out",
    TWO,
    (hints) => ({ ...hints, methods: hints.methods.slice(1) }),
  ],
  ["bad-method-header", "a method is listed twice", TWO, method(1, { offset: 1 })],
  [
    "bad-component",
    "a class is left out",
    ".class A | .class B",
    (hints) => ({ ...hints, classes: hints.classes.slice(0, 1) }),
  ],
  ["abstract-use", "an abstract class is not", ".class abstract A extends Program", fields()],
  ["bad-class-info", "a short field is an array", ".class A | .field f S", fields(BYTES)],
  ["bad-class-info", "an array field is a short", ".class A | .field f [B", fields(Short)],
  ["bad-class-info", "the last field is an int", ".class A | .field f S", fields(Int)],
  ["bad-class-info", "an int overlaps a reference", ".class A | .field r [B | .field f S", fields(Int, Top)],
  ["bad-static-image", "a static short is an array", ".class A | .field static f S", statics(BYTES, Top)],
  ["bad-static-image", "a static array is a short", ".class A | .field static f [B", statics(Short)],
  [
    "bad-static-image",
    "a static byte array is a short array",
    ".applet A | .class A | .field static f [B = 1 2 | .method static install([BSB)V | return",
    statics(Short | ARRAY),
  ],
  ["bad-static-image", "the last static byte is a short", ".class A | .field static f B", statics(Short)],
  ["bad-static-image", "static fields overlap", ".class A | .field static f S", statics(Short, Byte)],
  [
    "bad-hint",
    "a refusal that is not the producer's to give",
    ".class A",
    (hints) => ({ ...hints, refusal: { code: Fault.MissingPackage, detail: 0 } }),
  ],
];
