// Finds the method that a run starts in, and makes its arguments.

import { Access } from "../../assembly/format/classfile.js";
import { memberId } from "../classfile/descriptors.js";
import { InputError } from "../errors.js";
import type { ClassView, DeclaredMethod } from "../policy/class-view.js";
import { formatMethod, type MethodPattern } from "../policy/method-pattern.js";
import { count } from "../report/text.js";
import type { JavaClass, Method } from "./classes.js";
import { readWord, toJava } from "./convert.js";
import type { Machine } from "./machine.js";
import type { Value } from "./values.js";

const MAIN_PARAMETERS = "([Ljava/lang/String;)";

export function findEntry(pattern: MethodPattern, classes: ClassView): DeclaredMethod {
  const all = classes.matching(pattern);
  // A bridge is not an overload that anyone wrote.
  const written = all.filter(({ access }) => !(access & Access.Bridge));
  const [entry, ...others] = written.length > 0 ? written : all;
  if (entry === undefined) throw new InputError(`the entry ${classes.explainMiss(pattern)}`);
  if (others.length > 0) {
    const names = [entry, ...others].map(formatMethod).join(", ");
    throw new InputError(`${formatMethod(pattern)} is overloaded; give one of ${names}`);
  }
  if (entry.name.startsWith("<") || entry.access & (Access.Abstract | Access.Native)) {
    throw new InputError(`${formatMethod(entry)} cannot be an entry: it is an initialiser, abstract or native`);
  }
  return entry;
}

/** The constructor that makes the receiver of an instance method. */
export function receiverConstructor(type: JavaClass, entry: Method): Method {
  const found = type.methods.get(memberId("<init>", "()V"));
  if (found && !(type.access & Access.Abstract)) return found;
  throw new InputError(
    `${entry} needs a receiver, and ${type.name} is abstract or has no constructor without arguments; start in a static method that makes one`,
  );
}

export interface Arguments {
  /** As plain data: numbers, bigints, booleans, strings, arrays and null. */
  readonly args?: readonly unknown[];
  /** Instead, as on a command line: each is JSON, but a `main(String[])` takes them as they are. */
  readonly words?: readonly string[];
}

export function makeArguments(machine: Machine, entry: Method, { args = [], words }: Arguments): Value[] {
  const parameters = entry.parameters.slice(entry.isStatic ? 0 : 1);
  const isMain = entry.name === "main" && entry.descriptor.startsWith(MAIN_PARAMETERS);
  const given = words && isMain ? [words] : (words ?? args);
  if (given.length !== parameters.length) {
    throw new InputError(`${entry} takes ${count(parameters.length, "argument")}, not ${given.length}`);
  }
  return parameters.map((type, index) => {
    const what = `arg${index}`;
    return toJava(machine, type, words && !isMain ? readWord(type, given[index] as string, what) : given[index], what);
  });
}
