// Turns a table of TypeScript functions into a class's methods. A key is written as in Java:
//
//   "static int parseInt(String)"    "<init>(String?)"    "String toString() calls hashCode"
//
// A function gets the receiver first. A `String` arrives as text, and `String?` as an object or null. Any other
// reference must not be null, unless it too has a `?`. A function may return text for a String and a boolean for a
// boolean. One that calls the applet's code is a generator, and names those methods after `calls`.
import { Access } from "../../../assembly/format/classfile.js";
import { type JavaClass, type Native, STRING, type Task } from "../classes.js";
import type { Callback, Machine } from "../machine.js";
import { JavaObject, nonNull, type Reference, TypeFault, type Value } from "../values.js";

type Result = Value | string | boolean | undefined;
// biome-ignore lint/suspicious/noConfusingVoidType: a function for a void method returns nothing
export type Methods = Readonly<Record<string, (...args: never[]) => Result | void | Task<Result | void>>>;
/** By class name. */
export type Classes = Readonly<Record<string, (machine: Machine, type: JavaClass) => Methods>>;

export const PRIMITIVE_NAMES = {
  Z: "boolean",
  B: "byte",
  C: "char",
  S: "short",
  I: "int",
  J: "long",
  F: "float",
  D: "double",
};
const LETTERS = new Map(Object.entries({ ...PRIMITIVE_NAMES, V: "void" }).map(([letter, name]) => [name, letter]));
const MODIFIERS: Readonly<Record<string, number>> = {
  static: Access.Public | Access.Static,
  protected: Access.Protected,
  abstract: Access.Public | Access.Abstract,
};
/** These take the same time whatever the length of their Strings. */
const CONSTANT_TIME = new Set(["length", "charAt", "isEmpty"]);

function descriptorOf(type: string): string {
  const name = type.replace("?", "");
  if (name.endsWith("[]")) return `[${descriptorOf(name.slice(0, -2))}`;
  return LETTERS.get(name) ?? `Ljava/lang/${name};`;
}

/** Whether the verifier lets this object pass for the type. Any object passes for an interface. */
function passesFor({ type }: JavaObject, descriptor: string): boolean {
  if (descriptor.startsWith("["))
    return descriptor.length === 2 ? type.name === descriptor : type.component !== undefined;
  return descriptor === "Ljava/lang/CharSequence;" || type.supertypes.has(descriptor.slice(1, -1));
}

function argumentReader(machine: Machine, type: string, isCounted: boolean): (value: Value) => Value | string {
  const descriptor = descriptorOf(type);
  if (descriptor.length === 1) return (value) => value;
  return (value) => {
    if (value === null && type.endsWith("?")) return null;
    const object = nonNull(value as Reference);
    if (!passesFor(object, descriptor)) throw new TypeFault(`a ${object.type.name} is passed as ${type}`);
    if (isCounted) machine.work(object.type.name === STRING ? (object.data as string).length : object.length);
    return type === "String" ? (object.data as string) : object;
  };
}

export function define(machine: Machine, owner: JavaClass, methods: Methods): void {
  const toValue = (result: Result): Value | undefined =>
    typeof result === "string" ? machine.heap.string(result) : typeof result === "boolean" ? Number(result) : result;
  function* finish(task: Task<Result>): Task {
    return toValue(yield* task);
  }
  for (const [key, body] of Object.entries(methods)) {
    const [, modifier = "", result = "void", name = "", list = "", calls] =
      /^(?:(static|protected|abstract) )?(?:(\S+) )?(\S+)\((.*)\)(?: calls (.*))?$/.exec(key) ?? [];
    const parameters = list === "" ? [] : list.split(", ");
    // A String's methods get it as text, except those that need its identity.
    const isText = owner.name === STRING && !["<init>", "intern", "toString"].includes(name);
    const types = modifier === "static" ? parameters : [isText ? "String" : "Object", ...parameters];
    const readers = types.map((type) =>
      argumentReader(machine, type, !CONSTANT_TIME.has(name) && !type.match(/^Object\??$/)),
    );
    const native: Native = (args) => {
      const outcome = body(...(readers.map((read, index) => read(args[index] as Value)) as never[]));
      const isTask = typeof outcome === "object" && outcome !== null && !(outcome instanceof JavaObject);
      return isTask ? finish(outcome as Task<Result>) : toValue(outcome as Result);
    };
    const descriptor = `(${parameters.map(descriptorOf).join("")})${descriptorOf(result)}`;
    const method = owner.addMethod(name, descriptor, MODIFIERS[modifier] ?? Access.Public, native);
    method.callbacks = (calls?.split(", ") ?? []) as Callback[];
  }
}

/** One table from a table for each item. */
export function forEach<T>(items: Iterable<T>, methods: (item: T) => Methods): Methods {
  return Object.assign({}, ...Array.from(items, methods));
}
