// Which page the checker should evict at each miss: the one that it will need again last (Belady's rule).
// It follows the page cache of assembly/core/pages.ts through a rehearsed session.
import { CHEAP_PAGES, PAGE_BITS } from "../../assembly/format/regions.js";
import { IntList } from "./int-list.js";

/** A trace is pairs of numbers: a page's key and its set, or one of these and a count. */
export enum TraceEvent {
  PagesForgotten = -1,
  NodesForgotten = -2,
  /** The cache has one set, which keeps the pages in the slots that it still has. */
  PagesResized = -3,
}

/** The pages that the checker will ask the terminal for, in order. */
export interface Fetches {
  readonly keys: Int32Array;
  /** The advice that goes with each: the page to evict for the fetch after it. */
  readonly evictions: Int32Array;
  /** The size of the node cache, by the index of the first fetch after it was emptied. */
  readonly nodeResets: ReadonlyMap<number, number>;
}

const NEVER = 2 ** 31 - 1;

/** For each read, where in the trace the same page is read next, while the cache lasts. */
function findNextUses(trace: Int32Array): Int32Array {
  const next = new Int32Array(trace.length / 2);
  const later = new Map<number, number>();
  for (let at = next.length - 1; at >= 0; at--) {
    const key = trace[2 * at] as number;
    if (key === TraceEvent.PagesForgotten) later.clear();
    next[at] = later.get(key) ?? NEVER;
    later.set(key, at);
  }
  return next;
}

/** One set of the cache, most recent first. */
class PageSet {
  private keys: number[] = [];
  private slots: number[] = [];
  private nextUses: number[] = [];

  /** False if only constants are cheap, which are seldom read. */
  private readonly keepsCheapPages: boolean;

  constructor(
    ways: number,
    private readonly pagedRegions: readonly boolean[],
  ) {
    this.keepsCheapPages = pagedRegions.includes(false);
    this.resize(ways);
  }

  get ways(): number {
    return this.keys.length;
  }

  resize(ways: number): void {
    const added = Array.from({ length: Math.max(ways - this.ways, 0) }, (_, at) => ways - 1 - at);
    const isKept = (_: number, position: number) => (this.slots[position] as number) < ways;
    this.keys = [...this.keys.filter(isKept), ...added.map(() => -1)];
    this.nextUses = [...this.nextUses.filter(isKept), ...added.map(() => NEVER)];
    this.slots = [...this.slots.filter(isKept), ...added];
  }

  isPaged(key: number): boolean {
    return key >= 0 && this.pagedRegions[key >> PAGE_BITS] === true;
  }

  find(key: number): number {
    return this.keys.indexOf(key);
  }

  /** The checker's own choice for a page that does not come from the terminal. */
  cheapVictim(): number {
    const position = this.keys.findLastIndex((key) => !this.isPaged(key));
    return position >= CHEAP_PAGES - 1 ? position : this.ways - 1;
  }

  /** The checker does not give up its most recent page, and takes back what its cheap pages lose. */
  leastNeeded(): number {
    const cheap = this.keys.reduce((count, key) => count + (this.isPaged(key) ? 0 : 1), 0);
    if (cheap > CHEAP_PAGES) return this.cheapVictim();
    let best = this.ways - 1;
    let latest = -1;
    for (let position = best; position > 0; position--) {
      const key = this.keys[position] as number;
      const nextUse = key >= 0 && !this.isPaged(key) && this.keepsCheapPages ? 0 : (this.nextUses[position] as number);
      // A page in a low slot outlasts the growth of scratch.
      const isLower = nextUse === NEVER && (this.slots[position] as number) < (this.slots[best] as number);
      if (nextUse > latest || isLower) [best, latest] = [position, nextUse];
    }
    return best;
  }

  moveToFront(position: number, key: number, nextUse: number): void {
    const slot = this.slots[position] as number;
    for (let at = position; at > 0; at--) {
      this.slots[at] = this.slots[at - 1] as number;
      this.keys[at] = this.keys[at - 1] as number;
      this.nextUses[at] = this.nextUses[at - 1] as number;
    }
    this.slots[0] = slot;
    this.keys[0] = key;
    this.nextUses[0] = nextUse;
  }
}

/** `isPaged` says by region whether a miss reaches the terminal, which is its only chance to give advice. */
export function planPages(trace: Int32Array, isPaged: readonly boolean[]): Fetches {
  const nextUses = findNextUses(trace);
  const [keys, evictions] = [new IntList(), new IntList()];
  const nodeResets = new Map<number, number>();
  const sets = new Map<number, PageSet>();
  let ways = 0;
  let awaitsAdvice = false;
  for (let at = 0; at < nextUses.length; at++) {
    const key = trace[2 * at] as number;
    const argument = trace[2 * at + 1] as number;
    if (key === TraceEvent.NodesForgotten) nodeResets.set(keys.length, argument);
    if (key === TraceEvent.PagesForgotten || key === TraceEvent.PagesResized) {
      if (awaitsAdvice) evictions.push(0);
      [ways, awaitsAdvice] = [argument, false];
      if (key === TraceEvent.PagesForgotten) sets.clear();
      else sets.get(0)?.resize(ways);
    }
    if (key < 0) continue;
    let set = sets.get(argument);
    if (set === undefined) {
      set = new PageSet(ways, isPaged);
      sets.set(argument, set);
    }
    let position = set.find(key);
    if (position < 0 && set.isPaged(key)) {
      position = awaitsAdvice ? set.leastNeeded() : ways - 1;
      if (awaitsAdvice) evictions.push(ways - 1 - position);
      awaitsAdvice = true;
      keys.push(key);
    } else if (position < 0) {
      position = set.cheapVictim();
    }
    set.moveToFront(position, key, nextUses[at] as number);
  }
  return { keys: keys.items, evictions: evictions.items, nodeResets };
}
