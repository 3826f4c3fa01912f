// SHA-256, FIPS 180-4. The 32 bytes of state become the digest in place.
import { Arena } from "../format/abi";
import { DIGEST_SIZE } from "../format/regions";
import { sha256Block } from "./embedder";
import { spend } from "./fault";
import { builtInBlock } from "./sha256-block";
import { clearWords, copyWords, swapBytes, swapWords } from "./words";

export const BLOCK_SIZE = 64;
const LENGTH_FIELD_SIZE = 8;

export function startHash(state: i32): void {
  store<u32>(state, 0x6a09e667, 0);
  store<u32>(state, 0xbb67ae85, 4);
  store<u32>(state, 0x3c6ef372, 8);
  store<u32>(state, 0xa54ff53a, 12);
  store<u32>(state, 0x510e527f, 16);
  store<u32>(state, 0x9b05688c, 20);
  store<u32>(state, 0x1f83d9ab, 24);
  store<u32>(state, 0x5be0cd19, 28);
}

/** Absorbs and overwrites `Arena.Block`. */
export function absorbBlock(state: i32): void {
  spend(BLOCK_SIZE);
  if (REHEARSAL) return;
  if (EXTERNAL_HASH) sha256Block(state, Arena.Block);
  else builtInBlock(state);
}

export function absorb(state: i32, source: i32): void {
  copyWords(Arena.Block, source, BLOCK_SIZE);
  absorbBlock(state);
}

/** Pads a message of `length` bytes, whose last `length % 64` stand in `Arena.Block` with zeros after them. */
export function finishHash(state: i32, length: i32): void {
  const tail = length & (BLOCK_SIZE - 1);
  if (tail === 0) clearWords(Arena.Block, BLOCK_SIZE);
  store<u8>(tail, 0x80, Arena.Block);
  if (tail >= BLOCK_SIZE - LENGTH_FIELD_SIZE) {
    absorbBlock(state);
    clearWords(Arena.Block, BLOCK_SIZE);
  }
  // A region is shorter than 2^29 bytes, so its length in bits fits one word.
  store<i32>(Arena.Block + BLOCK_SIZE - 4, swapBytes(length << 3));
  absorbBlock(state);
  swapWords(state, DIGEST_SIZE);
}
