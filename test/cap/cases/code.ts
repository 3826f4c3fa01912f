// The rules on instructions, JCVM chapter 7.
import { type CapCase, init, run } from "./case.js";

const each = (words: string, code: (word: string) => string) => words.split(" ").map(code).join(" | ");
const BINARY = "add sub mul div rem shl shr ushr and or xor";
const CONDITIONS = "eq ne lt ge gt le";
const FIELDS = ".field a [B | .field b B | .field s S | .field i I";
const KEYS = `.class abstract P implements Key Named | .method abstract size()S | .method abstract name()[B
  .class abstract Q implements Key Named | .method abstract size()S | .method abstract name()[B`;
const FINALLY = "jsr sub | sload_0 | pop | aconst_null | astore_0 | jsr sub | aload_0 | pop | return";

function branches(suffix: string): string {
  const branch = (operands: string, mnemonic: string) =>
    `${operands} | ${mnemonic}${suffix} ${mnemonic} | ${mnemonic}:`;
  return run(
    "(S[B)V",
    `${each(CONDITIONS, (is) => `${branch("sload_0", `if${is}`)} | ${branch("sload_0 | dup", `if_scmp${is}`)}`)}
    ${each("ifnull ifnonnull", (op) => branch("aload_1", op))} | ${each("if_acmpeq if_acmpne", (op) => branch("aload_1 | dup", op))}
    ${branch("nop", "goto")} | return`,
  );
}

const shuffle = (code: string) => run("()V stack 12", `${"sconst_0 | ".repeat(4)} ${code} | return`);

/** Each of eight subroutines may leave by a jump, with its return address still in a local of its own. */
const ABANDONED = Array.from(
  { length: 8 },
  (_, n) => `jsr s${n} | goto e${n} | s${n}: | astore ${n + 1} | sload_0 | ifeq e${n} | ret ${n + 1} | e${n}:`,
).join(" | ");

