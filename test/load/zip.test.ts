import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { portableCrc32 as crc32 } from "../../host/load/crc32.js";
import { portableInflate } from "../../host/load/inflate.js";
import { openZip } from "../../host/load/zip.js";
import { nativeInflate } from "../../host/node/inflate.js";
import { concat, type EntrySpec, expectRefusal, jar, type ZipSpec, zip } from "./fixtures.js";

const SCRIPT = '#!/bin/sh\nexec java -jar "$0" "$@"\n';
const NOISE = createHash("shake128", { outputLength: 50_000 }).update("noise").digest("hex");

it("computes the CRC that zlib does, at any alignment", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), fc.nat(7), (bytes, skip) => {
      const gzip = gzipSync(bytes.subarray(skip));
      expect(crc32(bytes.subarray(skip))).toBe(gzip.readUInt32LE(gzip.length - 8));
    }),
  );
});

describe.each([
  ["fflate", portableInflate],
  ["zlib", nativeInflate],
])("a ZIP read with %s", (_, inflate) => {
  const contents = (bytes: Uint8Array) =>
    [...openZip("a.zip", bytes, { inflate })].map(([name, entry]) => [name, Buffer.from(entry.read()).toString()]);

  it.each<[string, ZipSpec]>([
    ["nothing unusual", {}],
    ["data descriptors", { descriptors: true }],
    ["ZIP64 records", { zip64: true }],
    ["a comment", { comment: "x".repeat(0xffff) }],
    ["an end signature in its comment", { comment: `PK\x05\x06${"x".repeat(40)}` }],
    ["a prefix", { prefix: SCRIPT }],
    ["a prefix and adjusted offsets", { prefix: SCRIPT, adjusted: true }],
    ["a prefix and ZIP64", { prefix: SCRIPT, zip64: true }],
    ["a prefix, adjusted offsets and ZIP64", { prefix: SCRIPT, adjusted: true, zip64: true }],
  ])("may have %s", (_, spec) => {
    const entries = [
      { name: "stored", data: "one", method: 0 },
      { name: "größe/財布", data: "two".repeat(100) },
      { name: "empty", data: "" },
      { name: "large", data: NOISE },
    ];
    expect(contents(zip(entries, spec))).toEqual(entries.map(({ name, data }) => [name, data]));
  });

  it("may be empty, padded, repeat a directory or have names that are not UTF-8", () => {
    const directory = { name: "d/", data: "" };
    expect(contents(zip([]))).toEqual([]);
    expect(contents(concat(jar({ a: "1" }), new Uint8Array(100)))).toEqual([["a", "1"]]);
    expect(contents(zip([directory, directory, { name: Uint8Array.of(0xe9), data: "1" }]))).toEqual([["é", "1"]]);
  });

  it.each<[Partial<EntrySpec>, RegExp]>([
    [{ crc: 1 }, /^a\.zip: corrupt archive: a fails its CRC/],
    [{ size: 4 }, /the 4 bytes it declares/],
    [{ size: 6 }, /the 6 bytes it declares/],
    [{ size: 4, crc: crc32(concat("hell")) }, /the 4 bytes it declares/],
    [{ size: 4, method: 0 }, /the 4 bytes it declares/],
    [{ size: 10, data: new Uint8Array(40 << 20) }, /the 10 bytes it declares/],
    [{ size: 65 << 20 }, /^a\.zip!\/a: inflates to 65 MiB, over the limit of 64 MiB/],
    [{ flags: 1 }, /^a\.zip!\/a: encrypted/],
    [{ method: 12 }, /compression method 12/],
    [{ localName: "b" }, /another name/],
    [{ offset: 1, compressedSize: 1 }, /no local header/],
  ])("refuses a bad entry only when it is read (%#)", (lie, message) => {
    const archive = openZip("a.zip", zip([{ name: "a", data: "hello", ...lie }]), { inflate });
    expectRefusal(() => archive.get("a")?.read(), message);
  });

  it.each<[Partial<EntrySpec>, RegExp]>([
    [{ name: "a" }, /^a\.zip: duplicate entry a$/],
    [{ offset: 0 }, /a overlaps b/],
    [{ compressedSize: 1000 }, /b overlaps the central directory/],
    [{ offset: 1 << 30 }, /b overlaps the central directory/],
  ])("refuses a directory with %o", (lie, message) => {
    const entry = { name: "a", data: "1" };
    expectRefusal(() => openZip("a.zip", zip([entry, { ...entry, name: "b", ...lie }])), message);
  });

  it("refuses every truncation, even one that ends with an inner archive", () => {
    const bytes = zip([{ name: "inner.jar", data: jar({ a: "1" }), method: 0 }]);
    for (let length = 0; length < bytes.length; length++) {
      expectRefusal(() => contents(bytes.subarray(0, length)), /^a\.zip: truncated/);
    }
  });

  it.each([false, true])("gives the same contents or an InputError for any changed byte (ZIP64: %s)", (zip64) => {
    const bytes = jar({ a: "hello".repeat(9), b: "world" }, { zip64 });
    for (let at = 0; at < bytes.length; at++) {
      for (const value of [0, 1, 0x80, 0xff]) {
        let outcome: unknown;
        try {
          outcome = contents(bytes.with(at, value));
        } catch (error) {
          outcome = (error as Error).name;
        }
        expect(["InputError", contents(bytes)], `byte ${at} = ${value}`).toContainEqual(outcome);
      }
    }
  });
});

it.each([false, true])("lists more than 65,535 entries (ZIP64: %s)", (zip64) => {
  const entries = Array.from({ length: 65_540 }, (_, index) => ({ name: `${index}`, data: "", method: 0 }));
  expect(openZip("a.zip", zip(entries, { zip64 })).size).toBe(entries.length);
});
