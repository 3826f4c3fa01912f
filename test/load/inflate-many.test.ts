// Entries that are inflated together must read exactly as they do one by one, which is how a JVM reads them.
import { deflateRawSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Deflated } from "../../host/load/inflate.js";
import { openZip, readMembers } from "../../host/load/zip.js";
import { crc32 } from "../../host/native.js";
import { nativeInflate, nativeInflateMany } from "../../host/node/inflate.js";
import { concat, type EntrySpec, zip } from "./fixtures.js";

const honest = (text: string): Deflated => ({
  compressed: deflateRawSync(text),
  size: text.length,
  crc: crc32(concat(text)),
});
const trailerOf = (data: Uint8Array | string) => gzipSync(data).subarray(-8);
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
/** The start of a stored block of this many bytes. */
const stored = (size: number, isLast: boolean) => Uint8Array.of(Number(isLast), size, 0, ~size, 0xff);

describe("streams inflated together", () => {
  it("come back one after another", () => {
    expect(nativeInflateMany(["one", "two", "three"].map(honest))).toEqual(concat("onetwothree"));
  });

  it("are given up if one has the wrong checksum or size, or bytes to spare", () => {
    const two = honest("two");
    for (const change of [{ crc: 1 }, { size: 2 }, { size: 4 }, { compressed: concat(two.compressed, "\0") }])
      expect(nativeInflateMany([honest("one"), { ...two, ...change }, honest("three")])).toBeUndefined();
  });

  it("are given up if one ends early and supplies the bytes of all", () => {
    const first = { ...honest("one"), compressed: concat(deflateRawSync("oneTWO"), trailerOf("oneTWO"), "\0") };
    expect(nativeInflateMany([first, honest("two")])).toBeUndefined();
  });

  /** An entry whose stream runs on over its trailer and the next header, and that next entry. */
  function overrunning(size: number): Deflated[] {
    const crc = 0x12345678;
    const swallowed = concat(Uint8Array.of(0x78, 0x56, 0x34, 0x12, size, 0, 0, 0), HEADER);
    return [
      { compressed: stored(swallowed.length, false), size, crc },
      { compressed: stored(0, true), size: swallowed.length, crc: crc32(swallowed) },
    ];
  }

  it.each([0, 3])("are given up if one, of size %i, runs on into the next", (size) => {
    expect(nativeInflateMany(overrunning(size))).toBeUndefined();
  });

  it("are given up if one hides a member, to make up for another that runs on", () => {
    const one = honest("one");
    const hiding = { ...one, compressed: concat(deflateRawSync("bad"), trailerOf("bad"), HEADER, one.compressed) };
    expect(nativeInflateMany([hiding, ...overrunning(3)])).toBeUndefined();
  });
});

it("reads the entries of an archive together as it does one by one, errors included", () => {
  const flaw = fc.constantFrom<Partial<EntrySpec>>(
    { method: 0 },
    { crc: 7 },
    { size: 2 },
    { flags: 1 },
    { localName: "x" },
  );
  const entry = fc.tuple(fc.uint8Array({ maxLength: 40 }), fc.oneof({ arbitrary: fc.constant({}), weight: 9 }, flaw));
  const outcome = (read: () => Uint8Array[]) => {
    try {
      return read();
    } catch (error) {
      return (error as Error).message;
    }
  };
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 8 }), (entries) => {
      const bytes = zip(entries.map(([data, change], index) => ({ name: String(index), data, ...change })));
      const members = [...openZip("a.zip", bytes, { inflate: nativeInflate }).values()];
      const together = outcome(() => readMembers(members, { inflateMany: nativeInflateMany }));
      expect(together).toEqual(outcome(() => members.map((member) => member.read())));
    }),
    { seed: 1 },
  );
});
