// State that outgrows the arena, kept by the terminal under a Merkle tree whose root stays here. Each write changes
// the root, so an older version of a page is refused like any other lie. One page is in the arena at a time.
//
//   base: | page | root | digest of the page as it came | new digest | sibling |
import { Fault } from "../format/faults";
import { CONSTANTS, DIGEST_SIZE, PAGE_SHIFT, PAGE_SIZE, Region } from "../format/regions";
import { nextSibling, requestPage, resetSwap, writeSwap } from "./embedder";
import { failAt } from "./fault";
import { hashPage, hashParent, siblingSlot, treeDepth } from "./merkle";
import { clearWords, copyWords, sameWords } from "./words";

const ROOT = PAGE_SIZE;
const OLD_DIGEST = ROOT + DIGEST_SIZE;
const NEW_DIGEST = OLD_DIGEST + DIGEST_SIZE;
const SIBLING = NEW_DIGEST + DIGEST_SIZE;
export const SWAP_COST = SIBLING + DIGEST_SIZE;

class Swap {
  static base: i32 = 0;
  static depth: i32 = 0;
  static page: i32 = 0;
  static dirty: bool = false;
}

function climb(digest: i32, sibling: i32, index: i32): void {
  copyWords(siblingSlot(index), Swap.base + sibling, DIGEST_SIZE);
  hashParent(Swap.base + digest, index);
}

/** Starts `size` bytes of zeros, using SWAP_COST bytes of the arena at `base`. */
export function openSwap(base: i32, size: i32): void {
  Swap.base = base;
  Swap.depth = treeDepth(size);
  Swap.page = 0;
  Swap.dirty = false;
  resetSwap(Swap.depth);
  clearWords(base, PAGE_SIZE);
  hashPage(base + OLD_DIGEST, base);
  hashPage(base + ROOT, base);
  for (let level = 0; level < Swap.depth; level++) climb(ROOT, ROOT, 0);
}

/** Takes one path up from both digests: the old one must reach the root, and the new one then replaces it. */
function climbBoth(): void {
  for (let level = 0; level < Swap.depth; level++) {
    nextSibling(Swap.base + SIBLING);
    climb(OLD_DIGEST, SIBLING, Swap.page >> level);
    if (Swap.dirty) climb(NEW_DIGEST, SIBLING, Swap.page >> level);
  }
  if (!sameWords(Swap.base + OLD_DIGEST, Swap.base + ROOT, DIGEST_SIZE)) {
    failAt(Fault.BadPage, CONSTANTS + (Swap.page << PAGE_SHIFT));
  }
}

function turnTo(page: i32): void {
  const base = Swap.base;
  if (Swap.dirty) {
    hashPage(base + NEW_DIGEST, base);
    writeSwap(Swap.page, Swap.depth, base);
    climbBoth();
    copyWords(base + ROOT, base + NEW_DIGEST, DIGEST_SIZE);
    Swap.dirty = false;
  }
  Swap.page = page;
  requestPage(Region.Private, page, PAGE_SIZE, Swap.depth, base);
  hashPage(base + OLD_DIGEST, base);
  copyWords(base + NEW_DIGEST, base + OLD_DIGEST, DIGEST_SIZE);
  climbBoth();
  copyWords(base + OLD_DIGEST, base + NEW_DIGEST, DIGEST_SIZE);
}

export function loadSwapped(offset: i32): i32 {
  if (offset >> PAGE_SHIFT !== Swap.page) turnTo(offset >> PAGE_SHIFT);
  return load<i32>(Swap.base + (offset & (PAGE_SIZE - 1)));
}

export function storeSwapped(offset: i32, value: i32): void {
  if (loadSwapped(offset) === value) return;
  store<i32>(Swap.base + (offset & (PAGE_SIZE - 1)), value);
  Swap.dirty = true;
}
