/** The usual damage from shrinkers, agents and weavers, a small case of each. */
import { inClass, inMethod, OBJECT_INIT } from "../rules/cases/case.js";

export interface Damage {
  readonly name: string;
  readonly source: string;
  readonly cause: string;
}

const cast = (name: string) => `aconst_null | checkcast ${name}`;
/** Two classes meet at one pc. */
export const meeting = (first: string, second: string, frame: string, use: string) =>
  `iload_0 | ifeq other | ${cast(first)} | goto join | other: .frame same | ${cast(second)} | join: ${frame} | ${use} | return`;
const numbers = (frame: string, use: string) =>
  inMethod("(I)V", meeting("java/lang/Integer", "java/lang/Long", frame, use));
const INT_VALUE = "invokevirtual java/lang/Number.intValue()I";
const constructorOf = (code: string) => inClass(`.method <init>(I)V | ${code}`);
const SUPER = `aload_0 | ${OBJECT_INIT}`;
export const BRANCH = "iload_0 | ifeq out | nop | out: return";

const damage = (cause: string, name: string, source: string): Damage => ({ name, source, cause });

export const REPAIRABLE: readonly Damage[] = [
  damage("frames-missing", "no frames", inMethod("(I)V", BRANCH)),
  damage("frames-stale", "a frame that stayed where it was", inMethod("(I)V", `${BRANCH} | .frame at out-1`)),
  damage(
    "frames-stale",
    "a frame without a new local",
    inMethod("(I)J", "lconst_0 | lstore_1 | iload_0 | ifeq out | out: .frame same | lload_1 | lreturn"),
  ),
  damage("frames-malformed", "a table cut short", inMethod("(I)V", `${BRANCH} | .attribute code StackMapTable 0001`)),
  damage(
    "frames-malformed",
    "two tables",
    inMethod("(I)V", `${BRANCH} | .frame at out | .attribute code StackMapTable 0000`),
  ),
  damage("frame-too-narrow", "too narrow a class", numbers(".frame same java/lang/Integer", INT_VALUE)),
  damage("frame-too-wide", "Object where more is needed", numbers(".frame same java/lang/Object", INT_VALUE)),
  damage("frames-stale", "a join that the pool has no entry for", numbers("nop", "pop")),
  damage(
    "frames-stale",
    "a join that loses an interface",
    inMethod(
      "(I)V",
      meeting(
        "java/lang/String",
        "java/lang/Long",
        "nop",
        "aconst_null | invokeinterface java/lang/Comparable.compareTo(Ljava/lang/Object;)I",
      ),
    ),
  ),
  damage(
    "frames-stale",
    "a join of arrays that loses an interface",
    inMethod(
      "(I)V",
      meeting("[Ljava/lang/String;", "[Ljava/lang/Long;", "nop", "invokestatic T.f([Ljava/lang/Comparable;)V"),
    ),
  ),
  damage(
    "frames-stale",
    "a join of missing classes that is used as an Object",
    inMethod("(I)V", meeting("Gone", "Lost", "nop", "pop")),
  ),
  damage(
    "this-taken-as-initialized",
    "uninitializedThis as initialised",
    constructorOf(`iload_1 | ifeq on | on: .frame locals T int | ${SUPER} | return`),
  ),
  damage(
    "frames-missing",
    "an uninitialised this that is only read from the stack",
    constructorOf(`aload_0 | iload_1 | ifeq on | on: ${OBJECT_INIT} | return`),
  ),
  damage(
    "frames-missing",
    "a new object across a branch",
    inMethod("(I)V", `new java/lang/Object | iload_0 | ifeq on | on: ${OBJECT_INIT} | return`),
  ),
  damage(
    "deep-array",
    "an array of nine dimensions",
    inMethod("()V", "iconst_1 | multianewarray [[[[[[[[[I 1 | goto on | on: .frame same [I | arraylength | return"),
  ),
  damage(
    "unreachable-code",
    "unreachable code and no stack",
    inMethod("()V", ".limit stack 0 | return | iadd | ireturn"),
  ),
  damage(
    "unreachable-code",
    "unreachable code under handlers",
    inMethod(
      "(I)I",
      `
    from: goto on | dead: pop | pop | on: .frame same | iload_0 | to: ireturn
    caught: .frame same java/lang/Throwable | iload_0 | ireturn | never: athrow
    .catch any from dead to on using never | .catch any from from to to using caught`,
    ),
  ),
];

export const BEYOND_REPAIR: readonly (Omit<Damage, "cause"> & { cause?: string; fault: string })[] = [
  {
    name: "a handler around super(...)",
    source: constructorOf(`from: ${SUPER} | to: return | caught: .frame locals T stack java/lang/Throwable | athrow
      .catch any from from to to using caught`),
    cause: "handler-around-super",
    fault: "uninitialized-this",
  },
  {
    name: "an uninitialised this in no local",
    source: constructorOf(`aload_0 | aconst_null | astore_0 | goto on | on: ${OBJECT_INIT} | return`),
    cause: "this-not-in-a-local",
    fault: "uninitialized-this",
  },
  {
    name: "an int used as an object, before a jump back",
    source: inMethod("(I)V", "goto on | back: return | on: iload_0 | arraylength | goto back"),
    fault: "wrong-type",
  },
  {
    name: "a join that needs a missing class",
    source: inMethod("(I)V", meeting("Gone", "java/lang/Long", "nop", INT_VALUE)),
    fault: "missing-class",
  },
  {
    name: "a handler with no room for its exception",
    source: inMethod(
      "()V",
      ".limit stack 0 | from: nop | to: return | caught: return | .catch any from from to to using caught",
    ),
    fault: "missing-frame",
  },
];
