// A platform image: the records of the classes that a device already has. The file is the region, then its root.
import { CLASS_ENTRY_SIZE, CLASS_KEY_SIZE, RecordField } from "../../assembly/format/hints.js";
import { DIGEST_SIZE, OFFSET_MASK, PLATFORM_MAGIC, Region, Section } from "../../assembly/format/regions.js";
import { type Span, unlessTruncated } from "../classfile/class-file.js";
import { InputError } from "../errors.js";
import { superNameOf } from "../format/certificate.js";
import { findDamage, readSections, requireKind } from "../format/container.js";
import { MerkleTree, toHex } from "../format/merkle.js";
import { classKey, encodeModifiedUtf8, readText, readUint } from "../format/records.js";

/** What the producer needs to know of a class to find common superclasses. */
export interface ClassFacts {
  readonly access: number;
  readonly superName: string | undefined;
}

export class Platform {
  /** The bytes that the checker reads. */
  readonly region: Uint8Array;
  /** The region's Merkle root, which a device is provisioned with. */
  readonly root: Uint8Array;
  private readonly index: Span;
  private builtTree: MerkleTree | undefined;

  /** Takes the file's word for its root. Use `openPlatform` for a file that may be damaged. */
  constructor(readonly file: Uint8Array) {
    this.region = file.subarray(0, -DIGEST_SIZE);
    this.root = file.subarray(-DIGEST_SIZE);
    this.index = readSections(this.region).get(Section.ClassIndex) ?? { start: 0, end: 0 };
  }

  get tree(): MerkleTree {
    this.builtTree ??= new MerkleTree(Region.Platform, this.region);
    return this.builtTree;
  }

  private recordAt(entry: number): number {
    return readUint(this.region, entry + CLASS_KEY_SIZE, 4) & OFFSET_MASK;
  }

  private factsOf(record: number): ClassFacts {
    return {
      access: readUint(this.region, record + RecordField.Access, 2),
      superName: superNameOf(this.region, record),
    };
  }

  find(name: string): ClassFacts | undefined {
    const key = classKey(encodeModifiedUtf8(name));
    const { start, end } = this.index;
    const keyAt = (entry: number) => readUint(this.region, entry, CLASS_KEY_SIZE);
    let low = 0;
    for (let high = (end - start) / CLASS_ENTRY_SIZE; low < high; ) {
      const middle = (low + high) >> 1;
      if (keyAt(start + middle * CLASS_ENTRY_SIZE) < key) low = middle + 1;
      else high = middle;
    }
    for (let entry = start + low * CLASS_ENTRY_SIZE; entry < end && keyAt(entry) === key; entry += CLASS_ENTRY_SIZE) {
      const record = this.recordAt(entry);
      if (readText(this.region, record + RecordField.Name) === name) return this.factsOf(record);
    }
    return undefined;
  }

  /** Every class, sorted by name. */
  classes(): Map<string, ClassFacts> {
    const records = new Set<number>();
    for (let entry = this.index.start; entry < this.index.end; entry += CLASS_ENTRY_SIZE)
      records.add(this.recordAt(entry));
    const named = [...records].map(
      (record) => [readText(this.region, record + RecordField.Name) ?? "?", this.factsOf(record)] as const,
    );
    return new Map(named.sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}

/** Opens the bytes of a platform image file, and checks that they are whole and have the root that they state. */
export function openPlatform(file: Uint8Array, path = "the platform image"): Platform {
  requireKind(file, PLATFORM_MAGIC, "platform image", path);
  const damaged = (how: string) =>
    new InputError(`${path} is damaged: ${how}. Make it again with \`pinhole platform\``);
  const damage = findDamage(file.subarray(0, -DIGEST_SIZE));
  if (damage !== undefined) throw damaged(damage);
  const platform = unlessTruncated(() => new Platform(file));
  if (platform === undefined) throw damaged("its section table is cut short");
  if (toHex(platform.tree.root) !== toHex(platform.root)) throw damaged("its root is wrong");
  return platform;
}
