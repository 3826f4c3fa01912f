/* Reads the start of a class file to find and sort classes. Nothing here judges a class: the checker does. */
import { decodeModifiedUtf8, startsWith, viewOf } from "./bytes.js";

const MAGIC = [0xca, 0xfe, 0xba, 0xbe];
const MAJOR_VERSION_OFFSET = 6;
const POOL_COUNT_OFFSET = 8;
const POOL_OFFSET = 10;
const ACC_MODULE = 0x8000;
/** In earlier versions the flag has no meaning, and a JVM loads the class. */
const FIRST_MODULE_VERSION = 53;

const UTF8 = 1;
const LONG = 5;
const DOUBLE = 6;
const CLASS = 7;
/** JVMS 4.4: the size of a constant by tag, a Utf8's text aside. Zero where there is no such tag. */
const CONSTANT_SIZE = [0, 3, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3];

interface Header {
  readonly view: DataView;
  /** Where each constant starts, by pool index. Zero for an unusable index. */
  readonly offsets: readonly number[];
  readonly access: number;
  readonly thisClass: number;
}

export function hasClassMagic(bytes: Uint8Array): boolean {
  return startsWith(bytes, MAGIC);
}

function readHeader(bytes: Uint8Array): Header | undefined {
  if (bytes.length < POOL_OFFSET || !hasClassMagic(bytes)) return undefined;
  const view = viewOf(bytes);
  const count = view.getUint16(POOL_COUNT_OFFSET);
  const offsets = [0];
  let at = POOL_OFFSET;
  while (offsets.length < count) {
    const tag = bytes[at] ?? 0;
    const size = CONSTANT_SIZE[tag];
    if (!size || at + size > bytes.length) return undefined;
    offsets.push(at);
    if (tag === LONG || tag === DOUBLE) offsets.push(0);
    at += tag === UTF8 ? size + view.getUint16(at + 1) : size;
  }
  if (at + 4 > bytes.length) return undefined;
  return { view, offsets, access: view.getUint16(at), thisClass: view.getUint16(at + 2) };
}

/** The internal name that a class file gives itself, or undefined if it cannot be read that far. */
export function className(bytes: Uint8Array): string | undefined {
  const header = readHeader(bytes);
  if (!header) return undefined;
  const { view, offsets, thisClass } = header;
  const constant = offsets[thisClass];
  if (!constant || bytes[constant] !== CLASS) return undefined;
  const name = offsets[view.getUint16(constant + 1)];
  if (!name || bytes[name] !== UTF8) return undefined;
  return decodeModifiedUtf8(bytes, name + 3, name + 3 + view.getUint16(name + 1));
}

/** JVMS 4.1: whether the file declares a module and not a class. */
export function isModuleDescriptor(bytes: Uint8Array): boolean {
  const header = readHeader(bytes);
  if (!header) return false;
  return (header.access & ACC_MODULE) !== 0 && header.view.getUint16(MAJOR_VERSION_OFFSET) >= FIRST_MODULE_VERSION;
}
