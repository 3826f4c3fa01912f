// Random programs over two ints and an array, with loops, wrapping arithmetic, handlers, allocation and calls.
import fc from "fast-check";
import { constructorOf } from "./support.js";

/** Code, given a source of labels and counters. */
type Code = (fresh: () => number) => string;

const COUNTERS = 5;
const EXTREMES = [2 ** 31 - 1, -(2 ** 31), 2 ** 31 - 2, 32767, 1 << 30];
const OPERATORS = [
  "iadd",
  "isub",
  "iadd",
  "isub",
  "imul",
  "idiv",
  "irem",
  "iand",
  "ior",
  "ixor",
  "ishl",
  "ishr",
  "iushr",
];

const simple = fc.oneof(
  fc.constantFrom("iload_0", "iload_1", "iload_3", "iload 4", "aload_2 | arraylength"),
  fc.integer({ min: -2, max: 9 }).map((value) => `bipush ${value}`),
);
const operand = fc.oneof(
  { weight: 8, arbitrary: simple },
  fc.constantFrom(...EXTREMES).map((value) => `ldc ${value}`),
  simple.map((index) => `aload_2 | ${index} | iaload`),
  fc.constant("getstatic T.n:I"),
);
const expression = fc.oneof(
  { weight: 3, arbitrary: operand },
  { weight: 3, arbitrary: fc.tuple(operand, operand, fc.constantFrom(...OPERATORS)).map((parts) => parts.join(" | ")) },
  fc.tuple(operand, fc.constantFrom("ineg", "i2b", "i2s", "i2c")).map((parts) => parts.join(" | ")),
);
const relation = fc.constantFrom("eq", "ne", "lt", "ge", "gt", "le");

const action: fc.Arbitrary<Code> = fc
  .tuple(
    expression,
    fc.constantFrom(
      "istore_3",
      "istore 4",
      "istore_1",
      "putstatic T.n:I",
      "newarray short | pop",
      "newarray int | astore_2",
      "dup | multianewarray [[B 2 | pop",
      "aload_2 | swap | dup | iastore",
      "invokestatic T.send(I)V",
      "invokestatic T.descend(I)I | istore_3",
      "new B | dup | invokespecial B.<init>()V | swap | invokevirtual A.step(I)I | istore 4",
    ),
  )
  .map((parts) => () => parts.join(" | "));

function block(depth: number): fc.Arbitrary<Code> {
  if (depth === 0) return action;
  const inner = block(depth - 1);
  const counter = COUNTERS + depth;
  const test = fc.tuple(expression, expression, relation, inner).map(
    ([a, b, how, body]): Code =>
      (fresh) => {
        const id = fresh();
        return `${a} | ${b} | if_icmp${how} skip${id} | ${body(fresh)} | skip${id}: nop`;
      },
  );
  const steps = fc.constantFrom(["ge", 1], ["ge", 1], ["gt", 1], ["ge", 3], ["le", -1], ["lt", -2], ["eq", 1]);
  const loop = fc.tuple(simple, fc.oneof(simple, expression), steps, inner).map(
    ([from, to, [how, step], body]): Code =>
      (fresh) => {
        const id = fresh();
        return `${from} | istore ${counter} | top${id}: iload ${counter} | ${to} | if_icmp${how} out${id}
      iload ${counter} | istore_3 | ${body(fresh)} | iinc ${counter} ${step} | goto top${id} | out${id}: nop`;
      },
  );
  const guarded = fc.tuple(inner, action, fc.constantFrom("any", "java/lang/ArithmeticException")).map(
    ([body, handler, type]): Code =>
      (fresh) => {
        const id = fresh();
        return `from${id}: ${body(fresh)} | to${id}: goto done${id} | caught${id}: pop | ${handler(fresh)} | done${id}: nop
      .catch ${type} from from${id} to to${id} using caught${id}\n nop`;
      },
  );
  return fc
    .array(fc.oneof(action, test, loop, loop, guarded), { minLength: 1, maxLength: 2 })
    .map((parts) => (fresh) => parts.map((part) => part(fresh)).join("\n"));
}

const LIBRARY = `.field static n:I | .method static native send(I)V
  .method static descend(I)I | iload_0 | ifgt more | iconst_0 | ireturn
    more: iload_0 | iconst_1 | isub | invokestatic T.descend(I)I | iconst_1 | iadd | ireturn
  .class A | ${constructorOf()} | .method step(I)I | iload_1 | ireturn
  .class B | .super A | .field x:J | ${constructorOf("A")} | .method static <clinit>()V | iconst_3 | newarray long | pop | return
    .method step(I)I | bipush 100 | iload_1 | idiv | ireturn`;

export const programs: fc.Arbitrary<string> = block(2).map((code) => {
  let next = 0;
  const body = code(() => next++);
  return `.class public T | .method public static f(II[I)V | iconst_0 | istore_3 | iconst_1 | istore 4\n${body}\nreturn\n${LIBRARY}`;
});

const number = fc.oneof({ weight: 6, arbitrary: fc.integer({ min: -4, max: 12 }) }, fc.constantFrom(...EXTREMES));

export const argumentLists = fc.tuple(number, number, fc.option(fc.array(number, { maxLength: 9 }), { freq: 10 }));
