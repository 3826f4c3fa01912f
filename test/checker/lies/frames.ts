/** Lies about the frames of one method. */
import { SKIP_ENTRY_SIZE, SKIP_SHIFT, Trait } from "../../../assembly/format/hints.js";
import { ONE_DIMENSION, PC_SHIFT, Type } from "../../../assembly/format/types.js";
import { type CarriedLabel, type Label, poolType, type StatedLabel } from "../../../host/format/frames.js";
import { atVersion, inClass, inMethod, OBJECT, OBJECT_INIT } from "../../rules/cases/case.js";
import type { Lie } from "../support/forgery.js";

const { Top, Int, Float } = Type;
const uninitialized = (pc: number) => Type.Uninitialized | (pc << PC_SHIFT);
const returnTo = (pc: number) => Type.ReturnAddress | (pc << PC_SHIFT);
const old = (descriptor: string, code: string) => atVersion(49, inMethod(descriptor, code));

function stated(pc: number, locals: number[] = [], stack: number[] = []): StatedLabel {
  return { pc, frame: { locals, stack, thisUninitialized: false } };
}

function carried(pc: number, keepFor: number, ...widened: [number, number][]): CarriedLabel {
  return { pc, keepFor, widened };
}

function labels(name: string, source: string, told: Label[], caughtAs: string, traits = 0): Lie {
  return { name, source, caughtAs, tell: (forgery) => forgery.label(told, traits) };
}

/** join: 3 */
const JUMP = "goto join | join: iload_0 | ireturn";
const FLOAT_AS_INT = inMethod("(F)I", JUMP);
/** top: 1, and the edge back at 5 */
const CHANGING_LOOP = inMethod("(I)V", "nop | top: iload_0 | pop | fconst_0 | fstore_0 | goto top");
/** handler: 4 */
const CHANGE_IN_RANGE = inMethod(
  "(I)I",
  ".catch any from 0 to handler using handler | fconst_0 | fstore_0 | iconst_0 | ireturn | handler: iload_0 | ireturn",
);

const STATED_LIES: readonly Lie[] = [
  labels("a false local after a jump", FLOAT_AS_INT, [stated(3, [Int])], "frame-mismatch"),
  labels("a false local on entry", inMethod("(F)I", "iload_0 | ireturn"), [stated(0, [Int])], "frame-mismatch"),
  labels(
    "a false operand in straight code",
    inMethod("()I", "fconst_0 | ireturn"),
    [stated(1, [], [Int])],
    "frame-mismatch",
  ),
  labels("a local that was never set", inMethod("()I", JUMP), [stated(3, [Int])], "frame-mismatch"),
  labels(
    "an operand that was popped",
    inMethod("()I", "iconst_0 | pop | ireturn"),
    [stated(2, [], [Int])],
    "frame-depth",
  ),
  labels("a frame that holds for the first lap", CHANGING_LOOP, [stated(1, [Int])], "frame-mismatch"),
  labels("a frame that holds where a range starts", CHANGE_IN_RANGE, [stated(4, [Int], [Top])], "frame-mismatch"),
  labels(
    "a raw array type for an object",
    inMethod(`(${OBJECT})I`, "aload_0 | arraylength | ireturn"),
    [stated(0, [ONE_DIMENSION | Int])],
    "frame-mismatch",
  ),
  labels(
    "null as an array of ints, for aaload to read one",
    inMethod("()I", "aconst_null | iconst_0 | aaload | ireturn"),
    [stated(1, [], [ONE_DIMENSION | Int])],
    "wrong-type",
  ),
  {
    name: "a narrower class",
    source: inMethod(`(${OBJECT})LT;`, "aload_0 | areturn"),
    tell: (forgery) => forgery.label([stated(0, [poolType(forgery.classIndex("T", "T"))])]),
    caughtAs: "frame-mismatch",
  },
  labels("this as initialised", inClass(".method <init>()V | return"), [stated(0)], "uninitialized-this"),
  labels(
    "one new object as another",
    inMethod(`()${OBJECT}`, `new java/lang/Object | new java/lang/Object | ${OBJECT_INIT} | areturn`),
    [stated(6, [], [uninitialized(0), uninitialized(0)])],
    "frame-mismatch",
  ),
  labels(
    "locals past max_locals",
    inMethod("()V", ".limit locals 0 | return | pop | return"),
    [stated(1, [Top], [Int])],
    "bad-frame",
  ),
  labels(
    "operands past max_stack",
    inMethod("()V", ".limit stack 0 | return | pop | return"),
    [stated(1, [], [Int])],
    "bad-frame",
  ),
  labels(
    "a label inside an instruction",
    old("(F)I", "goto join | join: iload_0 | ireturn"),
    [stated(1), stated(3, [Float])],
    "bad-frame",
    Trait.Inferred,
  ),
  labels("labels out of order", FLOAT_AS_INT, [stated(4, [], [Int]), stated(3, [Int])], "bad-hint"),
  labels("two frames at one pc", FLOAT_AS_INT, [stated(3), stated(3, [Int])], "bad-hint"),
  {
    name: "no fault as the reason for giving no frames",
    source: FLOAT_AS_INT,
    tell: (forgery) => forgery.label(0 as never),
    caughtAs: "bad-hint",
  },
];

