/** Stack map frames and exception handlers: JVMS 4.7.4, 4.10.1.4 and 4.10.1.6. */
import { accepted, fault, inMethod, OBJECT, STRING } from "./case.js";

const code = (text: string) => inMethod("()V", text);
const jumpTo = (descriptor: string, frame: string) => inMethod(descriptor, `goto out | out: .frame ${frame} | return`);
const rawTable = (data: string) => code(`nop | return | .attribute code StackMapTable ${data}`);
const ladder = (count: number) =>
  Array.from({ length: count }, (_, i) => `iload_0 | ifeq rung${i} | rung${i}: .frame same`);
const CAUGHT = "stack java/lang/Throwable";

const catching = (type: string, frameType: string) =>
  code(
    `start: return | handler: .frame same ${frameType} | return | .catch ${type} from start to handler using handler`,
  );

/** The code runs with an int in local 0, and the handler for `start` to `stop` needs it. */
const keepingInt = (text: string) =>
  inMethod(
    "(I)V",
    `${text} | return | handler: .frame locals int ${CAUGHT} | athrow | .catch any from start to stop using handler`,
  );

const FRAME_CASES = [
  accepted("a loop", inMethod("(I)V", "top: .frame same | iinc 0 -1 | iload_0 | ifgt top | return")),
  accepted(
    "every compressed form",
    inMethod(
      "(I)V",
      `lconst_0 | lstore_1 | fconst_0 | fstore_3 | .frame append long float | lload_1 | .frame same long | pop2
       .frame chop 2 | .bytes ${"00".repeat(70)} | .frame same | iload_0 | .bytes ${"00".repeat(70)}
       .frame same int | return`,
    ),
  ),
  accepted("3,000 frames", inMethod("(I)V", `${ladder(3000).join("\n")} | return`)),
  accepted(
    "a frame of 128 slots",
    code(`.limit stack 1 | iconst_0 | istore 126 | goto out
    out: .frame locals ${"top ".repeat(126)} int | iload 126 | return`),
  ),
  accepted("an empty StackMapTable", rawTable("0000")),
  accepted("a frame that forgets locals", jumpTo("(IJF)V", "locals top top top float")),
  accepted("a frame that widens a class", jumpTo(`(${STRING})V`, "locals java/lang/Object")),
  accepted("null for a class", code("aconst_null | goto out | out: .frame stack [I | return")),
  accepted("top on the stack", code("iconst_0 | goto out | out: .frame stack top | return")),
  fault("wrong-type", "pop of top", code("iconst_0 | .frame stack top | pop | return")),
  fault("wrong-local", "a local that a frame forgot", inMethod("(I)I", "nop | .frame chop 1 | iload_0 | ireturn")),
  fault(
    "wrong-type",
    "a class that a frame widened",
    inMethod(`(${STRING})${STRING}`, "aload_0 | .frame same java/lang/Object | areturn"),
  ),
  fault("frame-mismatch", "a float for an int", jumpTo("(F)V", "locals int")),
  fault("frame-mismatch", "an unset local for an int", jumpTo("()V", "append int")),
  fault("frame-mismatch", "two ints for a long", jumpTo("(II)V", "locals long")),
  fault("frame-mismatch", "a double for a long", jumpTo("(D)V", "locals long")),
  fault("frame-mismatch", "a frame that narrows a class", jumpTo(`(${OBJECT})V`, "locals java/lang/String")),
  fault("frame-mismatch", "a class for null", jumpTo(`(${OBJECT})V`, "locals null")),
  fault("frame-mismatch", "a wrong type on the stack", code("fconst_0 | goto out | out: .frame same int | return")),
  fault("frame-mismatch", "falling into a wrong frame", inMethod("(F)V", "nop | .frame locals int | return")),
  fault("frame-mismatch", "a wrong frame at pc 0", inMethod("(F)V", ".frame locals int | return")),
  fault(
    "frame-mismatch",
    "a loop that changes a type",
    inMethod("(I)V", "top: .frame same | fconst_0 | fstore_0 | goto top"),
  ),
  fault(
    "frame-mismatch",
    "one wrong case of a switch",
    inMethod(
      "(I)V",
      "iload_0 | tableswitch 0 a b a default a | a: .frame same | return | b: .frame locals float | return",
    ),
  ),
  fault("frame-depth", "a deeper stack than the frame's", code("iconst_0 | goto out | out: .frame same | return")),
  fault("frame-depth", "a shallower stack than the frame's", jumpTo("()V", "same int")),
  fault("frame-depth", "a loop that grows the stack", code("top: .frame same | iconst_0 | goto top")),
  fault("missing-frame", "a branch without a frame", code("iconst_0 | ifeq out | out: return")),
  fault("missing-frame", "a branch back without a frame", code("top: nop | goto top")),
  fault(
    "missing-frame",
    "a default without a frame",
    code("iconst_0 | lookupswitch 1:out default 0 | out: .frame same | return"),
  ),

  accepted("dead code with a frame", code("return | .frame stack java/lang/Throwable | nop | athrow")),
  accepted("dead code with invented locals", code("return | .frame locals long | lload_0 | return")),
  fault("missing-frame", "dead code without a frame", code("return | return")),
  fault("wrong-type", "dead code that is ill typed", code("return | .frame same int | athrow")),
  fault("falls-off-end", "dead code that runs off the end", code("return | .frame same | nop")),

  fault("bad-frame", "a frame inside an instruction", code("push: sipush 0 | .frame at push+1 same | return")),
  fault("bad-frame", "a frame inside the last instruction", code("top: .frame same | goto top | .frame at top+1 same")),
  fault("bad-frame", "a frame at the end of the code", code("return | .frame same")),
  fault("bad-frame", "a frame past max_locals", code(".limit locals 1 | return | .frame locals long | return")),
  fault("bad-frame", "a frame past max_stack", code(".limit stack 1 | return | .frame stack int int | return")),
  fault("bad-pool-reference", "a frame type that is no class", code("return | .frame stack {utf8 T} | return")),
  fault("malformed-stack-map", "a reserved frame kind", rawTable("0001 80 0000")),
  fault("malformed-stack-map", "an unknown type tag", rawTable("0001 41 09")),
  fault("malformed-stack-map", "fewer frames than counted", rawTable("0002 01")),
  fault("malformed-stack-map", "bytes after the last frame", rawTable("0001 01 00")),
  fault("malformed-stack-map", "a chop of more locals than there are", code("nop | .frame chop 1 | return")),
];

