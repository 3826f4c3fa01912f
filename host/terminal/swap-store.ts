// The terminal's copy of the checker's swapped-out state: 2^depth pages that start as zeros, under a Merkle tree.
import { PAGE_SIZE } from "../../assembly/format/regions.js";
import { hashPage, hashPair } from "../format/merkle.js";

const ZERO_PAGE = new Uint8Array(PAGE_SIZE);

export class SwapStore {
  private readonly pages = new Map<number, Uint8Array>();
  /** For each level, the digest of a node over zeros, and of the nodes that differ from it. */
  private readonly levels: { readonly untouched: Uint8Array; readonly nodes: Map<number, Uint8Array> }[] = [];

  constructor(readonly depth: number) {
    for (let level = 0; level < depth; level++) {
      const below = this.levels.at(-1)?.untouched;
      this.levels.push({ untouched: below ? hashPair(below, below) : hashPage(ZERO_PAGE), nodes: new Map() });
    }
  }

  read(page: number): Uint8Array {
    return this.pages.get(page) ?? ZERO_PAGE;
  }

  sibling(page: number, level: number): Uint8Array {
    const digests = this.levels[level];
    return digests?.nodes.get((page >> level) ^ 1) ?? digests?.untouched ?? new Uint8Array();
  }

  write(page: number, bytes: Uint8Array): void {
    this.pages.set(page, bytes.slice());
    let digest = hashPage(bytes);
    for (const [level, { nodes }] of this.levels.entries()) {
      nodes.set(page >> level, digest);
      const sibling = this.sibling(page, level);
      digest = (page >> level) & 1 ? hashPair(sibling, digest) : hashPair(digest, sibling);
    }
  }
}