const EVERY_INSTRUCTION: CapCase[] = [
  [
    "accepted",
    "constants",
    `.int | ${run(
      "()V",
      `${each("m1 0 1 2 3 4 5", (n) => `sconst_${n} | s2b | pop | iconst_${n} | i2s | pop`)}
    bspush 1 | sspush 2 | sadd | s2i | bipush 1 | sipush 2 | iadd | iipush 70000 | icmp | pop | i2b | pop | return`,
    )}`,
  ],
  [
    "accepted",
    "arithmetic",
    `.int | ${run(
      "(SI)I",
      `sload_0 | ${each(BINARY, (op) => `dup | s${op}`)} | sneg | pop
    sinc 0 1 | sinc_w 0 300 | iinc 1 1 | iinc_w 1 300 | iload_1 | ${each(BINARY, (op) => `dup2 | i${op}`)} | ineg | ireturn`,
    )}`,
  ],
  [
    "accepted",
    "locals",
    `.int | ${run(
      "()V locals 6",
      `${each(
        "_0 _1 _2 _3 _4",
        (n) => `aconst_null | astore${n} | aload${n} | pop
    sconst_0 | sstore${n} | sload${n} | pop | iconst_0 | istore${n} | iload${n} | pop2`,
      ).replaceAll("_4", " 4")} | return`,
    )}`,
  ],
  [
    "accepted",
    "arrays",
    `.int | ${run(
      "()S",
      `${each(
        "b[Z b[B s[S i[I",
        (kind) => `sconst_1 | newarray ${kind.slice(1)} | sconst_0 | dup2 | ${kind[0]}aload | ${kind[0]}astore`,
      )}
    sconst_1 | anewarray A | dup | sconst_0 | dup2 | aaload | aastore | arraylength | sreturn`,
    )}`,
  ],
  [
    "accepted",
    "fields",
    `.int | .class A | ${FIELDS} | ${FIELDS.replace(/\.field /g, ".field static g")} | .method run()V
    ${each(
      "a b s i",
      (t) => `getstatic_${t} A.g${t} | putstatic_${t} A.g${t} | getfield_${t}_this A.${t} | putfield_${t}_this A.${t}
      aload_0 | dup | getfield_${t} A.${t} | putfield_${t} A.${t} | aload_0 | dup | getfield_${t}_w A.${t} | putfield_${t}_w A.${t}`,
    )} | return`,
  ],
  ["accepted", "short branches", branches("")],
  ["accepted", "wide branches", branches("_w")],
  [
    "accepted",
    "switches",
    `.int | ${run(
      "(SI)V",
      `sload_0 | stableswitch a -1 a b | a: | iload_1 | itableswitch b 70000 b c
    b: | sload_0 | slookupswitch c -5=a 5=c | c: | iload_1 | ilookupswitch d -70000=a 3=d | d: | return`,
    )}`,
  ],
  [
    "accepted",
    "casts",
    run(
      "(LObject;)LA;",
      `aload_0 | instanceof [S | pop | aload_0 | checkcast [B | sconst_0 | baload | pop
    aload_0 | checkcast [A | sconst_0 | aaload | checkcast A | areturn`,
    ),
  ],
  [
    "accepted",
    "calls",
    `.class B extends Base | ${init("Base")} | .method private own()V | return | .method package near()V | return
    .method size()S | aload_0 | invokespecial B.own | aload_0 | invokevirtual B.near | aload_0 | invokevirtual B.hook
    invokestatic Base.helper | aload_0 | invokeinterface Key.size | pop | aload_0 | invokespecial B.size super | sreturn`,
  ],
  [
    "accepted",
    "dup_x puts the copy below",
    run("(S[B)[B", "sload_0 | aload_1 | dup_x 0x12 | arraylength | sadd | pop | areturn"),
  ],
  [
    "accepted",
    "dup_x of an int",
    `.int | ${run("(I[B)I", "aload_2 | iload_0 | dup_x 0x23 | ineg | pop2 | arraylength | pop | ireturn")}`,
  ],
  ["accepted", "swap_x", `.int | ${run("(I[B)I", "aload_2 | iload_0 | swap_x 0x21 | arraylength | pop | ireturn")}`],
  ["accepted", "a subroutine whose callers differ in a local", run("(S)V", `${FINALLY} | sub: | astore_1 | ret 1`)],
  ["accepted", "a handler that throws again", run("()V", "a: | nop | b: | return | h: | athrow | .catch a b h any")],
];

