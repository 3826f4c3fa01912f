// What firmware gives a checker (assembly/core/embedder.ts), in process, with the link's traffic counted.
import { InPlace } from "../../assembly/format/abi.js";
import { DIGEST_SIZE, PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { treeDepth } from "../format/merkle.js";
import { sha256 } from "../native.js";
import { type Regions, regionBytes, type Terminal } from "../terminal/terminal.js";
import { type Imports, residentReader } from "./instance.js";

export const ALL_REGIONS: readonly Region[] = [Region.Code, Region.Certificate, Region.Platform];
const NO_ADVICE = new Uint8Array();

export interface Footprint {
  /** The bytes of linear memory that the checker wrote. It has no data segment, so this is all that it uses. */
  ramBytes: number;
  /** Pages, digests and advice between terminal and checker. */
  linkBytes: number;
  /** Messages given to SHA-256, without its padding. */
  hashedBytes: number;
  roundTrips: number;
}

/** The checker's imports. `arena` is asked for late, as it exists only once they have been bound. */
export function embedder(
  regions: Regions,
  terminal: Terminal,
  footprint: Footprint,
  arena: () => Uint8Array,
): Imports[string] {
  let answer: Uint8Array = new Uint8Array();
  let position = 0;
  let advice: Uint8Array = NO_ADVICE;
  let advised = 0;
  const take = (size: number, destination: number) => {
    arena().fill(0, destination, destination + size);
    arena().set(answer.subarray(position, position + size), destination);
    position += size;
    return advice[advised++] ?? 0;
  };
  const receive = (bytes: Uint8Array, hashed: number, hints: Uint8Array = NO_ADVICE) => {
    [answer, position, advice, advised] = [bytes, 0, hints, 0];
    footprint.linkBytes += bytes.length + hints.length;
    footprint.hashedBytes += hashed;
    footprint.roundTrips++;
  };
  const pathBytes = (siblings: number) => siblings * 2 * DIGEST_SIZE;
  return {
    readResident: residentReader(
      ALL_REGIONS.map((region) => regionBytes(regions, region)),
      arena,
    ),
    requestPage(region, page, length, siblings, destination) {
      const reachesRoot = region !== Region.Private && siblings === treeDepth(terminal.length(region));
      const hashed = PAGE_SIZE + pathBytes(siblings + (reachesRoot ? 1 : 0));
      receive(terminal.readPage(region, page, siblings), hashed, terminal.advise?.(region, page));
      return take(length, destination);
    },
    sha256: (source, length, digest) => arena().set(sha256(arena().subarray(source, source + length)), digest),
    nextSibling: (destination) => take(DIGEST_SIZE, destination),
    resetSwap(depth) {
      terminal.resetSwap(depth);
      receive(new Uint8Array(), 2 * PAGE_SIZE + pathBytes(depth));
    },
    writeSwap(page, siblings, source) {
      footprint.linkBytes += PAGE_SIZE;
      receive(
        terminal.writeSwap(page, arena().subarray(source, source + PAGE_SIZE)),
        PAGE_SIZE + 2 * pathBytes(siblings),
      );
    },
  };
}

/** The imports of a producer's build, whose regions are all resident. */
export function residentEmbedder(regions: readonly Uint8Array[], arena: () => Uint8Array): Imports[string] {
  const unused = () => {
    throw new Error("the tracer has only resident regions");
  };
  const readResident = residentReader(regions, arena);
  return { readResident, requestPage: unused, nextSibling: unused, resetSwap: unused, writeSwap: unused };
}

/** The memory that a build with IN_PLACE needs for these regions. */
export function inPlaceSize(regions: readonly Uint8Array[]): number {
  return regions.reduce((size, { length }) => size + length + PAGE_SIZE, InPlace.Regions);
}
