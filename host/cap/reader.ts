import { decodeModifiedUtf8 } from "../load/bytes.js";

/** Thrown for bytes that do not have the structure that is being read. */
export class Malformed extends Error {}

/** Reads big-endian numbers from front to back, and never past the end. */
export class Reader {
  constructor(
    private readonly source: Uint8Array,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.source.length;
  }

  bytes(length: number): Uint8Array {
    if (this.at + length > this.source.length) throw new Malformed("it is cut short");
    this.at += length;
    return this.source.subarray(this.at - length, this.at);
  }

  uint(size: number): number {
    return this.bytes(size).reduce((value, byte) => value * 256 + byte, 0);
  }

  u8(): number {
    return this.uint(1);
  }

  u16(): number {
    return this.uint(2);
  }

  /** Unsigned LEB128, below 2^28. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.u8();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new Malformed("a number is too long");
  }

  text(length: number): string {
    return decodeModifiedUtf8(this.bytes(length), 0, length) ?? "?";
  }

  list<Item>(count: number, read: (index: number) => Item): Item[] {
    return Array.from({ length: count }, (_, index) => read(index));
  }
}

export function unlessMalformed<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}