const HANDLER_CASES = [
  accepted("a handler", catching("java/io/IOException", "java/io/IOException")),
  accepted("a handler that widens its exception", catching("java/io/IOException", "java/lang/Object")),
  fault(
    "frame-mismatch",
    "a handler that narrows its exception",
    catching("java/lang/Exception", "java/io/IOException"),
  ),
  fault("frame-mismatch", "a catch-all that expects an Exception", catching("any", "java/lang/Exception")),
  fault("frame-depth", "a handler with an empty stack", catching("any", "")),
  fault("bad-catch-type", "catching a string", catching("java/lang/String", "java/lang/String")),
  fault("bad-catch-type", "catching Object", catching("java/lang/Object", "java/lang/Object")),
  fault("bad-catch-type", "catching an interface", catching("java/lang/Runnable", "java/lang/Object")),
  fault("bad-catch-type", "catching an array", catching("[Ljava/lang/Error;", "java/lang/Object")),
  fault("bad-pool-reference", "a catch type that is no class", catching("{utf8 E}", "java/lang/Throwable")),
  fault("missing-class", "catching a missing class", catching("Absent", "Absent")),
  fault(
    "missing-frame",
    "a handler without a frame",
    code("aconst_null | out: athrow | .catch any from 0 to out using out"),
  ),
  accepted("a handler drops the stack", keepingInt("lconst_0 | start: iconst_0 | stop:")),
  accepted("a store that ends the range", keepingInt("start: fconst_0 | fstore_0 | stop:")),
  fault("frame-mismatch", "a store inside the range", keepingInt("start: fconst_0 | fstore_0 | nop | stop:")),
  fault(
    "frame-mismatch",
    "a range that starts at the repairing store",
    keepingInt("fconst_0 | fstore_0 | iconst_0 | start: istore_0 | stop:"),
  ),
  fault(
    "frame-mismatch",
    "a frame inside the range that forgets a local",
    keepingInt("start: nop | .frame chop 1 | nop | stop:"),
  ),
  fault(
    "frame-mismatch",
    "the second of two handlers",
    code(`start: return | first: .frame ${CAUGHT} | athrow | second: .frame locals int ${CAUGHT} | athrow
      .catch any from start to first using first | .catch any from start to first using second`),
  ),
];

export const FRAME_AND_HANDLER_CASES = [...FRAME_CASES, ...HANDLER_CASES];
