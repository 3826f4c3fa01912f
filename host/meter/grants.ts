/** An immutable multiset of grants, such as 2 for "+44 20 7946 0000". A count is a safe integer or Infinity. */
export class Grants {
  static readonly NONE = new Grants([]);
  private readonly counts = new Map<string, number>();

  /** Counts of one key add up. A negative count is 0. A fraction, NaN or a sum above 2^53 - 1 is a RangeError. */
  constructor(entries: Iterable<readonly [key: string, count: number]>) {
    for (const [key, count] of entries) {
      if (count <= 0) continue;
      const sum = this.count(key) + count;
      if (![count, sum].every((value) => Number.isSafeInteger(value) || value === Infinity)) {
        throw new RangeError(`the count for "${key}" must be a whole number below 2^53, or Infinity, not ${sum}`);
      }
      this.counts.set(key, sum);
    }
  }

  static of(counts: Readonly<Record<string, number>>): Grants {
    return new Grants(Object.entries(counts));
  }

  get isEmpty(): boolean {
    return this.counts.size === 0;
  }

  count(key: string): number {
    return this.counts.get(key) ?? 0;
  }

  entries(): [key: string, count: number][] {
    return [...this.counts];
  }

  includes(other: Grants): boolean {
    return other.entries().every(([key, count]) => this.count(key) >= count);
  }

  plus(other: Grants): Grants {
    return new Grants([...this.counts, ...other.counts]);
  }

  /** Never below 0. Infinity less a finite count is Infinity, and less Infinity is 0. */
  minus(other: Grants): Grants {
    return this.map((key, count) => (other.count(key) === Infinity ? 0 : count - other.count(key)));
  }

  intersect(other: Grants): Grants {
    return this.map((key, count) => Math.min(count, other.count(key)));
  }

  private map(change: (key: string, count: number) => number): Grants {
    return new Grants(this.entries().map(([key, count]) => [key, change(key, count)]));
  }

  toString(): string {
    const parts = this.entries().map(([key, count]) => (key === "" ? `${count}` : `${count} for "${key}"`));
    return parts.join(", ") || "nothing";
  }
}
