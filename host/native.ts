// Node's own code for loops over every byte of a large input. It is looked for at run time, so that the library's core
// imports nothing from Node; browsers, and Node before 20.16, take the portable code.
import { sha256 as portableSha256 } from "@noble/hashes/sha2";
import { portableCrc32 } from "./load/crc32.js";

function builtIn<Module>(name: string): Module | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Module | undefined;
}

export function sha256(bytes: Uint8Array): Uint8Array {
  const crypto = builtIn<typeof import("node:crypto")>("node:crypto");
  return crypto ? new Uint8Array(crypto.createHash("sha256").update(bytes).digest()) : portableSha256(bytes);
}

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const native = builtIn<typeof import("node:buffer")>("node:buffer")?.Buffer.from(text, "base64");
  return native ?? Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
}

/** The CRC-32 of ZIP and gzip, unsigned. */
export const crc32: (bytes: Uint8Array) => number =
  builtIn<typeof import("node:zlib")>("node:zlib")?.crc32 ?? portableCrc32;
