// Written apart from the product's table, so that a slip in one does not hide in the other.

const each = (prefixes: string, ...suffixes: string[]) =>
  [...prefixes].flatMap((prefix) => suffixes.map((suffix) => prefix + suffix));
const shortForms = (verb: string) => each("ilfda", ...[0, 1, 2, 3].map((local) => `${verb}_${local}`));
const list = (text: string) => text.split(" ");
const CONDITIONS = list("eq ne lt ge gt le");

/** JVMS chapter 7, indexed by opcode. */
export const MNEMONICS: readonly string[] = [
  ...list("nop aconst_null iconst_m1 iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 lconst_0 lconst_1"),
  ...list("fconst_0 fconst_1 fconst_2 dconst_0 dconst_1 bipush sipush ldc ldc_w ldc2_w"),
  ...["load", "store"].flatMap((verb) => [
    ...each("ilfda", verb),
    ...shortForms(verb),
    ...each("ilfdabcs", `a${verb}`),
  ]),
  ...list("pop pop2 dup dup_x1 dup_x2 dup2 dup2_x1 dup2_x2 swap"),
  ...list("add sub mul div rem neg").flatMap((verb) => each("ilfd", verb)),
  ...list("shl shr ushr and or xor").flatMap((verb) => each("il", verb)),
  ...list("iinc i2l i2f i2d l2i l2f l2d f2i f2l f2d d2i d2l d2f i2b i2c i2s lcmp fcmpl fcmpg dcmpl dcmpg"),
  ...CONDITIONS.map((condition) => `if${condition}`),
  ...CONDITIONS.map((condition) => `if_icmp${condition}`),
  ...list("if_acmpeq if_acmpne goto jsr ret tableswitch lookupswitch"),
  ...each("ilfda", "return"),
  ...list("return getstatic putstatic getfield putfield"),
  ...list("invokevirtual invokespecial invokestatic invokeinterface invokedynamic"),
  ...list("new newarray anewarray arraylength athrow checkcast instanceof monitorenter monitorexit"),
  ...list("wide multianewarray ifnull ifnonnull goto_w jsr_w"),
];

const OPCODES = new Map(MNEMONICS.map((mnemonic, opcode) => [mnemonic, opcode]));

export function opcodeOf(mnemonic: string): number {
  const opcode = OPCODES.get(mnemonic);
  if (opcode === undefined) throw new Error(`unknown instruction ${mnemonic}`);
  return opcode;
}

/** Each shape of operands: the instructions that have it, and their length (0 where it varies). */
const SHAPES = {
  byte: [/^bipush$/, 2],
  short: [/^sipush$/, 3],
  narrowConstant: [/^ldc$/, 2],
  constant: [/^ldc2?_w$/, 3],
  local: [/^([ilfda](load|store)|ret)$/, 2],
  increment: [/^iinc$/, 3],
  branch: [/^(if.*|goto|jsr)$/, 3],
  farBranch: [/^(goto|jsr)_w$/, 5],
  field: [/^(get|put)/, 3],
  method: [/^invoke(virtual|special|static)$/, 3],
  interfaceMethod: [/^invokeinterface$/, 5],
  callSite: [/^invokedynamic$/, 5],
  class: [/^(new|anewarray|checkcast|instanceof)$/, 3],
  arrayType: [/^newarray$/, 2],
  dimensions: [/^multianewarray$/, 4],
  tableswitch: [/^tableswitch$/, 0],
  lookupswitch: [/^lookupswitch$/, 0],
  wide: [/^wide$/, 0],
  none: [/./, 1],
} as const;

export type Shape = keyof typeof SHAPES;

const SHAPE_BY_OPCODE = MNEMONICS.map((mnemonic) =>
  (Object.keys(SHAPES) as Shape[]).find((shape) => SHAPES[shape][0].test(mnemonic)),
);

export const shapeOf = (opcode: number): Shape => SHAPE_BY_OPCODE[opcode] ?? "none";

/** The length of the instruction, or 0 for the switches and `wide`. */
export const fixedLength = (opcode: number): number => SHAPES[shapeOf(opcode)][1];
