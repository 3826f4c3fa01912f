// Reads the constant pool of a class that the checker has accepted.
import { Tag } from "../../assembly/format/classfile.js";
import type { ClassFile } from "../classfile/class-file.js";
import type { ConstantPool } from "../classfile/pool.js";

export interface MemberReference {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
  readonly isInterface: boolean;
}

/** The text that a String, Class or MethodType entry refers to. */
export function textOf(pool: ConstantPool, index: number, position: 0 | 1 = 0): string {
  return pool.text(pool.reference(index, position)) ?? "";
}

/** A field or method reference. For a call site, only name and descriptor have a meaning. */
export function memberAt(pool: ConstantPool, index: number): MemberReference {
  const nameAndType = pool.reference(index, 1);
  return {
    owner: pool.className(pool.reference(index, 0)) ?? "",
    name: textOf(pool, nameAndType, 0),
    descriptor: textOf(pool, nameAndType, 1),
    isInterface: pool.tag(index) === Tag.InterfaceMethodref,
  };
}

export function handleAt(pool: ConstantPool, index: number): MemberReference & { readonly kind: number } {
  const body = pool.body(index);
  return { kind: pool.view.getUint8(body), ...memberAt(pool, pool.view.getUint16(body + 1)) };
}

/** A numeric or String constant with its descriptor; undefined for any other entry. */
export function literalAt(pool: ConstantPool, index: number): [string, number | bigint | string] | undefined {
  const body = pool.body(index);
  switch (pool.tag(index)) {
    case Tag.Integer:
      return ["I", pool.view.getInt32(body)];
    case Tag.Float:
      return ["F", pool.view.getFloat32(body)];
    case Tag.Long:
      return ["J", pool.view.getBigInt64(body)];
    case Tag.Double:
      return ["D", pool.view.getFloat64(body)];
    case Tag.String:
      return ["Ljava/lang/String;", textOf(pool, index)];
    default:
      return undefined;
  }
}

/** The u16 count at `at`, and the indices that follow it. */
export function indicesAt({ view }: ClassFile, at: number): number[] {
  return Array.from({ length: view.getUint16(at) }, (_, index) => view.getUint16(at + 2 + 2 * index));
}

/** JVMS 4.7.23: the pool indices of a call site's bootstrap method and of its arguments. */
export function bootstrapOf(file: ClassFile, site: number): { handle: number; args: number[] } {
  let at = (file.findAttributes(file.attributes, "BootstrapMethods")[0]?.start ?? 0) + 2;
  for (let left = file.pool.reference(site, 0); left > 0; left--) at += 4 + 2 * file.view.getUint16(at + 2);
  return { handle: file.view.getUint16(at), args: indicesAt(file, at + 2) };
}
