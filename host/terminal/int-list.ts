/** A growing list of 32-bit integers. */
export class IntList {
  private buffer = new Int32Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.buffer.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.buffer);
      this.buffer = grown;
    }
    this.buffer[this.length++] = value;
  }

  /** A view that is good until the next push. */
  get items(): Int32Array {
    return this.buffer.subarray(0, this.length);
  }
}
