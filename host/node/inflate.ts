import { constants, inflateRawSync } from "node:zlib";
import type { Inflate } from "../load/inflate.js";

/** An `Inflate` on Node's zlib. */
export const nativeInflate: Inflate = (compressed, size) => {
  // With a byte to spare, zlib finishes in one chunk and nothing is copied.
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  const data = inflateRawSync(compressed, { chunkSize, maxOutputLength: Math.max(size, 1) });
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
};
