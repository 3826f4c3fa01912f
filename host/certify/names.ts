import { ByteWriter } from "../format/byte-writer.js";
import { encodeModifiedUtf8 } from "../format/records.js";

/** The Names section: superclasses outside the code, and classes that only an inferred frame names. */
export class NameTable {
  private readonly out = new ByteWriter();
  private readonly offsets = new Map<string, number>();

  /** The offset of a name in the section, adding it if it is new. */
  offsetOf(name: string): number {
    let offset = this.offsets.get(name);
    if (offset === undefined) {
      offset = this.out.length;
      this.offsets.set(name, offset);
      this.out.text(encodeModifiedUtf8(name));
    }
    return offset;
  }

  get bytes(): Uint8Array {
    return this.out.bytes;
  }
}
