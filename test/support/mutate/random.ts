/** A seeded generator: a Weyl sequence through MurmurHash3's finaliser. */
export class Random {
  private state = 0;

  /** Each list of seeds gives its own stream. */
  constructor(...seeds: number[]) {
    for (const seed of seeds) this.state = this.next() ^ seed;
  }

  /** From 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor((this.next() / 2 ** 32) * bound);
  }

  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  chance(probability: number): boolean {
    return this.next() < probability * 2 ** 32;
  }

  /** A small step up or down. */
  nudge(): number {
    return this.pick([-1, -1, 1, 1, -2, 2, 3]);
  }

  /** Throws `NothingToPick` on an empty list, which is how a mutation learns that it does not apply. */
  pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw new NothingToPick();
    return items[this.below(items.length)] as T;
  }

  weighted<T extends { readonly weight: number }>(items: readonly T[]): T {
    let remaining = this.below(items.reduce((sum, item) => sum + item.weight, 0));
    for (const item of items) {
      remaining -= item.weight;
      if (remaining < 0) return item;
    }
    throw new NothingToPick();
  }

  private next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }
}

export class NothingToPick extends Error {}
