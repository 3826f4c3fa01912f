/** What code must satisfy whatever its types: JVMS 4.7.3 and 4.9.1. */
import { accepted, atVersion, fault, inClass, inMethod, OBJECT } from "./case.js";

const code = (text: string) => inMethod("()V", text);
const nops = (count: number) => `.bytes ${"00".repeat(count)}`;
const arrayOf = (dimensions: number) => `${"[".repeat(dimensions)}I`;
const onInt = (text: string) => inMethod("(I)V", `iload_0 | ${text} | out: .frame same | return`);
const withBootstrap = (text: string) => atVersion(55, code(`.bootstrap make invokestatic T.make()V | ${text}`));
const guarded = (range: string) =>
  code(
    `start: sipush 1 | stop: return | handler: .frame same java/lang/Throwable | athrow | end: | .catch any ${range}`,
  );

export const STATIC_CONSTRAINT_CASES = [
  fault("bad-code-length", "no instructions", code(".limit stack 0")),
  accepted("65,535 bytes of code", code(`${nops(65534)} | return`)),
  fault("bad-code-length", "65,536 bytes of code", code(`${nops(65535)} | return`)),
  fault("bad-code-length", "a last instruction cut short", code(".bytes 11 00")),
  fault("bad-code-length", "a switch cut short", code("iconst_0 | .bytes aa 0000 00000000 00000000 00000007")),

  fault("bad-opcode", "breakpoint", code(".bytes ca | return")),
  fault("bad-opcode", "opcode 255", code(".bytes ff | return")),
  fault("bad-opcode", "an unknown opcode in dead code", code("return | .frame same | .bytes cb | return")),
  fault("bad-opcode", "wide before nop", code("wide nop | nop | nop | return")),
  fault("bad-opcode", "jsr at version 51", atVersion(51, code("jsr sub | sub: .frame same top | return"))),
  fault("bad-opcode", "ret at version 51", atVersion(51, code("ret 0"))),

  accepted(
    "wide forms of small indices",
    inMethod("(I)I", "wide iinc 0 1 | wide iload 0 | wide istore 1 | iload_1 | ireturn"),
  ),
  accepted("local 65,534", code("iconst_0 | istore 65534 | iinc 65534 1000 | return"), { large: true }),
  fault("bad-local", "a store past max_locals", code(".limit locals 1 | iconst_0 | istore_1 | return")),
  fault("bad-local", "a load past max_locals", code(".limit locals 1 | iload 1 | return")),
  fault("bad-local", "iinc past max_locals", code(".limit locals 1 | iinc 300 1 | return")),
  fault("bad-local", "a long in the last local", code(".limit locals 1 | lconst_0 | lstore_0 | return")),
  fault("bad-local", "a long in local 65,535", code(".limit locals 2 | lconst_0 | lstore 65535 | return")),
  fault("bad-local", "arguments past max_locals", inMethod("(J)V", ".limit locals 1 | return")),
  fault("bad-local", "no local for this", inClass(".method m()V | .limit locals 0 | return")),

  accepted("a branch to itself", code("spin: .frame same | goto spin")),
  accepted("goto_w over 40,000 bytes", code(`goto_w far | .frame same | ${nops(40000)} | far: .frame same | return`)),
  fault("bad-branch", "a branch before the code", code("goto -1")),
  fault("bad-branch", "a branch to the end of the code", code("goto end | end:")),
  fault("bad-branch", "goto_w that wraps to 0 in 16 bits", code(".frame same | goto_w 65536")),
  fault("bad-branch", "a branch back into an instruction", code("push: sipush 0xb1 | pop | goto push+2")),
  fault("bad-branch", "a branch on into an instruction", onInt("ifeq push+2 | push: sipush 0xb1 | pop")),
  fault("bad-branch", "a branch past a wide prefix", onInt("ifeq step+1 | step: wide iinc 0 1")),
  fault("bad-branch", "a switch case inside the switch", onInt("switch: tableswitch 0 switch+4 default out")),
  fault(
    "bad-branch",
    "a branch into an instruction at version 49",
    atVersion(49, code("goto 5 | sipush 0xb1 | return")),
  ),

  ...[0, 1, 2, 3].map((shift) =>
    accepted(
      `switches after ${shift} nops`,
      onInt(`${"nop | ".repeat(shift)} tableswitch -1 next out default out
        next: .frame same | iload_0 | ${"nop | ".repeat(shift)} lookupswitch -5:out 7:next default out`),
    ),
  ),
  accepted("a lookupswitch with no cases", onInt("lookupswitch default out")),
  // The specification allows this, but HotSpot takes the instruction to be cut short.
  fault(
    "bad-code-length",
    "that lookupswitch as the last instruction",
    code("top: .frame same | iconst_0 | lookupswitch default top"),
  ),
  accepted("a tableswitch that ends at the largest int", onInt("tableswitch 2147483646 out out default out")),
  accepted("a lookupswitch over all of int", onInt("lookupswitch -2147483648:out 2147483647:out default out")),
  accepted("switch padding that is not zero", onInt(".bytes ab ffff 0000000b 00000000")),
  fault("bad-operand", "that padding at version 50", atVersion(50, onInt(".bytes ab ffff 0000000b 00000000"))),
  fault("bad-operand", "a tableswitch with low above high", onInt("tableswitch 1 default out")),
  fault("bad-operand", "a lookupswitch out of order", onInt("lookupswitch 2:out 1:out default out")),
  fault("bad-operand", "a lookupswitch with a key twice", onInt("lookupswitch 1:out 1:out default out")),
  fault("bad-operand", "a lookupswitch with a negative count", onInt(".bytes ab 0000 0000000b ffffffff")),

  fault("bad-operand", "newarray of type 3", code("iconst_0 | newarray 3 | return")),
  fault("bad-operand", "newarray of type 12", code("iconst_0 | newarray 12 | return")),
  fault("bad-operand", "new of an array", code("new [I | return")),
  accepted("anewarray up to 255 dimensions", code(`iconst_0 | anewarray ${arrayOf(254)} | return`)),
  fault("bad-operand", "anewarray up to 256 dimensions", code(`iconst_0 | anewarray ${arrayOf(255)} | return`)),
  accepted("multianewarray of fewer dimensions than its type", code("iconst_0 | multianewarray [[I 1 | return")),
  fault("bad-operand", "multianewarray of no dimensions", code("multianewarray [[I 0 | return")),
  fault("bad-operand", "multianewarray of too many", code("iconst_0 | iconst_0 | multianewarray [I 2 | return")),
  accepted(
    "multianewarray of 255 dimensions",
    code(`.limit stack 255 | ${"iconst_0 | ".repeat(255)} multianewarray ${arrayOf(255)} 255 | return`),
    { large: true },
  ),
  fault(
    "bad-operand",
    "a wrong invokeinterface count",
    code("aconst_null | lconst_0 | invokeinterface I.m(J)V 2 | return"),
  ),
  fault("bad-operand", "invokeinterface's last byte", code("aconst_null | .bytes b9 {imethod I.m()V} 01 01 | return")),
  fault("bad-operand", "invokedynamic's last bytes", withBootstrap(".bytes ba {callsite m()V make} 0001 | return")),
  fault("bad-operand", "invokevirtual of a constructor", code("new T | invokevirtual T.<init>()V | return")),
  fault("bad-operand", "invokestatic of a constructor", code("invokestatic T.<init>()V | return")),
  fault("bad-operand", "invokedynamic of a constructor", withBootstrap("invokedynamic <init>()V make | return")),

  fault("bad-pool-reference", "ldc of index 0", code("ldc #0 | return")),
  fault("bad-pool-reference", "ldc past the pool", code("ldc_w #999 | return")),
  fault("bad-pool-reference", "ldc of a long", code("ldc 1L | return")),
  fault("bad-pool-reference", "ldc of bare text", code("ldc {utf8 text} | return")),
  fault("bad-pool-reference", "ldc2_w of an int", code("ldc2_w 1 | return")),
  fault("bad-pool-reference", "ldc of a dynamic long", withBootstrap("ldc {dynamic x:J make} | return")),
  fault(
    "bad-pool-reference",
    "ldc2_w of a dynamic object",
    withBootstrap(`ldc2_w {dynamic x:${OBJECT} make} | return`),
  ),
  accepted("ldc of a class at version 49", atVersion(49, code("ldc {class T} | return"))),
  fault("bad-pool-reference", "ldc of a class at version 48", atVersion(48, code("ldc {class T} | return"))),
  fault("bad-pool-reference", "getstatic of a method", code("getstatic {method T.m()V} | return")),
  fault("bad-pool-reference", "new of a string", code("new {string T} | return")),
  fault("bad-pool-reference", "invokedynamic of a method", code("invokedynamic {method T.m()V} | return")),
  fault(
    "bad-pool-reference",
    "invokevirtual of an interface method",
    code("aconst_null | invokevirtual {imethod I.m()V} | return"),
  ),
  fault(
    "bad-pool-reference",
    "invokeinterface of a class method",
    code("aconst_null | invokeinterface {method T.m()V} | return"),
  ),
  accepted("invokestatic of an interface method", code("invokestatic {imethod I.m()V} | return")),
  fault("bad-pool-reference", "that call at version 51", atVersion(51, code("invokestatic {imethod I.m()V} | return"))),

  accepted("a handler that covers itself, to the end of the code", guarded("from start to end using handler")),
  fault("bad-handler", "an empty range", guarded("from start to start using handler")),
  fault("bad-handler", "a reversed range", guarded("from stop to start using handler")),
  fault("bad-handler", "a range past the code", guarded("from start to end+1 using handler")),
  fault("bad-handler", "a range from inside an instruction", guarded("from start+1 to stop using handler")),
  fault("bad-handler", "a range to inside an instruction", guarded("from start to stop-1 using handler")),
  fault("bad-handler", "a handler at the end of the code", guarded("from start to stop using end")),
  fault("bad-handler", "a handler inside an instruction", guarded("from stop to handler using start+1")),
];
