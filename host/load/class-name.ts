/* Reads the start of a class file to find and sort classes. Nothing here judges a class: the checker does. */
import { Access, Java } from "../../assembly/format/classfile.js";
import { ConstantPool } from "../classfile/pool.js";
import { startsWith } from "./bytes.js";

const MAGIC = [0xca, 0xfe, 0xba, 0xbe];
const MAJOR_VERSION_OFFSET = 6;

export function hasClassMagic(bytes: Uint8Array): boolean {
  return startsWith(bytes, MAGIC);
}

function readHeader(bytes: Uint8Array): { pool: ConstantPool; access: number; thisClass: number } | undefined {
  const pool = new ConstantPool(bytes);
  if (pool.end === undefined || pool.end + 4 > bytes.length) return undefined;
  return { pool, access: pool.view.getUint16(pool.end), thisClass: pool.view.getUint16(pool.end + 2) };
}

/** The internal name that a class file gives itself, or undefined if it cannot be read that far. */
export function className(bytes: Uint8Array): string | undefined {
  const header = readHeader(bytes);
  return header?.pool.className(header.thisClass);
}

/** JVMS 4.1: whether the file declares a module. Before Java 9 the flag has no meaning, and a JVM loads the class. */
export function isModuleDescriptor(bytes: Uint8Array): boolean {
  const header = readHeader(bytes);
  if (!header) return false;
  return (header.access & Access.Module) !== 0 && header.pool.view.getUint16(MAJOR_VERSION_OFFSET) >= Java.V9;
}
