/** A growing big-endian buffer. Values are cut to the field's width, so negative numbers need no care. */
export class ByteWriter {
  private buffer = new Uint8Array(64);
  length = 0;

  u1(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  u2(value: number): this {
    return this.u1(value >> 8).u1(value);
  }

  u4(value: number): this {
    return this.u2(value >> 16).u2(value);
  }

  raw(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** A two-byte count, then the rows. */
  table(rows: readonly Uint8Array[]): this {
    this.u2(rows.length);
    for (const row of rows) this.raw(row);
    return this;
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.buffer.length) return;
    const grown = new Uint8Array(2 * (this.length + extra));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}

/** The values as consecutive two-byte fields. */
export function words(...values: number[]): Uint8Array {
  const out = new ByteWriter();
  for (const value of values) out.u2(value);
  return out.finish();
}

/** JVMS 4.4.7: each UTF-16 unit is encoded alone, and NUL takes two bytes. */
export function modifiedUtf8(text: string): Uint8Array {
  const out = new ByteWriter();
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 0 && unit < 0x80) out.u1(unit);
    else if (unit < 0x800) out.raw([0xc0 | (unit >> 6), 0x80 | (unit & 0x3f)]);
    else out.raw([0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)]);
  }
  return out.finish();
}
