// The terminal's side of the page trees that assembly/core/merkle.ts defines and checks.
import { sha256 } from "@noble/hashes/sha2";
import { DIGEST_SIZE, PAGE_SIZE, type Region } from "../../assembly/format/regions.js";
import { viewOf } from "../load/bytes.js";

const PAIR_SIZE = 2 * DIGEST_SIZE;

export function treeDepth(length: number): number {
  return 32 - Math.clz32(Math.max(Math.ceil(length / PAGE_SIZE) - 1, 0));
}

export function hashPage(page: Uint8Array): Uint8Array {
  if (page.length === PAGE_SIZE) return sha256(page);
  const padded = new Uint8Array(PAGE_SIZE);
  padded.set(page);
  return sha256(padded);
}

export function hashPair(left: Uint8Array, right: Uint8Array): Uint8Array {
  return sha256.create().update(left).update(right).digest();
}

export class MerkleTree {
  /** The digests of each level, leaves first. A node with no page under it is all zeros. */
  private readonly levels: Uint8Array[] = [];
  readonly root: Uint8Array;

  constructor(region: Region, bytes: Uint8Array) {
    let count = Math.max(Math.ceil(bytes.length / PAGE_SIZE), 1);
    let level = this.addLevel(count, (page) => hashPage(bytes.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)));
    while (count > 1) {
      const below = level;
      count = Math.ceil(count / 2);
      level = this.addLevel(count, (node) => sha256(below.subarray(node * PAIR_SIZE, (node + 1) * PAIR_SIZE)));
    }
    const descriptor = new Uint8Array(DIGEST_SIZE);
    viewOf(descriptor).setUint32(0, region);
    viewOf(descriptor).setUint32(4, bytes.length);
    this.root = hashPair(level.subarray(0, DIGEST_SIZE), descriptor);
  }

  private addLevel(count: number, digest: (index: number) => Uint8Array): Uint8Array {
    const level = new Uint8Array(Math.ceil(count / 2) * PAIR_SIZE);
    for (let index = 0; index < count; index++) level.set(digest(index), index * DIGEST_SIZE);
    this.levels.push(level);
    return level;
  }

  /** The sibling of a page's ancestor at `level`. */
  sibling(page: number, level: number): Uint8Array {
    const start = ((page >> level) ^ 1) * DIGEST_SIZE;
    return this.levels[level]?.subarray(start, start + DIGEST_SIZE) ?? new Uint8Array(DIGEST_SIZE);
  }
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
