// Copying arrays, and the part of java.util.Arrays that small programs use.
import { requireWithin } from "../ceilings.js";
import { mayHold } from "../elements.js";
import type { Machine } from "../machine.js";
import { elementsOf, type JavaObject, Raise, type Reference, type Value } from "../values.js";
import { forEach, type Methods, PRIMITIVE_NAMES } from "./define.js";
import { isSame, primitiveText } from "./primitives.js";

/** Any one kind stands for all: the code is the same. */
const primitives = (array: JavaObject) => array.data as Int32Array;

function requireStorable(array: JavaObject, element: Reference): void {
  if (!mayHold(array, element)) throw new Raise("ArrayStoreException", element?.type.javaName);
}

/** `System.arraycopy`. */
export function copyElements(source: JavaObject, from: number, target: JavaObject, to: number, count: number): void {
  if (source.type.elementKind === 0 || source.type.elementKind !== target.type.elementKind) {
    throw new Raise(
      "ArrayStoreException",
      `arraycopy: cannot copy ${source.type.javaName} into ${target.type.javaName}`,
    );
  }
  if (from < 0 || to < 0 || count < 0 || from + count > source.length || to + count > target.length) {
    throw new Raise(
      "ArrayIndexOutOfBoundsException",
      `arraycopy: ${count} elements from ${from} to ${to} are out of bounds`,
    );
  }
  if (!source.type.component) primitives(target).set(primitives(source).subarray(from, from + count), to);
  else if (source === target) target.fields.copyWithin(to, from, from + count);
  else {
    for (let at = 0; at < count; at++) {
      const element = source.fields[from + at] as Reference;
      requireStorable(target, element);
      target.fields[to + at] = element;
    }
  }
}

export function copyOfRange({ heap }: Machine, array: JavaObject, from: number, to: number): JavaObject {
  const copy = heap.array(array.type, to - from);
  copyElements(array, from, copy, 0, Math.min(array.length, to) - from);
  return copy;
}

function requireOrdered(from: number, to: number): void {
  if (from > to) throw new Raise("IllegalArgumentException", `${from} > ${to}`);
}

function fill(array: JavaObject, from: number, to: number, value: Value): void {
  requireOrdered(from, to);
  if (from < 0 || to > array.length) {
    throw new Raise("ArrayIndexOutOfBoundsException", `Array index out of range: ${from < 0 ? from : to}`);
  }
  if (array.type.component && from < to) requireStorable(array, value as Reference);
  (elementsOf(array) as Value[]).fill(value, from, to);
}

export function arraysMethods(machine: Machine): Methods {
  const listed = (parts: readonly string[]) => `[${machine.join(parts, ", ")}]`;
  return {
    ...forEach([...Object.values(PRIMITIVE_NAMES), "Object"], (name) => {
      const element = name === "Object" ? "Object?" : name;
      return {
        [`static ${name}[] copyOf(${name}[], int)`]: (array: JavaObject, length: number) =>
          copyOfRange(machine, array, 0, length),
        [`static ${name}[] copyOfRange(${name}[], int, int)`]: (array: JavaObject, from: number, to: number) => {
          requireOrdered(from, to);
          return copyOfRange(machine, array, from, to);
        },
        [`static void fill(${name}[], ${element})`]: (array: JavaObject, value: Value) =>
          fill(array, 0, array.length, value),
        [`static void fill(${name}[], int, int, ${element})`]: fill,
      };
    }),
    ...forEach(Object.entries(PRIMITIVE_NAMES), ([letter, name]) => ({
      [`static void sort(${name}[])`]: (array: JavaObject) => {
        machine.work(array.length * Math.log2(array.length + 1));
        primitives(array).sort();
      },
      [`static boolean equals(${name}[]?, ${name}[]?)`]: (a: Reference, b: Reference) =>
        a && b
          ? a.length === b.length && primitives(a).every((value, at) => isSame(value, primitives(b)[at]))
          : a === b,
      [`static String toString(${name}[]?)`]: (array: Reference) => {
        requireWithin("characters in a string", 3 * (array?.length ?? 0));
        return array ? listed(Array.from(primitives(array), (value) => primitiveText(letter, value))) : "null";
      },
    })),
    *"static String toString(Object[]?) calls toString"(array: Reference) {
      const parts: string[] = [];
      for (const element of array?.fields ?? []) parts.push(yield* machine.text(element as Reference));
      return array ? listed(parts) : "null";
    },
  };
}
