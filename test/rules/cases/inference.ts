/** Classes without trustworthy frames, whose types are inferred: JVMS 4.10.2. */
import { accepted, atVersion, fault, inClass, inMethod, OBJECT, OBJECT_INIT, STRING } from "./case.js";

const old = (descriptor: string, text: string) => atVersion(49, inMethod(descriptor, text));
const code = (text: string) => old("()V", text);
const NUMBER = "Ljava/lang/Number;";
const INTEGER = "Ljava/lang/Integer;";
const LONG = "Ljava/lang/Long;";

/** Returns one argument or the other, so that their types meet. */
const joining = (left: string, right: string, result: string) =>
  old(`(${left}${right}I)${result}`, "aload_0 | iload_2 | ifeq join | pop | aload_1 | join: areturn");

const UNFRAMED_LOOP = inMethod("(I)V", "top: iinc 0 -1 | iload_0 | ifgt top | return");
const WRONG_FRAME = inMethod("(I)I", "goto out | out: .frame locals float | iload_0 | ireturn");

/** Each level calls the next from two places, so that the chains of return addresses double. */
function doublingSubroutines(depth: number): string {
  const level = (_: unknown, i: number) => `level${i}: astore ${i} | jsr level${i + 1} | jsr level${i + 1} | ret ${i}`;
  const levels = Array.from({ length: depth }, level).join("\n");
  return code(`jsr level0 | return\n${levels}\nlevel${depth}: astore ${depth} | ret ${depth}`);
}

const JOIN_CASES = [
  accepted("a loop without frames", atVersion(45, UNFRAMED_LOOP)),
  accepted("classes join at their superclass", joining(INTEGER, LONG, NUMBER)),
  fault("wrong-type", "a join is no narrower than that", joining(INTEGER, LONG, INTEGER)),
  accepted("arrays join by element", joining(`[${INTEGER}`, `[${LONG}`, `[${NUMBER}`)),
  accepted("arrays of arrays join at Object[]", joining("[[I", "[[J", `[${OBJECT}`)),
  fault("wrong-type", "primitive arrays join at Object", joining("[I", "[J", "[I")),
  accepted("a join used as an interface", joining(STRING, INTEGER, "Ljava/lang/Comparable;")),
  accepted("a missing class joins with itself", joining("LAbsent;", "LAbsent;", "LAbsent;")),
  accepted("Object joins with a missing class", joining(OBJECT, "LAbsent;", OBJECT)),
  fault("missing-class", "a join that needs a missing class", joining("LAbsent;", INTEGER, NUMBER)),
  accepted(
    "null joins with a class",
    old(`(I)${STRING}`, 'aconst_null | iload_0 | ifeq join | pop | ldc "x" | join: areturn'),
  ),
  accepted(
    "locals that clash and are not used",
    old("(I)V", "iload_0 | ifeq join | fconst_0 | fstore_0 | join: return"),
  ),
  fault(
    "wrong-local",
    "locals that clash and are used",
    old("(I)I", "iload_0 | ifeq join | fconst_0 | fstore_0 | join: iload_0 | ireturn"),
  ),
  fault(
    "wrong-local",
    "a local set on one path",
    old("(I)I", "iload_0 | ifeq join | iconst_0 | istore_1 | join: iload_1 | ireturn"),
  ),
  fault(
    "wrong-local",
    "a long broken on one path",
    old("(JI)J", "iload_2 | ifeq join | iconst_0 | istore_1 | join: lload_0 | lreturn"),
  ),
  fault(
    "wrong-local",
    "a type that changes on the second lap",
    old("(I)V", "top: iload_0 | i2f | fstore_0 | goto top"),
  ),
  fault("frame-depth", "stacks of different depths", old("(I)V", "iload_0 | ifeq join | iconst_0 | join: return")),
  fault("frame-depth", "an inferred loop that grows the stack", code("top: iconst_0 | goto top")),
  accepted(
    "a handler without a frame",
    code("start: return | handler: athrow | .catch any from start to handler using handler"),
  ),
  fault(
    "wrong-local",
    "a handler that reads a local set inside its range",
    code(
      "start: iconst_0 | istore_0 | return | handler: iload_0 | return | .catch any from start to handler using handler",
    ),
  ),
  accepted(
    "a new object across an inferred branch",
    code(`new java/lang/Object | goto out | out: ${OBJECT_INIT} | return`),
  ),
  fault(
    "uninitialized-this",
    "an inferred path around super()",
    atVersion(49, inClass(`.method <init>(I)V | iload_1 | ifeq out | aload_0 | ${OBJECT_INIT} | out: return`)),
  ),
  fault("falls-off-end", "inferred code that runs off its end", code("nop")),
  accepted("dead code is not typed", code("return | pop | iadd | athrow")),
  accepted("dead code may run off the end", code("return | nop")),
  fault("bad-branch", "dead code keeps the static constraints", code("return | goto 99")),
];

