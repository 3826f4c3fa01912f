// Each paged region is a complete binary tree over its pages, the last one padded with zeros:
//
//   leaf = SHA-256(page)     node = SHA-256(left | right)     root = SHA-256(top node | u32 region | u32 length | zeros)
//
// The root fixes the region and its length, the length fixes the depth, and the turns of a path fix the position.
// A path is checked from the leaf up to the lowest ancestor that is already known to be good.
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { DIGEST_SIZE, PAGE_SHIFT, PAGE_SIZE, REGION_SHIFT } from "../format/regions";
import { nextSibling, requestPage } from "./embedder";
import { failAt } from "./fault";
import { ENTRY_SIZE, findEntry, promote, recycle, resetEntries } from "./lru";
import { absorb, absorbBlock, BLOCK_SIZE, finishHash, startHash } from "./sha256";
import { clearWords, copyWords, sameWords, swapBytes } from "./words";

export const NODE_COST = ENTRY_SIZE + DIGEST_SIZE;
const PAGE_BITS = REGION_SHIFT - PAGE_SHIFT;
/** Set above a page's key before it is shifted, so that nodes of different levels get different keys. */
const LEVEL_MARK = 1 << (PAGE_BITS + 2);

export class Nodes {
  static directory: i32 = 0;
  static count: i32 = 0;
  /** One bit for each level whose nodes are kept. Keeping all would let one long path flush a small cache. */
  static levels: i32 = 0;
}

export function forgetNodes(): void {
  resetEntries(Nodes.directory, Nodes.count);
}

function nodeDigest(slot: i32): i32 {
  return Nodes.directory + Nodes.count * ENTRY_SIZE + slot * DIGEST_SIZE;
}

export function treeDepth(length: i32): i32 {
  return 32 - clz((length - 1) >>> PAGE_SHIFT);
}

export function hashPage(digest: i32, page: i32): void {
  startHash(digest);
  for (let at = 0; at < PAGE_SIZE; at += BLOCK_SIZE) absorb(digest, page + at);
  finishHash(digest, PAGE_SIZE);
}

/** Where the sibling of node number `index` goes before `hashParent`. */
export function siblingSlot(index: i32): i32 {
  return Arena.Block + (index & 1 ? 0 : DIGEST_SIZE);
}

/** Replaces the digest of node number `index` by its parent's. */
export function hashParent(digest: i32, index: i32): void {
  copyWords(siblingSlot(index ^ 1), digest, DIGEST_SIZE);
  startHash(digest);
  absorbBlock(digest);
  finishHash(digest, BLOCK_SIZE);
}

/** The level of the lowest cached ancestor, or `depth + 1` for the root. Higher ancestors count as used too. */
function anchorLevel(key: i32, depth: i32): i32 {
  let lowest = depth + 1;
  for (let level = depth; level > 0; level--) {
    if (((Nodes.levels >> level) & 1) === 0) continue;
    const entry = findEntry(Nodes.directory, Nodes.count, (key | LEVEL_MARK) >> level);
    if (entry === 0) continue;
    promote(Nodes.directory, entry);
    lowest = level;
  }
  return lowest;
}

/**
 * Fills `destination`, which is zero past `size`, with the page whose address is `key << PAGE_SHIFT`, or traps.
 * Nodes are cached before the path is complete. That is safe because all caches are dropped after a trap.
 */
export function fetchPage(key: i32, size: i32, destination: i32): void {
  const region = key >> PAGE_BITS;
  const page = key & ((1 << PAGE_BITS) - 1);
  const length = load<i32>(region << 2, Arena.Lengths);
  const depth = treeDepth(length);
  const anchor = anchorLevel(key, depth);
  // The anchor is now the most recent entry, and the cache has more entries than a path has kept levels.
  const trusted =
    anchor > depth ? Arena.Roots + region * DIGEST_SIZE : nodeDigest(promote(Nodes.directory, Nodes.directory));

  requestPage(region, page, size, min(anchor, depth), destination);
  hashPage(Arena.Digest, destination);
  for (let level = 0; level < anchor; level++) {
    if ((Nodes.levels >> level) & 1) {
      const slot = recycle(Nodes.directory, Nodes.count, (key | LEVEL_MARK) >> level);
      copyWords(nodeDigest(slot), Arena.Digest, DIGEST_SIZE);
    }
    const sibling = siblingSlot(page >> level);
    if (level < depth) {
      nextSibling(sibling);
    } else {
      clearWords(sibling, DIGEST_SIZE);
      store<i32>(sibling, swapBytes(region));
      store<i32>(sibling, swapBytes(length), 4);
    }
    hashParent(Arena.Digest, page >> level);
  }
  if (!sameWords(Arena.Digest, trusted, DIGEST_SIZE)) failAt(Fault.BadPage, key << PAGE_SHIFT);
}
