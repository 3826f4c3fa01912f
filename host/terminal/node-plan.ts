// Which Merkle nodes the checker should keep (assembly/core/merkle.ts). A node is worth the digests that it saves on
// the next path to end at it, divided by the number of fetches until then. After each fetch the least worthy go.
import { LEVEL_MARK, PAGE_BITS } from "../../assembly/format/regions.js";

/** How many fetches ahead to look, for each slot of the cache. */
const LOOKAHEAD_PER_SLOT = 6;

function levelOf(node: number): number {
  return Math.clz32(node) - Math.clz32(LEVEL_MARK);
}

export class NodePlanner {
  /** The key in each slot of the checker's cache; 0 for an empty one. */
  private slots: number[] = [];

  /** `depths` are those of the regions' trees. */
  constructor(
    private readonly keys: Int32Array,
    private readonly depths: readonly number[],
  ) {}

  reset(count: number): void {
    this.slots = new Array<number>(count).fill(0);
  }

  private worths(nodes: readonly number[], fetch: number): number[] {
    const worths = nodes.map(() => 0);
    const levels = nodes.map(levelOf);
    const end = Math.min(this.keys.length, fetch + 1 + LOOKAHEAD_PER_SLOT * this.slots.length);
    for (let future = fetch + 1; future < end; future++) {
      const key = this.keys[future] as number;
      let lowest = -1;
      let above = this.depths[key >> PAGE_BITS] as number;
      // The nodes are sorted by level, so the first two that match are the path's end and what would replace it.
      for (let at = 0; at < nodes.length; at++) {
        if ((key | LEVEL_MARK) >> (levels[at] as number) !== nodes[at]) continue;
        if (lowest >= 0) {
          above = levels[at] as number;
          break;
        }
        lowest = at;
      }
      if (lowest >= 0 && worths[lowest] === 0) worths[lowest] = (above - (levels[lowest] as number)) / (future - fetch);
    }
    return worths;
  }

  /** Thins out `candidates` until they fit. `anchor` must stay. Among equals the lower levels go first. */
  private choose(candidates: number[], anchor: number | undefined, fetch: number): number[] {
    let nodes = candidates.sort((a, b) => b - a);
    while (nodes.length > this.slots.length) {
      const worths = this.worths(nodes, fetch).map((worth, at) => (nodes[at] === anchor ? Infinity : worth));
      const least = Math.min(...worths);
      // Nodes that nothing in sight needs can go together. Dropping any other changes what the rest are worth.
      let surplus = least === 0 ? nodes.length - this.slots.length : 1;
      nodes = nodes.filter((_, at) => worths[at] !== least || surplus-- <= 0);
    }
    return nodes;
  }

  /** The advice for each sibling of this fetch: the slot, from 1, for the node that it leads to; or 0. */
  advise(fetch: number): number[] {
    const key = (this.keys[fetch] as number) | LEVEL_MARK;
    const depth = this.depths[(key ^ LEVEL_MARK) >> PAGE_BITS] as number;
    const path: number[] = [];
    let level = 1;
    for (; level <= depth && !this.slots.includes(key >> level); level++) path.push(key >> level);
    const anchor = level <= depth ? key >> level : undefined;
    const kept = this.choose([...this.slots.filter((node) => node !== 0), ...path], anchor, fetch);
    return path.map((node) => {
      if (!kept.includes(node)) return 0;
      const slot = this.slots.findIndex((held) => !kept.includes(held));
      this.slots[slot] = node;
      return slot + 1;
    });
  }
}
