/** Loads, stores, stack shuffles and returns, where the two halves of a long or double must stay together. */
import { accepted, fault, inInstanceMethod, inMethod, OBJECT, STRING } from "./case.js";

const code = (text: string) => inMethod("()V", text);
const PUSH: Record<string, string> = { i: "iconst_0", l: "lconst_0", f: "fconst_0", d: "dconst_0", a: "aconst_null" };
const MISTAKEN: Record<string, string> = { i: "f", l: "d", f: "i", d: "l", a: "i" };
const pushing = (types: string) => [...types].map((type) => PUSH[type]).join(" | ");
const storing = (types: string) =>
  [...types]
    .reverse()
    .map((type) => `${type}store_0`)
    .join(" | ");

/** Stacks from the bottom up, a letter to a value: the forms of JVMS 6.5, then stacks that it would split. */
const SHUFFLES: [instruction: string, forms: Record<string, string>, splits: string[]][] = [
  ["pop", { fi: "f" }, ["l"]],
  ["pop2", { afi: "a", al: "a" }, ["li"]],
  ["dup", { f: "ff" }, ["d"]],
  ["dup_x1", { fi: "ifi" }, ["li", "il"]],
  ["dup_x2", { afi: "iafi", li: "ili" }, ["lfi", "il"]],
  ["dup2", { fi: "fifi", l: "ll" }, ["li"]],
  ["dup2_x1", { afi: "fiafi", il: "lil" }, ["dl", "li", "lfi"]],
  ["dup2_x2", { iafi: "fiiafi", fil: "lfil", dfi: "fidfi", dl: "ldl" }, ["dil", "ili", "lafi"]],
  ["swap", { fi: "if" }, ["l", "li", "il"]],
];

const SHUFFLE_CASES = SHUFFLES.flatMap(([instruction, forms, splits]) => [
  ...Object.entries(forms).map(([before, after]) =>
    accepted(`${instruction} on ${before}`, code(`${pushing(before)} | ${instruction} | ${storing(after)} | return`)),
  ),
  ...splits.map((before) =>
    fault("wrong-type", `${instruction} splitting ${before}`, code(`${pushing(before)} | ${instruction} | return`)),
  ),
  fault("stack-underflow", `${instruction} on nothing`, code(`${instruction} | return`)),
]);

const LOCAL_CASES = Object.entries(MISTAKEN).flatMap(([type, other]) => {
  const forms = ["_0", "_1", "_2", "_3", " 4"];
  const roundTrips = forms.map((local) => `${type}store${local} | ${type}load${local}`).join(" | ");
  return [
    accepted(`every ${type}store and ${type}load`, code(`${PUSH[type]} | ${roundTrips} | return`)),
    fault("wrong-type", `${type}store of another type`, code(`${PUSH[other]} | ${type}store_0 | return`)),
    fault(
      "wrong-local",
      `${type}load of another type`,
      code(`${PUSH[other]} | ${other}store_0 | ${type}load_0 | return`),
    ),
    fault("wrong-local", `${type}load of an unset local`, code(`${type}load_0 | return`)),
  ];
});

export const STACK_AND_LOCAL_CASES = [
  ...SHUFFLE_CASES,
  ...LOCAL_CASES,
  accepted(
    "small integer types are ints",
    inMethod("(ZBCS)Z", "iinc 0 1 | iload_1 | iload_2 | iadd | iload_3 | iadd | ireturn"),
  ),
  accepted("an argument overwritten with another type", inMethod("(I)F", "fconst_0 | fstore_0 | fload_0 | freturn")),
  accepted("this overwritten", inInstanceMethod("()I", "iconst_0 | istore_0 | iload_0 | ireturn")),
  fault("wrong-local", "iinc of a float", inMethod("(F)V", "iinc 0 1 | return")),
  fault("wrong-local", "the first half of a long as an int", inMethod("(J)V", "iload_0 | return")),
  fault("wrong-local", "the second half of a long as an int", inMethod("(J)V", "iload_1 | return")),
  fault("wrong-local", "two ints as a long", inMethod("(II)V", "lload_0 | return")),
  fault("wrong-local", "halves of two longs", inMethod("(JJ)V", "lload_1 | return")),
  fault(
    "wrong-local",
    "a long with its first half overwritten",
    inMethod("(J)V", "iconst_0 | istore_0 | lload_0 | return"),
  ),
  fault(
    "wrong-local",
    "a long with its second half overwritten",
    inMethod("(J)V", "iconst_0 | istore_1 | lload_0 | return"),
  ),
  fault("wrong-local", "a long overlapped from above", inMethod("(J)V", "lconst_0 | lstore_1 | lload_0 | return")),
  fault("wrong-local", "a long overlapped from below", inMethod("(IJ)V", "lconst_0 | lstore_0 | lload_1 | return")),
  fault(
    "wrong-local",
    "an int under a long's second half",
    inMethod("(II)V", "lconst_0 | lstore_0 | iload_1 | return"),
  ),
  accepted(
    "a store beside a long",
    inMethod("(IJI)J", "iconst_0 | istore_0 | iconst_0 | istore_3 | lload_1 | lreturn"),
  ),
  fault("wrong-type", "two ints stored as a long", code("iconst_0 | iconst_0 | lstore_0 | return")),
  fault("wrong-type", "a long added as two ints", code("lconst_0 | iadd | return")),

  accepted("a stack that is exactly full", code(".limit stack 3 | iconst_0 | lconst_0 | return")),
  fault("stack-overflow", "a push past max_stack", code(".limit stack 0 | iconst_0 | return")),
  fault("stack-overflow", "a long in the last slot", code(".limit stack 1 | lconst_0 | return")),
  fault("stack-overflow", "dup past max_stack", code(".limit stack 1 | iconst_0 | dup | return")),
  fault("stack-overflow", "i2l past max_stack", code(".limit stack 1 | iconst_0 | i2l | return")),
  fault("stack-overflow", "a result past max_stack", code(".limit stack 1 | invokestatic T.f()D | return")),
  fault("stack-underflow", "iadd on one value", code("iconst_0 | iadd | return")),
  fault("stack-underflow", "a pop that would reach the locals", inMethod("(I)I", "ireturn")),
  fault("stack-underflow", "a call without its receiver", code("iconst_0 | invokevirtual T.f(I)V | return")),

  fault("wrong-return", "return from an int method", inMethod("()I", "return")),
  fault("wrong-return", "ireturn from a void method", code("iconst_0 | ireturn")),
  fault("wrong-return", "lreturn from a double method", inMethod("()D", "lconst_0 | lreturn")),
  fault("wrong-return", "areturn from an int method", inMethod("()I", "aconst_null | areturn")),
  fault("wrong-type", "ireturn of a float", inMethod("()I", "fconst_0 | ireturn")),
  fault("wrong-type", "areturn of a superclass", inMethod(`(${OBJECT})${STRING}`, "aload_0 | areturn")),
  accepted("a return that holds a monitor", inMethod(`(${OBJECT})V`, "aload_0 | monitorenter | return")),
  fault("falls-off-end", "code that runs off its end", code("nop")),
  fault("falls-off-end", "a conditional branch at the end", code("top: .frame same | iconst_0 | ifeq top")),
];
