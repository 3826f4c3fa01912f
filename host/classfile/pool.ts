// The constant pool of a class file, as far as it can be read. Nothing here judges a class: the checker does.
import { CLASS_MAGIC, POOL_COUNT_OFFSET, Tag } from "../../assembly/format/classfile.js";
import { decodeModifiedUtf8, viewOf } from "../load/bytes.js";

/** JVMS 4.4: the size of an entry by tag, a Utf8's text aside. Zero where there is no such tag. */
const ENTRY_SIZE = [0, 3, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3];
const EMPTY = new Uint8Array();

export class ConstantPool {
  readonly count: number;
  /** The tag of each entry; `Tag.Unusable` from where the pool is broken. */
  readonly tags: Uint8Array;
  /** Where each entry's tag stands. An unusable slot has the place of what follows, and so has slot `count`. */
  readonly offsets: Uint32Array;
  /** The offset after the last entry, or undefined if the pool is broken. */
  readonly end: number | undefined;
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    let at = POOL_COUNT_OFFSET + 2;
    const isClass = bytes.length >= at && this.view.getInt32(0) === CLASS_MAGIC;
    this.count = isClass ? this.view.getUint16(POOL_COUNT_OFFSET) : 0;
    this.tags = new Uint8Array(this.count + 1);
    this.offsets = new Uint32Array(this.count + 1);
    this.offsets[0] = at;
    let index = 1;
    for (; index < this.count; index++) {
      const tag = bytes[at] ?? 0;
      let size = ENTRY_SIZE[tag] ?? 0;
      if (tag === Tag.Utf8 && at + size <= bytes.length) size += this.view.getUint16(at + 1);
      if (size === 0 || at + size > bytes.length) break;
      this.tags[index] = tag;
      this.offsets[index] = at;
      at += size;
      if (tag === Tag.Long || tag === Tag.Double) this.offsets[++index] = at;
    }
    this.offsets.fill(at, index);
    this.end = index === this.count ? at : undefined;
  }

  tag(index: number): Tag {
    return this.tags[index] ?? Tag.Unusable;
  }

  /** The offset just after an entry's tag. */
  body(index: number): number {
    return (this.offsets[index] ?? 0) + 1;
  }

  /** The first (0) or second (1) index that an entry holds. */
  reference(index: number, position: 0 | 1): number {
    return this.view.getUint16(this.body(index) + 2 * position);
  }

  /** The bytes of a Utf8 entry; empty for any other. */
  utf8(index: number): Uint8Array {
    if (this.tag(index) !== Tag.Utf8) return EMPTY;
    const start = this.body(index) + 2;
    return this.bytes.subarray(start, start + this.reference(index, 0));
  }

  text(index: number): string | undefined {
    if (this.tag(index) !== Tag.Utf8) return undefined;
    const start = this.body(index) + 2;
    return decodeModifiedUtf8(this.bytes, start, start + this.reference(index, 0));
  }

  /** Whether an entry is this ASCII text. */
  spells(index: number, text: string): boolean {
    return this.tag(index) === Tag.Utf8 && spellsAt(this.bytes, this.body(index) + 2, this.reference(index, 0), text);
  }

  /** The index of the Utf8 entry that a Class entry names; 0 for any other. */
  classNameIndex(index: number): number {
    return this.tag(index) === Tag.Class ? this.reference(index, 0) : 0;
  }

  className(index: number): string | undefined {
    return this.text(this.classNameIndex(index));
  }
}

export function spellsAt(bytes: Uint8Array, start: number, length: number, text: string): boolean {
  if (length !== text.length) return false;
  for (let at = 0; at < length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
  return true;
}