const FALLBACK_CASES = [
  accepted("no frames at version 50", atVersion(50, UNFRAMED_LOOP)),
  fault("missing-frame", "no frames at version 51", atVersion(51, UNFRAMED_LOOP)),
  accepted("wrong frames at version 49", atVersion(49, WRONG_FRAME)),
  accepted("wrong frames at version 50", atVersion(50, WRONG_FRAME)),
  fault("frame-mismatch", "wrong frames at version 51", atVersion(51, WRONG_FRAME)),
  accepted(
    "a frame past max_locals at version 50",
    atVersion(50, inMethod("()V", ".limit locals 0 | .frame locals int | return")),
  ),
  // HotSpot falls back on frames that are wrong, but not on a table that it cannot decode.
  fault(
    "malformed-stack-map",
    "a malformed table at version 50",
    atVersion(50, inMethod("()V", "return | .attribute code StackMapTable 0001 80")),
  ),
  fault("wrong-type", "bad code at version 50", atVersion(50, inMethod("()I", "fconst_0 | ireturn"))),
  accepted("a subroutine at version 50", atVersion(50, inMethod("()V", "jsr sub | return | sub: astore_0 | ret 0"))),
  accepted(
    "a CLDC StackMap",
    atVersion(46, inMethod("(I)V", ".cldc | top: .frame locals int | iload_0 | ifgt top | return")),
  ),
  accepted("a wrong CLDC StackMap on good code", atVersion(46, `${WRONG_FRAME} | .cldc`)),
  fault(
    "wrong-local",
    "a CLDC StackMap that lies for bad code",
    old("(F)I", ".cldc | goto out | out: .frame locals int | iload_0 | ireturn"),
  ),
];

const SUBROUTINE_CASES = [
  accepted("a subroutine called twice", code("jsr sub | jsr_w sub | return | sub: astore_0 | ret 0")),
  accepted("wide ret", code("jsr sub | return | sub: wide astore 1 | wide ret 1")),
  accepted("a subroutine that never returns", code("jsr sub | sub: pop | return")),
  accepted("a subroutine that leaves a value", old("()I", "jsr sub | ireturn | sub: astore_0 | iconst_0 | ret 0")),
  accepted("nested subroutines", doublingSubroutines(3)),
  accepted(
    "a return from two levels at once",
    code("jsr outer | return | outer: astore_0 | jsr inner | return | inner: pop | ret 0"),
  ),
  accepted(
    "a subroutine left by a jump, in a loop",
    old("(I)V", "top: iload_0 | ifeq out | jsr sub | out: return | sub: astore_1 | goto top"),
  ),
  accepted(
    "a local with a different type for each caller",
    code(
      `iconst_0 | istore_1 | jsr sub | iload_1 | i2f | fstore_1 | jsr sub | fload_1 | return | sub: astore_0 | ret 0`,
    ),
  ),
  accepted(
    "try and finally",
    old(
      "(I)I",
      `start: iload_0 | istore_1 | jsr finally | stop: iload_1 | ireturn
       handler: astore_1 | jsr finally | aload_1 | athrow
       finally: astore_2 | iinc 0 1 | ret 2 | .catch any from start to stop using handler`,
    ),
  ),
  fault(
    "wrong-local",
    "a local that the subroutine changes",
    old("(I)I", "jsr sub | iload_0 | ireturn | sub: astore_1 | fconst_0 | fstore_0 | ret 1"),
  ),
  fault(
    "wrong-local",
    "a subroutine that reads a local of two types",
    old("(I)V", "jsr sub | fconst_0 | fstore_0 | jsr sub | return | sub: astore_1 | iinc 0 1 | ret 1"),
  ),
  fault("wrong-local", "ret to an int", old("(I)V", "ret 0")),
  fault(
    "wrong-local",
    "ret to an overwritten address",
    code("jsr sub | return | sub: astore_0 | aconst_null | astore_0 | ret 0"),
  ),
  fault("wrong-local", "aload of a return address", code("jsr sub | return | sub: astore_0 | aload_0 | return")),
  fault("wrong-type", "a return address as an object", old(`()${OBJECT}`, "jsr sub | sub: areturn")),
  fault("wrong-type", "a return address as an int", code("jsr sub | sub: istore_0 | return")),
  fault("stack-overflow", "no room for the return address", code(".limit stack 0 | jsr sub | sub: return")),
  fault("bad-branch", "jsr into an instruction", code("jsr push+2 | push: sipush 0xb1 | return")),
  fault("falls-off-end", "a return to the end of the code", code("goto call | sub: astore_0 | ret 0 | call: jsr sub")),
  fault(
    "recursive-subroutine",
    "a subroutine that calls itself",
    code("jsr sub | return | sub: astore_0 | jsr sub | ret 0"),
  ),
  fault(
    "recursive-subroutine",
    "subroutines that call each other",
    code("jsr a | return | a: astore_0 | jsr b | ret 0 | b: astore_1 | jsr a | ret 1"),
  ),
  fault("wrong-local", "returning twice to one address", code("jsr sub | ret 0 | sub: astore_0 | ret 0")),
  fault(
    "wrong-local",
    "returning twice with a changed local",
    old("(I)V", "jsr sub | iload_0 | i2f | fstore_0 | ret 1 | sub: astore_1 | ret 1"),
  ),
  fault("frame-limit", "subroutines nested 24 deep, each called twice", doublingSubroutines(24), {
    large: true,
    hotspotDiffers: "HotSpot merges the callers of a subroutine; Pinhole keeps them apart, up to a limit",
  }),
];

export const INFERENCE_CASES = [...JOIN_CASES, ...FALLBACK_CASES, ...SUBROUTINE_CASES];