const DEAD_RETURNS = 1 + (1 << SKIP_SHIFT);
const PAST_RETURNS = 3 + DEAD_RETURNS;

/** The sweep would enter a frame with an int, while the jump is held to an empty one, spelled by a raw type. */
const SKIP_LIST_LIE: Lie = {
  name: "a skip list that leads to a label inside another",
  source: inMethod("(F)V", `goto join | ${"return | ".repeat(DEAD_RETURNS)} join: iload_0 | pop | return`),
  tell(forgery) {
    const decoy = (PAST_RETURNS << 24) | (4 << 16);
    const dead = Array.from({ length: DEAD_RETURNS }, (_, number) => stated(3 + number, number ? [] : [decoy]));
    forgery.label([...dead, stated(PAST_RETURNS, [Int])]);
    const skipList = forgery.block("T").frames.start + 2;
    const first = skipList + SKIP_ENTRY_SIZE;
    forgery.set(skipList + 2, 4, forgery.certificate.indexOf(PAST_RETURNS, first) - first);
  },
  caughtAs: "bad-hint",
};

const { Reduced, Inferred } = Trait;

const OMISSION_LIES: readonly Lie[] = [
  labels("no frame at a target, as if it were dead", old("(F)I", JUMP), [], "missing-frame", Inferred),
  labels("no frame at a target, as if it were carried", FLOAT_AS_INT, [], "wrong-local", Reduced),
  labels("no frame at a handler", CHANGE_IN_RANGE, [], "frame-mismatch", Reduced),
  labels("unsafe dead code as inferred, at version 52", inMethod("()V", "return | pop"), [], "missing-frame", Inferred),
  labels(
    "a jump back into code that was skipped",
    old("()V", "goto far | near: pop | return | far: goto near"),
    [],
    "missing-frame",
    Inferred | Reduced,
  ),
  labels("a carried frame narrowed", FLOAT_AS_INT, [carried(3, 0, [0, Int])], "frame-mismatch", Reduced),
  labels("a slot widened past the carried frame", FLOAT_AS_INT, [carried(3, 0, [1 << 20, Top])], "bad-hint", Reduced),
  labels("a carried frame dropped before the edge back", CHANGING_LOOP, [carried(1, 0)], "missing-frame", Reduced),
  labels("a carried frame kept for a loop that changes it", CHANGING_LOOP, [carried(1, 4)], "frame-mismatch", Reduced),
  labels(
    "the first edge's frame for a second that differs",
    inMethod("(I)I", "iload_0 | ifeq join | fconst_0 | fstore_0 | join: iload_0 | ireturn"),
    [],
    "frame-mismatch",
    Reduced,
  ),
];

/** Returns to 3 and 8; the subroutine is at 9. */
const TWO_CALLERS = old("(I)V", "jsr sub | fconst_0 | fstore_0 | jsr sub | return | sub: astore_1 | iinc 0 1 | ret 1");
const RETURN_POINTS = [stated(3, [Int]), stated(8)];

const SUBROUTINE_LIES: readonly Lie[] = [
  labels(
    "a variant for only the safe caller",
    TWO_CALLERS,
    [...RETURN_POINTS, stated(9, [Int], [returnTo(3)])],
    "frame-mismatch",
    Inferred,
  ),
  labels(
    "an unsafe variant behind a safe one",
    TWO_CALLERS,
    [...RETURN_POINTS, stated(9, [Int], [returnTo(3)]), stated(9, [Float], [returnTo(8)])],
    "wrong-local",
    Inferred,
  ),
  labels(
    "a return address that skips unsafe code",
    old("()V", "jsr sub | pop | return | sub: astore_0 | ret 0"),
    [stated(4), stated(5, [], [returnTo(4)])],
    "frame-mismatch",
    Inferred,
  ),
  labels("carried frames among subroutines", TWO_CALLERS, [], "missing-frame", Inferred | Reduced),
  labels(
    "two objects from one new as the same",
    old(
      `()${OBJECT}`,
      `jsr sub | astore_1 | jsr sub | ${OBJECT_INIT} | aload_1 | areturn | sub: astore_0 | new java/lang/Object | ret 0`,
    ),
    [
      stated(3, [], [uninitialized(13)]),
      stated(7, [Top, uninitialized(13)], [uninitialized(13)]),
      stated(12, [], [returnTo(3)]),
      stated(12, [Top, uninitialized(13)], [returnTo(7)]),
    ],
    "frame-mismatch",
    Inferred,
  ),
];

export const FRAME_LIES: readonly Lie[] = [...STATED_LIES, SKIP_LIST_LIE, ...OMISSION_LIES, ...SUBROUTINE_LIES];
