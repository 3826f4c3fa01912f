// The part of Java's class library that the interpreter has. docs/running.md lists it.
import { STRING, THROWABLE } from "../classes.js";
import type { Library } from "../loader.js";
import type { Machine } from "../machine.js";
import { Lack } from "../values.js";
import { arraysMethods } from "./arrays.js";
import { NUMBER_CLASSES } from "./boxes.js";
import { builderMethods } from "./builders.js";
import { type Classes, define } from "./define.js";
import { OBJECT_CLASSES } from "./objects.js";
import { BOX_NAMES } from "./primitives.js";
import { stringMethods } from "./strings.js";
import { printStreamMethods, systemMethods } from "./system.js";
import { exceptionConstructors, throwableMethods } from "./throwables.js";

const CLASSES: Classes = {
  ...OBJECT_CLASSES,
  ...NUMBER_CLASSES,
  [STRING]: stringMethods,
  [THROWABLE]: throwableMethods,
  "java/lang/StringBuilder": builderMethods,
  "java/lang/StringBuffer": builderMethods,
  "java/lang/System": systemMethods,
  "java/io/PrintStream": printStreamMethods,
  "java/util/Arrays": arraysMethods,
};

const BOXES = Object.values(BOX_NAMES).map((name) => `java/lang/${name}`);
/** The classes of the objects that the VM and the library make, with no `new` in the applet. */
export const SELF_MADE_CLASSES = [STRING, THROWABLE, "java/lang/Class", "java/io/PrintStream", ...BOXES];

const SERIALIZABLE = "java/io/Serializable";
const ORDERED = [SERIALIZABLE, "java/lang/Comparable"];
const TEXT = [...ORDERED, "java/lang/CharSequence"];
const INTERFACES = new Map<string, readonly string[]>([
  ...BOXES.map((name) => [name, ORDERED] as const),
  [STRING, TEXT],
  [THROWABLE, [SERIALIZABLE]],
  ["java/lang/StringBuilder", TEXT],
  ["java/lang/StringBuffer", TEXT],
  ["java/lang/Enum", ORDERED],
  ["java/lang/Number", [SERIALIZABLE]],
  ["java/lang/Class", [SERIALIZABLE]],
  ["java/io/PrintStream", ["java/io/Closeable", "java/io/Flushable"]],
  ["java/io/Closeable", ["java/lang/AutoCloseable"]],
  ["java/util/function/UnaryOperator", ["java/util/function/Function"]],
  ["java/util/function/BinaryOperator", ["java/util/function/BiFunction"]],
]);
/** Java's interfaces that extend no other. Of any other, `instanceof` could give a wrong answer. */
const PLAIN_INTERFACES =
  /^java\/(lang\/(AutoCloseable|CharSequence|Cloneable|Comparable|Iterable|Runnable)|io\/(Flushable|Serializable)|util\/(Comparator|Enumeration|Iterator|RandomAccess|concurrent\/Callable|function\/\w+))$/;

export function javaLibrary(machine: Machine): Library {
  return {
    interfacesOf(name, isInterface) {
      const known = INTERFACES.get(name);
      if (known || !isInterface || !name.startsWith("java/") || PLAIN_INTERFACES.test(name)) return known ?? [];
      throw new Lack(`the interface ${name}`);
    },
    populate(type) {
      if (type.supertypes.has(THROWABLE)) define(machine, type, exceptionConstructors(machine, type));
      if (Object.hasOwn(CLASSES, type.name)) define(machine, type, CLASSES[type.name]?.(machine, type) ?? {});
    },
  };
}
