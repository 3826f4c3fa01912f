// Class initialisation for one thread: JVMS 5.5.

import { Access } from "../../assembly/format/classfile.js";
import { memberId } from "../classfile/descriptors.js";
import type { JavaClass, Task } from "./classes.js";
import type { Machine } from "./machine.js";
import { literalAt } from "./pool-entries.js";
import { narrow, Raise, Thrown } from "./values.js";

export const INITIALISER = memberId("<clinit>", "()V");

/** What is initialised before a class: its superclass, and its superinterfaces that have default methods. */
export function initialisedBefore(type: JavaClass): JavaClass[] {
  if (type.isInterface) return [];
  const seen = new Set<JavaClass>();
  const visit = (parent: JavaClass): JavaClass[] => {
    if (seen.has(parent)) return [];
    seen.add(parent);
    const hasDefault = [...parent.methods.values()].some((method) => !method.has(Access.Abstract | Access.Static));
    return [...parent.interfaces.flatMap(visit), ...(hasDefault ? [parent] : [])];
  };
  return [...(type.superclass ? [type.superclass] : []), ...type.interfaces.flatMap(visit)];
}

function setConstants({ heap }: Machine, { fields, file }: JavaClass): void {
  for (const field of fields.values()) {
    const value = file && field.constant ? literalAt(file.pool, field.constant)?.[1] : undefined;
    if (typeof value === "string") field.value = heap.intern(value);
    else if (value !== undefined) field.value = typeof value === "number" ? narrow(field.descriptor, value) : value;
  }
}

export function* initialise(machine: Machine, type: JavaClass): Task<undefined> {
  if (type.usable) return;
  if (type.failed) throw new Raise("NoClassDefFoundError", `Could not initialize class ${type.javaName}`);
  type.usable = true;
  setConstants(machine, type);
  try {
    for (const parent of initialisedBefore(type)) yield* initialise(machine, parent);
    const initialiser = type.methods.get(INITIALISER);
    if (initialiser) yield [initialiser];
  } catch (error) {
    type.usable = false;
    type.failed = true;
    if (!(error instanceof Thrown) || error.exception.type.supertypes.has("java/lang/Error")) throw error;
    throw new Raise("ExceptionInInitializerError", undefined, error.exception);
  }
}
