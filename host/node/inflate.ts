import { constants, type Gunzip, gunzipSync, inflateRawSync } from "node:zlib";
import type { Inflate, InflateMany } from "../load/inflate.js";

/** An `Inflate` on Node's zlib. */
export const nativeInflate: Inflate = (compressed, size) => {
  // With a byte to spare, zlib finishes in one chunk and nothing is copied.
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  const data = inflateRawSync(compressed, { chunkSize, maxOutputLength: Math.max(size, 1) });
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
};

// RFC 1952: a member is a header, a DEFLATE stream, its CRC-32 and its size.
const GZIP_MAGIC = Uint8Array.of(0x1f, 0x8b, 8);
const RESERVED_FLAGS = 0xe0;
const HEADER_SIZE = 10;
const TRAILER_SIZE = 8;

function countHeaders(gzip: Buffer): number {
  let count = 0;
  for (let at = gzip.indexOf(GZIP_MAGIC); at >= 0; at = gzip.indexOf(GZIP_MAGIC, at + 1)) {
    if (((gzip[at + GZIP_MAGIC.length] ?? 0) & RESERVED_FLAGS) === 0) count++;
  }
  return count;
}

/**
 * Setting zlib up takes as long as inflating a class, so the streams go to it as the members of one gzip file.
 *
 * No stream may pass for more or less than itself. With no header but ours, and all the input used, each member ends
 * at one of our trailers, and has the size given there. The total is then right only if it passed over none.
 */
export const nativeInflateMany: InflateMany = (streams) => {
  const gzip = Buffer.alloc(
    streams.reduce((sum, each) => sum + HEADER_SIZE + each.compressed.length + TRAILER_SIZE, 0),
  );
  let [at, total] = [0, 0];
  for (const { compressed, size, crc } of streams) {
    if (size === 0) return undefined;
    gzip.set(GZIP_MAGIC, at);
    gzip.set(compressed, at + HEADER_SIZE);
    at = gzip.writeUInt32LE(size, gzip.writeUInt32LE(crc, at + HEADER_SIZE + compressed.length));
    total += size;
  }
  if (countHeaders(gzip) !== streams.length) return undefined;
  try {
    const options = { chunkSize: Math.max(total + 1, constants.Z_MIN_CHUNK), maxOutputLength: total, info: true };
    const { buffer, engine } = gunzipSync(gzip, options) as unknown as { buffer: Buffer; engine: Gunzip };
    const isExact = engine.bytesWritten === gzip.length && buffer.length === total;
    return isExact ? new Uint8Array(buffer.buffer, buffer.byteOffset, total) : undefined;
  } catch {
    return undefined;
  }
};
