// The terminal holds everything that does not fit in the device and serves it by the page. It is not trusted:
// the checker authenticates each answer.
import { DIGEST_SIZE, PAGE_BITS, PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { MerkleTree } from "../format/merkle.js";
import type { Platform } from "../platform/image.js";
import type { CachePlan } from "./cache-plan.js";
import { SwapStore } from "./swap-store.js";

export interface Regions {
  readonly code: Uint8Array;
  readonly certificate: Uint8Array;
  readonly platform: Platform;
}

export interface Terminal {
  /** The length of a region, as announced before a session. */
  length(region: Region): number;
  /** The root of the code or the certificate, as announced before a session. The platform's is the device's own. */
  root(region: Region): Uint8Array;
  /** A page, shorter if it is the region's last, and then the lowest `siblings` digests of its path. */
  readPage(region: Region, page: number, siblings: number): Uint8Array;
  /** For the page just read: a byte of cache advice for the page, and one for each sibling. Missing bytes are 0. */
  advise?(region: Region, page: number): Uint8Array;
  resetSwap(depth: number): void;
  /** Stores a page of the swap region and returns the digests of its path. */
  writeSwap(page: number, bytes: Uint8Array): Uint8Array;
}

export function regionBytes(regions: Regions, region: Region): Uint8Array {
  if (region === Region.Platform) return regions.platform.region;
  return region === Region.Code ? regions.code : regions.certificate;
}

function withPath(page: Uint8Array, siblings: number, sibling: (level: number) => Uint8Array): Uint8Array {
  const answer = new Uint8Array(page.length + siblings * DIGEST_SIZE);
  answer.set(page);
  for (let level = 0; level < siblings; level++) answer.set(sibling(level), page.length + level * DIGEST_SIZE);
  return answer;
}

/** A terminal that tells the truth. It builds a region's tree when that is first needed. */
export class HonestTerminal implements Terminal {
  private readonly trees: MerkleTree[] = [];
  private swap = new SwapStore(0);

  /** Without a plan it gives no advice, and every page then comes with its whole path. */
  constructor(
    private readonly regions: Regions,
    private readonly plan?: CachePlan,
  ) {}

  private tree(region: Region): MerkleTree {
    if (region === Region.Platform) return this.regions.platform.tree;
    this.trees[region] ??= new MerkleTree(region, regionBytes(this.regions, region));
    return this.trees[region];
  }

  length(region: Region): number {
    return regionBytes(this.regions, region).length;
  }

  root(region: Region): Uint8Array {
    return this.tree(region).root;
  }

  readPage(region: Region, page: number, siblings: number): Uint8Array {
    if (region === Region.Private)
      return withPath(this.swap.read(page), siblings, (level) => this.swap.sibling(page, level));
    const bytes = regionBytes(this.regions, region).subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
    const tree = this.tree(region);
    return withPath(bytes, siblings, (level) => tree.sibling(page, level));
  }

  advise(region: Region, page: number): Uint8Array {
    return this.plan?.next((region << PAGE_BITS) | page) ?? new Uint8Array();
  }

  resetSwap(depth: number): void {
    this.swap = new SwapStore(depth);
  }

  writeSwap(page: number, bytes: Uint8Array): Uint8Array {
    this.swap.write(page, bytes);
    return withPath(new Uint8Array(), this.swap.depth, (level) => this.swap.sibling(page, level));
  }
}
