/** A growing buffer of big-endian numbers. */
export class ByteWriter {
  private buffer = new Uint8Array(256);
  length = 0;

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

  /** Unsigned LEB128. */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.uint(1, rest | 0x80);
    this.uint(1, rest);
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

  /** Empties the writer for reuse. */
  clear(): void {
    this.buffer.fill(0, 0, this.length);
    this.length = 0;
  }

  /** A view of what has been written, good until the next write. */
  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}
