/** Each instruction with a fixed signature: once with the right operands, then with each one wrong. JVMS 4.10.1.9. */
import { accepted, atVersion, fault, inMethod, OBJECT, type RuleCase, STRING } from "./case.js";

const each = (prefix: string, suffixes: string) => suffixes.split(" ").map((suffix) => prefix + suffix);
const NUMBERS = Object.entries({ i: "I", l: "J", f: "F", d: "D" });
const ELEMENTS = [...NUMBERS, ["b", "B"], ["c", "C"], ["s", "S"], ["a", STRING]] as const;
const THROWABLE = "Ljava/lang/Throwable;";

/** Instructions, and the descriptor of their effect on the stack. `next` labels the instruction after. */
const SIGNATURES: [instructions: string[], descriptor: string][] = [
  [["nop", "goto next", "goto_w next"], "()V"],
  [["aconst_null", 'ldc "text"', 'ldc_w "text"'], `()${STRING}`],
  [[...each("iconst_", "m1 0 1 2 3 4 5"), "bipush -1", "sipush 300", "ldc 70000"], "()I"],
  [[...each("lconst_", "0 1"), "ldc2_w 5L", "getstatic T.x:J"], "()J"],
  [[...each("fconst_", "0 1 2"), "ldc 1.5F"], "()F"],
  [[...each("dconst_", "0 1"), "ldc2_w 1.5D", "ldc2_w {dynamic x:D make}"], "()D"],
  [["ldc {class [I}"], "()Ljava/lang/Class;"],
  [["ldc {methodtype ()V}"], "()Ljava/lang/invoke/MethodType;"],
  [["ldc {handle getstatic T.x:I}"], "()Ljava/lang/invoke/MethodHandle;"],
  [["ldc {dynamic x:[Z make}"], "()[Z"],
  ...NUMBERS.flatMap(([prefix, type]): typeof SIGNATURES => [
    [each(prefix, "add sub mul div rem"), `(${type}${type})${type}`],
    [[`${prefix}neg`], `(${type})${type}`],
    ...NUMBERS.filter(([other]) => other !== prefix).map(([other, result]): [string[], string] => [
      [`${prefix}2${other}`],
      `(${type})${result}`,
    ]),
  ]),
  [each("i", "shl shr ushr and or xor"), "(II)I"],
  [each("l", "shl shr ushr"), "(JI)J"],
  [each("l", "and or xor"), "(JJ)J"],
  [each("i2", "b c s"), "(I)I"],
  [["lcmp"], "(JJ)I"],
  [each("fcmp", "l g"), "(FF)I"],
  [each("dcmp", "l g"), "(DD)I"],
  ...ELEMENTS.flatMap(([prefix, type]): typeof SIGNATURES => [
    [[`${prefix}aload`], `([${type}I)${type}`],
    [[`${prefix}astore`], `([${type}I${type})V`],
  ]),
  [each("if", "eq ne lt ge gt le").map((branch) => `${branch} next`), "(I)V"],
  [each("if_icmp", "eq ne lt ge gt le").map((branch) => `${branch} next`), "(II)V"],
  [["if_acmpeq next", "if_acmpne next"], `(${OBJECT}${STRING})V`],
  [["ifnull next", "ifnonnull next", "monitorenter", "monitorexit"], `(${OBJECT})V`],
  [["tableswitch 0 next default next", "lookupswitch 0:next default next"], "(I)V"],
  [["athrow"], `(${THROWABLE})V`],
  [["putstatic T.x:D"], "(D)V"],
  [["getfield T.x:F"], "(LT;)F"],
  [["putfield T.x:J"], "(LT;J)V"],
  [["invokevirtual T.f(JF)D", "invokeinterface java/lang/Runnable.f(JF)D"], "(LT;JF)D"],
  [["invokestatic T.f(DZ[I)J", "invokedynamic f(DZ[I)J make"], "(DZ[I)J"],
  ...Object.entries({
    boolean: "Z",
    char: "C",
    float: "F",
    double: "D",
    byte: "B",
    short: "S",
    int: "I",
    long: "J",
  }).map(([name, type]): [string[], string] => [[`newarray ${name}`], `(I)[${type}`]),
  [["anewarray java/lang/String"], `(I)[${STRING}`],
  [["anewarray [J"], "(I)[[J"],
  [["multianewarray [[[D 2"], "(II)[[[D"],
  [["checkcast java/lang/String"], `(${OBJECT})${STRING}`],
  [["instanceof [I"], `(${OBJECT})I`],
];

const prefixOf = (type: string) => ({ J: "l", F: "f", D: "d", V: "" })[type] ?? (type.length === 1 ? "i" : "a");

/** A type of the same size that cannot stand for `type`. */
function mistakenFor(type: string): string {
  if (type.startsWith("[")) return type === "[I" ? "[S" : "[I";
  return { J: "D", D: "J", F: "I" }[type] ?? "F";
}

/** A method that passes its arguments to the instruction and returns the result. */
function applying(instruction: string, operands: string[], result: string): string {
  let local = 0;
  const loads = operands.map((type) => {
    const load = `${prefixOf(type)}load ${local}`;
    local += type === "J" || type === "D" ? 2 : 1;
    return load;
  });
  const frame = /next|athrow/.test(instruction) ? "next: .frame same" : "";
  const bootstrap = ".bootstrap make invokestatic T.make()V";
  const code = [bootstrap, ...loads, instruction, frame, `${prefixOf(result)}return`].join("\n");
  return atVersion(55, inMethod(`(${operands.join("")})${result}`, code));
}

function casesFor(instruction: string, descriptor: string): RuleCase[] {
  const operands: string[] = descriptor.match(/\[*(L[^;]*;|[A-Z])/g) ?? [];
  const result = operands.pop() ?? "V";
  return [
    accepted(instruction, applying(instruction, operands, result)),
    ...operands.map((type, position) => {
      const wrong = operands.with(position, mistakenFor(type));
      return fault("wrong-type", `${instruction} on (${wrong.join("")})`, applying(instruction, wrong, result));
    }),
  ];
}

export const INSTRUCTION_CASES = SIGNATURES.flatMap(([instructions, descriptor]) =>
  instructions.flatMap((instruction) => casesFor(instruction, descriptor)),
);
