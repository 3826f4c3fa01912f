/** A growing buffer of big-endian numbers. */
export class ByteWriter {
  private buffer: Uint8Array;
  length = 0;

  constructor(capacity = 64) {
    this.buffer = new Uint8Array(capacity);
  }

  /** Appends `size` zeros and returns where they start. */
  reserve(size: number): number {
    const start = this.length;
    this.length += size;
    if (this.length > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    return start;
  }

  /** Overwrites `size` bytes at `offset` with the low bytes of `value`. */
  set(offset: number, size: number, value: number): void {
    for (let at = 0; at < size; at++) this.buffer[offset + at] = value >> (8 * (size - 1 - at));
  }

  uint(size: number, value: number): void {
    this.set(this.reserve(size), size, value);
  }

  byte(value: number): void {
    const at = this.reserve(1);
    this.buffer[at] = value;
  }

  /** Unsigned LEB128. */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte(rest | 0x80);
    this.byte(rest);
  }

  append(bytes: Uint8Array): void {
    const start = this.reserve(bytes.length);
    this.buffer.set(bytes, start);
  }

  /** A u16 length and the bytes. */
  text(bytes: Uint8Array): void {
    this.uint(2, bytes.length);
    this.append(bytes);
  }

  /** Writes a varint at `offset`, where one byte was reserved for it, and moves what follows if it takes more. */
  setVarint(offset: number, value: number): void {
    if (value < 0x80) {
      this.buffer[offset] = value;
      return;
    }
    const following = this.buffer.slice(offset + 1, this.length);
    this.length = offset;
    this.varint(value);
    this.append(following);
  }

  /** A view of what has been written, good until the next write. */
  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}
