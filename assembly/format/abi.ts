/**
 * The arena: all the memory that a checker touches. Words in it are little-endian, as in all Wasm memory.
 *
 *   0       96        108           140      172     236    300         scratch end        nodes        ram
 *   | roots | lengths | code digest | digest | block | memo | scratch -> | directory, pages | node cache |
 *
 * Scratch holds the live frame and carried frames. It grows at the cost of cached pages.
 */
export enum Arena {
  /** One root for each of code, certificate and platform, then one length each. Written by the embedder. */
  Roots = 0,
  Lengths = 96,
  CodeDigest = 108,
  Digest = 140,
  Block = 172,
  /** Written last, just before a trap, so it can share the hash block. */
  Fault = 172,
  Memo = 236,
  /** The resource checker has no memo. It keeps the code's digest there, and the embedder writes the policy's. */
  CheckedCode = 236,
  Policy = 268,
  Scratch = 300,
  /** Valid once `step` has returned `Step.Receipt`. */
  Receipt = 300,
  /** With the receipt: the roots and lengths that it is for, so that the next checker can tell that they still stand. */
  CheckedRegions = 412,
}

export const REGIONS_SIZE = 108;

/** The smallest arena in which a checker starts. To say so it still needs the bytes up to the end of the fault. */
export const MIN_RAM = 1280;

/**
 * The memory of a build with IN_PLACE, whose arena is roomy. Each region takes a whole number of pages.
 *
 *   | arena | map of the regions | constants | code | certificate | platform |
 */
export enum InPlace {
  Map = 0x50000,
  Constants = 0x50080,
  Regions = 0x50480,
}

/** An arena that holds a frame of 65,535 locals without swapping. */
export const ROOMY_RAM = InPlace.Map;

/** Bits of the `options` argument of `begin`. The first three are 1 << Region. */
export enum Option {
  ResidentCode = 1,
  ResidentCertificate = 2,
  ResidentPlatform = 4,
  /** The embedder can swap state out, so that frames wider than the arena can be checked. */
  Swap = 8,
  /** The code region may hold class path classes, which the embedder vouches for: safe, distinct and acyclic. */
  ClassPath = 16,
  /** Only in a card's provisioning: the digest of a policy follows. */
  Policy = 32,
}

/** What one call of `step` achieved. A fault is a trap instead; the next call goes on with the next unit. */
export enum Step {
  /** The session is over, and something was not accepted. */
  Refused = 0,
  Loaded = 1,
  UnitAccepted = 2,
  /** The session is over, and every unit was accepted. */
  Receipt = 3,
}

/** Words at `Arena.Fault`. `Member` is the offset of the field or method in its unit, or 0; `Pc` may be -1. */
export enum FaultField {
  Code = 0,
  Unit = 4,
  Member = 8,
  Pc = 12,
  Expected = 16,
  Found = 20,
  Detail = 24,
  Size = 28,
}

/** Bytes at `Arena.Receipt`. Its first 16 are the code region's header, under another magic. */
export enum ReceiptField {
  Magic = 0,
  Version = 4,
  UnitCount = 8,
  ClassCount = 12,
  /** SHA-256 of the code region. */
  CodeDigest = 16,
  PlatformRoot = 48,
  /** Zero when no policy was checked. */
  PolicyDigest = 80,
  Size = 112,
}
/** "PHRC" */
export const RECEIPT_MAGIC = 0x50485243;