export const CODE_CASES: readonly CapCase[] = [
  ...EVERY_INSTRUCTION,
  ["wrong-type", "a short used as a reference", run("(S)[B", "sload_0 | areturn")],
  ["wrong-local", "a short loaded as a reference", run("(S)V", "aload_0 | return")],
  ["wrong-type", "a reference used as a short", run("([B)S", "aload_0 | sreturn")],
  ["wrong-type", "a short stored as a reference", run("()V", "sconst_0 | astore_0 | return")],
  ["wrong-type", "a short compared as a reference", run("()V", "sconst_0 | ifnull a | a: | return")],
  ["wrong-local", "a reference incremented", run("([B)V", "sinc 0 1 | return")],
  ["wrong-local", "a local that was never set", run("()V", "sload_0 | return")],
  ["wrong-type", "a byte array read as a short array", run("([B)S", "aload_0 | sconst_0 | saload | sreturn")],
  ["wrong-type", "a byte array read as references", run("([B)V", "aload_0 | sconst_0 | aaload | return")],
  ["wrong-type", "references written as shorts", run("([LA;)V", "aload_0 | sconst_0 | dup | sastore | return")],
  ["wrong-type", "a byte array passed as a short array", run("([B)[S", "aload_0 | areturn")],
  ["wrong-type", "a boolean array passed as a byte array", run("([Z)[B", "aload_0 | areturn")],
  ["wrong-type", "a byte array passed as an array of objects", run("([B)[LObject;", "aload_0 | areturn")],
  ["accepted", "an array of a class passed as one of its interface", run("([LBase;)[LKey;", "aload_0 | areturn")],
  ["wrong-type", "the length of an object", run("(LA;)S", "aload_0 | arraylength | sreturn")],
  ["wrong-type", "an object that lacks the interface", run("(LA;)S", "aload_0 | invokeinterface Key.size | sreturn")],
  ["wrong-type", "a superinterface passed as its subinterface", run("(LKey;)LSecret;", "aload_0 | areturn")],
  ["wrong-type", "throwing what is no Throwable", run("(LA;)V", "aload_0 | athrow")],
  ["wrong-type", "two shorts as an int", `.int | ${run("()I", "sconst_0 | sconst_0 | ireturn")}`],
  ["wrong-type", "half an int popped", `.int | ${run("()V", "iconst_0 | pop | return")}`],
  ["wrong-type", "a word put inside an int", `.int | ${run("()V", "iconst_0 | sconst_0 | dup_x 0x12 | return")}`],
  [
    "wrong-local",
    "an int whose second half was overwritten",
    `.int | ${run("(I)I", "aconst_null | astore_1 | iload_0 | ireturn")}`,
  ],
  ["undeclared-int", "an int without the flag", run("()V", "iconst_0 | return")],
  ["undeclared-int", "an int array without the flag", run("()V", "sconst_1 | newarray [I | return")],
  ["stack-overflow", "a stack past its limit", run("()V stack 1", "sconst_0 | dup | return")],
  ["stack-underflow", "an empty stack", run("()V", "pop | return")],
  ["bad-local", "a load past the locals", run("()V locals 1", "sload_1 | return")],
  ["bad-local", "an int in the last local", `.int | ${run("()V locals 1", "iconst_0 | istore_0 | return")}`],
  ["wrong-return", "no result", run("()S", "return")],
  ["falls-off-end", "no return", run("()V", "nop")],
  ["bad-opcode", "impdep1 in code that nothing reaches", run("()V", "return | .bytes 254")],
  ["bad-code-length", "half an instruction", run("()V", "return | .bytes 17 0")],
  ["bad-operand", "an unknown array type", run("()V", "sconst_0 | newarray 9 | return")],
  ["bad-operand", "a cast to an unknown type", run("()V", "aconst_null | .bytes 148 1 0 0 | return")],
  [
    "accepted",
    "the widest forms for a card without int",
    shuffle("dup_x 0x20 | dup_x 0x24 | dup_x 0x13 | swap_x 0x11"),
  ],
  ...["dup_x 0x30", "dup_x 0x14", "swap_x 0x12", "swap_x 0x21"].map(
    (form): CapCase => ["undeclared-int", `${form} without the int flag`, shuffle(form)],
  ),
  ["bad-operand", "dup_x of five words", run("()V", "dup_x 0x50 | return")],
  ["bad-operand", "swap_x of three words", run("()V", "swap_x 0x31 | return")],
  ["bad-operand", "keys out of order", run("(S)V", "sload_0 | slookupswitch a 2=a 1=a | a: | return")],
  ["bad-operand", "a table with no cases", run("(S)V", "sload_0 | stableswitch a 1 | a: | return")],
  ["bad-pool-reference", "a class where a method is needed", run("()V", "invokestatic 0 | return")],
  ["bad-pool-reference", "an index past the pool", run("()V", "new 9 | return")],

  ["bad-branch", "a jump into the next method", `${run("()V", "goto end+2 | end:")} | .method static next()V | return`],
  ["bad-branch", "a jump into the method's header", run("()V", "start: | goto start-1")],
  ["bad-branch", "a jump into an instruction", run("()V", "goto a+1 | a: | sspush 0x7a7a | return")],
  [
    "bad-branch",
    "a jump into a switch that is longer than a window",
    run("(S)V", `goto_w a+1500 | a: | stableswitch a 0 ${"a ".repeat(1200)}`),
  ],
  ["frame-depth", "paths with different depths", run("(S)V", "sload_0 | ifeq a | sconst_0 | a: | return")],
  [
    "wrong-local",
    "a local that is a short on one path",
    run("(S[B)V", "sload_0 | ifeq a | sconst_0 | sstore_1 | a: | aload_1 | return"),
  ],
  ["wrong-local", "a local that a loop changes", run("([B)V", "a: | aload_0 | arraylength | sstore_0 | goto a")],
  [
    "accepted",
    "classes that meet in their interface",
    run("(SLBase;LSecret;)LKey;", "aload_1 | sload_0 | ifeq a | pop | aload_2 | a: | areturn"),
  ],
  [
    "accepted",
    "classes that share two interfaces, both used",
    `${KEYS} | ${run(
      "(SLP;LQ;)[B",
      "aload_1 | sload_0 | ifeq a | pop | aload_2 | a: | dup | invokeinterface Key.size | pop | invokeinterface Named.name | areturn",
    )}`,
  ],
  ["accepted", "ill-typed code that nothing reaches", run("()V", "return | a: | athrow | goto a")],
  ["wrong-local", "ret with a short", run("(S)V", "ret 0")],
  ["wrong-local", "a return address loaded", run("()V", "jsr a | a: | astore_0 | aload_0 | return")],
  ["wrong-local", "a return address used twice", run("()V", "jsr a | ret 0 | a: | astore_0 | ret 0")],
  [
    "wrong-local",
    "a subroutine that changes its caller's local",
    run("(S)V", `${FINALLY} | sub: | astore_1 | sconst_0 | sstore_0 | ret 1`),
  ],
  ["accepted", "return addresses that are left behind", run("(S)V locals 8", `${ABANDONED} | return`)],
  [
    "accepted",
    "a return address that outlives a handler and an inner subroutine",
    run(
      "()V",
      `jsr outer | return | outer: | astore_0 | goto a | a: | aconst_null | athrow | h: | pop | jsr inner | ret 0
       inner: | nop | astore_1 | goto b | b: | ret 1 | .catch a h h any`,
    ),
  ],
  ["falls-off-end", "a return past the end", run("()V", "goto b | a: | astore_0 | ret 0 | b: | jsr a")],
  [
    "frame-limit",
    "a subroutine with 65 callers",
    run("()V", `${"jsr a | ".repeat(65)} return | a: | astore_0 | ret 0`),
  ],

  [
    "wrong-local",
    "a handler that relies on a local changed in its range",
    run("([B)V", "a: | sconst_0 | sstore_0 | nop | b: | return | h: | aload_0 | return | .catch a b h any"),
  ],
  [
    "stack-overflow",
    "a handler with no room for the exception",
    run("()V stack 0", "a: | return | h: | return | .catch a h h any"),
  ],
  [
    "bad-handler",
    "a range that starts inside an instruction",
    run("()V", "a: | sspush 1 | b: | return | h: | athrow | .catch a+1 b h any"),
  ],
  [
    "bad-handler",
    "a range that ends inside an instruction",
    run("()V", "a: | sspush 1 | return | h: | athrow | .catch a a+2 h any"),
  ],
  ["bad-handler", "an empty range", run("()V", "a: | return | h: | athrow | .catch a a h any")],
  [
    "bad-handler",
    "a range that reaches the next method",
    `${run("()V", "a: | return | h: | athrow | .catch a h+4 h any")} | .method static next()V | return`,
  ],
  [
    "bad-handler",
    "a range in the method before",
    `.class A | .method static first()V | return | .method static run()V | h: | athrow | .catch h-3 h-2 h any`,
  ],
  [
    "bad-branch",
    "a handler inside an instruction",
    run("()V", "a: | return | h: | sspush 1 | return | .catch a h h+1 any"),
  ],
  [
    "bad-handler",
    "handlers out of order",
    run("()V", "a: | return | g: | athrow | h: | athrow | .catch a g h any | .catch a g g any"),
  ],
  ["bad-catch-type", "catching what is no Throwable", run("()V", "a: | return | h: | return | .catch a h h A")],

  ["wrong-type", "an object used before its constructor", run("()LBase;", "new Base | areturn")],
  [
    "wrong-type",
    "a constructor called twice",
    run("()V", "new Base | dup | invokespecial Base.<init> | invokespecial Base.<init> | return"),
  ],
  [
    "wrong-constructor",
    "the constructor of another class",
    run("()V", "new Base | invokespecial Object.<init> | return"),
  ],
  ["wrong-constructor", "a constructor that skips its superclass", `.class A extends Base | ${init()}`],
  ["uninitialized-this", "a constructor that calls none", ".class A | .method <init>()V | return"],
  [
    "uninitialized-this",
    "a constructor that returns from a handler",
    `.class A | .method <init>()V
    a: | aload_0 | invokespecial Object.<init> | return | h: | return | .catch a h h any`,
  ],
  [
    "accepted",
    "an own field set before super()",
    ".class A | .field f S | .method <init>()V | sconst_0 | putfield_s_this A.f | aload_0 | invokespecial Object.<init> | return",
  ],
  [
    "wrong-local",
    "a field read before super()",
    ".class A | .field f S | .method <init>()V | getfield_s_this A.f | return",
  ],
  ["abstract-use", "an instance of an abstract class", run("()V", "new Program | return")],
  ["abstract-use", "an instance of an interface", run("()V", "new Key | return")],
  [
    "abstract-use",
    "a call of an abstract super method",
    ".class A extends Program | .method process(LCommand;)V | aload_0 | aload_1 | invokespecial A.process super | return",
  ],
  [
    "bad-invokespecial",
    "a super call for another class",
    `.class B extends Base | .class A | .method run(LB;)S | aload_1 | invokespecial B.size super | sreturn`,
  ],
  ["wrong-invoke", "invokestatic of a constructor", run("()V", "aconst_null | invokestatic Object.<init> | return")],
  ["wrong-invoke", "invokespecial of a static method", run("()V", "aconst_null | invokespecial A.run | return")],
  ["wrong-type", "a wrong argument", run("()V", "aconst_null | invokestatic Refusal.raise | return")],
  ["wrong-type", "a wrong receiver", run("(LA;)V", "aload_0 | invokevirtual Command.buffer | return")],
  [
    "bad-operand",
    "invokeinterface with a wrong count",
    run("(LKey;)S", "aload_0 | dup | invokeinterface Key.size 2 | sreturn"),
  ],
  ["bad-operand", "invokeinterface of a class", run("(LBase;)S", "aload_0 | invokeinterface Base.size | sreturn")],

  [
    "wrong-field-type",
    "a reference field read as a short",
    `.class A | ${FIELDS} | .method run()S | getfield_s_this A.a | sreturn`,
  ],
  [
    "wrong-field-type",
    "a short field read as a reference",
    `.class A | ${FIELDS} | .method run()V | getfield_a_this A.s | return`,
  ],
  [
    "wrong-field-type",
    "a static byte read as a short",
    ".class A | .field static b B | .method run()S | getstatic_s A.b | sreturn",
  ],
  ["wrong-type", "a wrong array in an imported static", run("([S)V", "aload_0 | putstatic_a Base.shared | return")],
  ["wrong-type", "the field of another class", run("(LA;)S", "aload_0 | getfield_s Base.open | sreturn")],
  ["bad-operand", "this in a static method", run("(LBase;)S", "getfield_s_this Base.open | sreturn")],
  [
    "wrong-local",
    "this overwritten",
    `.class A | ${FIELDS} | .method run([B)S | aload_1 | astore_0 | getfield_s_this A.s | sreturn`,
  ],
  [
    "final-field",
    "an imported final field written",
    run("(LBase;)V", "aload_0 | sconst_0 | putfield_s Base.fixed | return"),
  ],
  [
    "accepted",
    "a protected field of its own",
    ".class A extends Base | .method run()S | getfield_s_this Base.guarded | sreturn",
  ],
  [
    "protected-access",
    "a protected field of another object",
    ".class A extends Base | .method run(LBase;)S | aload_1 | getfield_s Base.guarded | sreturn",
  ],
  [
    "protected-access",
    "a protected method from outside",
    run("(LBase;)V", "aload_0 | invokevirtual Base.hook | return"),
  ],
  ["protected-access", "a protected static method from outside", run("()V", "invokestatic Base.helper | return")],
  [
    "protected-access",
    "a protected constructor with new",
    ".class A extends Hidden | .method run()V | new Hidden | invokespecial Hidden.<init> | return",
  ],
];
