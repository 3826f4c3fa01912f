// Each paged region is a complete binary tree over its pages, the last one padded with zeros:
//
//   leaf = SHA-256(page)     node = SHA-256(left | right)     root = SHA-256(top node | u32 region | u32 length | zeros)
//
// The root fixes the region and its length, the length fixes the depth, and the turns of a path fix the position.
// A path is checked from the leaf up to the lowest ancestor that is already known to be good.
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { DIGEST_SIZE, LEVEL_MARK, PAGE_BITS, PAGE_SHIFT, PAGE_SIZE } from "../format/regions";
import { nextSibling, requestPage } from "./embedder";
import { failAt } from "./fault";
import { onNodesForgotten } from "./rehearsal";
import { absorb, absorbBlock, BLOCK_SIZE, finishHash, startHash } from "./sha256";
import { clearWords, copyWords, sameWords, swapBytes } from "./words";

// A cached node is a key and a digest. The key is that of any page below it, with LEVEL_MARK set, shifted right
// by the node's level; so its highest bit gives the level. An empty slot has the key 0.
const KEY_SIZE = 4;
export const NODE_COST = KEY_SIZE + DIGEST_SIZE;

export class Nodes {
  static start: i32 = 0;
  static end: i32 = 0;
}

export function forgetNodes(): void {
  if (REHEARSAL) onNodesForgotten((Nodes.end - Nodes.start) / NODE_COST);
  clearWords(Nodes.start, Nodes.end - Nodes.start);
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

/**
 * Fills `destination`, which is zero past `size`, with the page whose address is `key << PAGE_SHIFT`, or traps.
 * Nodes are cached before the path is complete. That is safe because all caches are dropped after a trap.
 * Returns the terminal's advice on the next page to evict.
 */
export function fetchPage(key: i32, size: i32, destination: i32): i32 {
  const region = key >> PAGE_BITS;
  const page = key & ((1 << PAGE_BITS) - 1);
  const length = load<i32>(region << 2, Arena.Lengths);
  const depth = treeDepth(length);
  let anchor = depth + 1;
  let trusted = Arena.Roots + region * DIGEST_SIZE;
  for (let node = Nodes.start; node < Nodes.end; node += NODE_COST) {
    const level = clz(load<i32>(node)) - clz(LEVEL_MARK);
    if (level < anchor && (key | LEVEL_MARK) >> level === load<i32>(node)) {
      anchor = level;
      trusted = node + KEY_SIZE;
    }
  }

  const advice = requestPage(region, page, size, min(anchor, depth), destination);
  hashPage(Arena.Digest, destination);
  for (let level = 0; level < anchor; level++) {
    const sibling = siblingSlot(page >> level);
    let node = Nodes.end;
    if (level < depth) {
      node = Nodes.start + ((nextSibling(sibling) - 1) & 0xff) * NODE_COST;
    } else {
      clearWords(sibling, DIGEST_SIZE);
      store<i32>(sibling, swapBytes(region));
      store<i32>(sibling, swapBytes(length), 4);
    }
    hashParent(Arena.Digest, page >> level);
    // No advice may replace the node that this path is about to be held against.
    if (node < Nodes.end && node + KEY_SIZE !== trusted) {
      store<i32>(node, (key | LEVEL_MARK) >> (level + 1));
      copyWords(node + KEY_SIZE, Arena.Digest, DIGEST_SIZE);
    }
  }
  if (!sameWords(Arena.Digest, trusted, DIGEST_SIZE)) failAt(Fault.BadPage, key << PAGE_SHIFT);
  return advice;
}
