// A constant pool that only grows, so that every index in the class keeps its meaning.
import { Tag } from "../../assembly/format/classfile.js";
import type { ConstantPool } from "../classfile/pool.js";
import { ByteWriter } from "../format/byte-writer.js";
import { encodeModifiedUtf8 } from "../format/records.js";

export class GrowingPool {
  /** The constant_pool_count, which may pass what a class file can hold. */
  count: number;
  readonly added = new ByteWriter();
  private readonly texts = new Map<string | undefined, number>();
  private readonly classes = new Map<string | undefined, number>();

  constructor(pool: ConstantPool) {
    this.count = pool.count;
    for (let index = pool.count - 1; index > 0; index--) {
      if (pool.tag(index) === Tag.Utf8) this.texts.set(pool.text(index), index);
      if (pool.tag(index) === Tag.Class) this.classes.set(pool.className(index), index);
    }
  }

  utf8(text: string): number {
    if (!this.texts.has(text)) {
      this.added.byte(Tag.Utf8);
      this.added.text(encodeModifiedUtf8(text));
      this.texts.set(text, this.count++);
    }
    return this.texts.get(text) as number;
  }

  classNamed(name: string): number {
    if (!this.classes.has(name)) {
      const text = this.utf8(name);
      this.added.byte(Tag.Class);
      this.added.uint(2, text);
      this.classes.set(name, this.count++);
    }
    return this.classes.get(name) as number;
  }
}
