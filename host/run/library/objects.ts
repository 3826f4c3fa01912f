// Object, Class, Enum, Record, Objects and the one method of reflection that collections need.

import { Access } from "../../../assembly/format/classfile.js";
import { memberId } from "../../classfile/descriptors.js";
import { JavaClass } from "../classes.js";
import { initialise } from "../initialise.js";
import type { Machine } from "../machine.js";
import { type JavaObject, Raise, type Reference } from "../values.js";
import { copyOfRange } from "./arrays.js";
import { type Classes, forEach, type Methods, PRIMITIVE_NAMES } from "./define.js";

const reflected = (mirror: JavaObject) => mirror.data as JavaClass;
const primitiveName = (letter: string) => PRIMITIVE_NAMES[letter as keyof typeof PRIMITIVE_NAMES];

/** Follows javac's naming of nested classes, instead of reading InnerClasses. */
export function simpleName({ name, component, elementKind }: JavaClass): string {
  if (elementKind) return `${component ? simpleName(component) : primitiveName(name.charAt(1))}[]`;
  return name.slice(name.lastIndexOf("/") + 1).replace(/^.*\$\d*/, "");
}

function clone(machine: Machine, self: JavaObject): JavaObject {
  if (self.type.elementKind) return copyOfRange(machine, self, 0, self.length);
  if (!self.type.supertypes.has("java/lang/Cloneable"))
    throw new Raise("CloneNotSupportedException", self.type.javaName);
  const copy = machine.heap.object(self.type, self.data && { ...self.data });
  for (const [index, value] of self.fields.entries()) copy.fields[index] = value;
  return copy;
}

function objectMethods(machine: Machine): Methods {
  return {
    "<init>()": () => {},
    "Class getClass()": (self: JavaObject) => machine.heap.mirror(self.type),
    "int hashCode()": (self: JavaObject) => machine.identityHash(self),
    "boolean equals(Object?)": (self: JavaObject, other: Reference) => self === other,
    *"String toString() calls hashCode"(self: JavaObject) {
      return `${self.type.javaName}@${(((yield* machine.invoke("hashCode", self)) as number) >>> 0).toString(16)}`;
    },
    "protected Object clone()": (self: JavaObject) => clone(machine, self),
    "protected void finalize()": () => {},
  };
}

function classMethods({ heap }: Machine): Methods {
  const access = Access.Public | Access.Final | Access.Abstract;
  const primitives = new Map(
    Object.entries(PRIMITIVE_NAMES).map(([letter, name]) => [`[${letter}`, new JavaClass({ name, access })]),
  );
  return {
    "String getName()": (self: JavaObject) => heap.intern(reflected(self).javaName),
    "String getSimpleName()": (self: JavaObject) => heap.intern(simpleName(reflected(self))),
    "String toString()": (self: JavaObject) => {
      const { superclass, isInterface, javaName } = reflected(self);
      const isPrimitive = !superclass && !javaName.includes(".");
      return isPrimitive ? javaName : `${isInterface ? "interface" : "class"} ${javaName}`;
    },
    "boolean desiredAssertionStatus()": () => false,
    "boolean isArray()": (self: JavaObject) => reflected(self).elementKind !== 0,
    "boolean isInterface()": (self: JavaObject) => reflected(self).isInterface,
    "boolean isInstance(Object?)": (self: JavaObject, object: Reference) =>
      object?.type.isSubtypeOf(reflected(self)) ?? false,
    "Class getComponentType()": (self: JavaObject) => {
      const component = reflected(self).component ?? primitives.get(reflected(self).name);
      return component ? heap.mirror(component) : null;
    },
  };
}

function newArray({ heap, loader }: Machine, mirror: JavaObject, length: number): JavaObject {
  const { name, superclass, descriptor } = reflected(mirror);
  const letter = superclass
    ? undefined
    : Object.entries(PRIMITIVE_NAMES).find(([, primitive]) => primitive === name)?.[0];
  if (/^\[{255}/.test(name)) throw new Raise("IllegalArgumentException");
  return heap.array(loader.load(`[${letter ?? descriptor}`), length);
}

interface Constant {
  readonly name: Reference;
  readonly ordinal: number;
}

function enumMethods(machine: Machine, type: JavaClass): Methods {
  const constant = (self: JavaObject) => self.data as Constant;
  const declaring = (self: JavaObject) => self.type.ancestors[type.ancestors.length] ?? self.type;
  return {
    "protected <init>(String?, int)": (self: JavaObject, name: Reference, ordinal: number) => {
      self.data = { name, ordinal } satisfies Constant;
    },
    "String name()": (self: JavaObject) => constant(self).name,
    "String toString()": (self: JavaObject) => constant(self).name,
    "int ordinal()": (self: JavaObject) => constant(self).ordinal,
    "Class getDeclaringClass()": (self: JavaObject) => machine.heap.mirror(declaring(self)),
    ...forEach(["Enum", "Object"], (name) => ({
      [`int compareTo(${name})`]: (self: JavaObject, other: JavaObject) => {
        if (!other.type.isSubtypeOf(declaring(self))) throw new Raise("ClassCastException");
        return constant(self).ordinal - constant(other).ordinal;
      },
    })),
    *"static Enum valueOf(Class, String)"(mirror: JavaObject, name: string) {
      const owner = reflected(mirror);
      const field = owner.isSubtypeOf(type) ? owner.fields.get(memberId(name, owner.descriptor)) : undefined;
      if (field) yield* initialise(machine, owner);
      if (field && field.access & Access.Enum && field.value) return field.value;
      throw new Raise("IllegalArgumentException", `No enum constant ${owner.javaName.replaceAll("$", ".")}.${name}`);
    },
  };
}

function objectsMethods(machine: Machine): Methods {
  function* hashCode(object: Reference) {
    return object ? ((yield* machine.invoke("hashCode", object)) as number) : 0;
  }
  return {
    "static Object requireNonNull(Object)": (object: JavaObject) => object,
    "static Object requireNonNull(Object?, String?)": (object: Reference, message: Reference) => {
      if (object) return object;
      throw new Raise("NullPointerException", message?.data as string | undefined);
    },
    "static boolean isNull(Object?)": (object: Reference) => object === null,
    "static boolean nonNull(Object?)": (object: Reference) => object !== null,
    "static String toString(Object?) calls toString": (object: Reference) => machine.text(object),
    "static int hashCode(Object?) calls hashCode": hashCode,
    *"static int hash(Object[]?) calls hashCode"(values: Reference) {
      let hash = values ? 1 : 0;
      for (const value of values?.fields ?? [])
        hash = (Math.imul(hash, 31) + (yield* hashCode(value as Reference))) | 0;
      return hash;
    },
    *"static boolean equals(Object?, Object?) calls equals"(a: Reference, b: Reference) {
      return a === b || (a !== null && (yield* machine.invoke("equals", a, b)) !== 0);
    },
  };
}

export const OBJECT_CLASSES: Classes = {
  "java/lang/Object": objectMethods,
  "java/lang/Class": classMethods,
  "java/lang/Enum": enumMethods,
  "java/lang/Record": () => ({ "protected <init>()": () => {} }),
  "java/util/Objects": objectsMethods,
  "java/lang/reflect/Array": (machine) => ({
    "static Object newInstance(Class, int)": (mirror: JavaObject, length: number) => newArray(machine, mirror, length),
  }),
};
