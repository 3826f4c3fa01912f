import { InputError } from "../errors.js";
import { crc32 } from "../native.js";
import { viewOf } from "./bytes.js";
import { type Deflated, type Inflate, type InflateMany, portableInflate } from "./inflate.js";
import { checkSize, type Limits, MAX_ENTRY_BYTES, MIB } from "./limits.js";
import type { Member } from "./members.js";
import { corruptZip, type DirectoryRecord, readDirectory } from "./zip-directory.js";

const LOCAL = { signature: 0x04034b50, nameLength: 26, extraLength: 28, length: 30 } as const;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED_FLAG = 1;

export interface ZipOptions extends Limits {
  /** Replaces the portable inflater with a faster one. */
  readonly inflate?: Inflate;
  /** A still faster way to read many entries. */
  readonly inflateMany?: InflateMany;
}

/** Entries by name, in the order in which they are stored. Empty directory entries are left out. */
export type ZipArchive = ReadonlyMap<string, Member>;

interface Source {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly inflate: Inflate;
  readonly maxEntryBytes: number;
}

class ZipEntry implements Member {
  readonly name: string;
  readonly path: string;
  readonly size: number;

  /** `end` is where the next entry, or the directory, starts. */
  constructor(
    private readonly source: Source,
    private readonly record: DirectoryRecord,
    private readonly end: number,
  ) {
    this.name = record.name;
    this.path = `${source.path}!/${record.name}`;
    this.size = record.size;
  }

  read(): Uint8Array {
    const { flags, method, crc } = this.record;
    if (flags & ENCRYPTED_FLAG) throw new InputError(`${this.path}: encrypted entries are not supported`);
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(`${this.path}: compression method ${method} is not supported, only stored and deflated`);
    }
    checkSize(`${this.path}: inflates to`, this.size, this.source.maxEntryBytes);
    const data = method === STORED ? this.rawData() : this.inflate(this.rawData());
    if (data.length !== this.size) throw this.corrupt(`does not hold the ${this.size} bytes it declares`);
    if (crc32(data) !== crc) throw this.corrupt("fails its CRC check");
    return data;
  }

  /** Undefined for an entry that is not deflated, and for one that `read` must refuse. */
  deflated(): Deflated | undefined {
    const { flags, method, crc, size } = this.record;
    if (flags & ENCRYPTED_FLAG || method !== DEFLATED || size > this.source.maxEntryBytes) return undefined;
    try {
      return { compressed: this.rawData(), size, crc };
    } catch {
      return undefined;
    }
  }

  private rawData(): Uint8Array {
    const { bytes, view } = this.source;
    const { offset, nameOffset, nameLength, compressedSize } = this.record;
    if (view.getUint32(offset, true) !== LOCAL.signature) throw this.corrupt("has no local header");
    // A streaming reader goes by the local name, and would see a different archive.
    const localName = offset + LOCAL.length;
    let sameName = view.getUint16(offset + LOCAL.nameLength, true) === nameLength;
    for (let at = 0; sameName && at < nameLength; at++) sameName = bytes[localName + at] === bytes[nameOffset + at];
    if (!sameName) throw this.corrupt("has another name in its local header");

    const start = localName + nameLength + view.getUint16(offset + LOCAL.extraLength, true);
    if (start + compressedSize > this.end) throw this.corrupt("overlaps what follows it");
    return bytes.subarray(start, start + compressedSize);
  }

  private inflate(compressed: Uint8Array): Uint8Array {
    try {
      return this.source.inflate(compressed, this.size);
    } catch {
      throw this.corrupt(`does not inflate to the ${this.size} bytes it declares`);
    }
  }

  private corrupt(cause: string): InputError {
    return corruptZip(this.source.path, `${this.name} ${cause}`);
  }
}

/** The most that is inflated in one go, but for a single entry. */
const BATCH_BYTES = 2 * MIB;

/** What `read` gives for each member, with the same errors. */
export function readMembers(members: readonly Member[], { inflateMany }: ZipOptions): Uint8Array[] {
  const results: Uint8Array[] = [];
  while (results.length < members.length) {
    const batch: Deflated[] = [];
    for (let bytes = 0; inflateMany && bytes < BATCH_BYTES; ) {
      const member = members[results.length + batch.length];
      const stream = member instanceof ZipEntry ? member.deflated() : undefined;
      if (stream === undefined) break;
      batch.push(stream);
      bytes += stream.size;
    }
    const inflated = batch.length > 1 ? inflateMany?.(batch) : undefined;
    let at = 0;
    for (const member of members.slice(results.length, results.length + Math.max(batch.length, 1))) {
      results.push(inflated ? inflated.subarray(at, at + member.size) : member.read());
      at += member.size;
    }
  }
  return results;
}

/** Reads and checks the directory of an archive. An entry is inflated and checked each time it is read. */
export function openZip(path: string, bytes: Uint8Array, options: ZipOptions = {}): ZipArchive {
  const { inflate = portableInflate, maxEntryBytes = MAX_ENTRY_BYTES } = options;
  const source: Source = { path, bytes, view: viewOf(bytes), inflate, maxEntryBytes };
  const directory = readDirectory(path, bytes);
  const records = directory.records.toSorted((a, b) => a.offset - b.offset);
  const entries = new Map<string, Member>();
  records.forEach((record, index) => {
    const next = records[index + 1];
    const end = Math.min(next?.offset ?? directory.start, directory.start);
    if (record.offset + LOCAL.length + record.nameLength + record.compressedSize > end) {
      throw corruptZip(path, `${record.name} overlaps ${next?.offset === end ? next.name : "the central directory"}`);
    }
    if (record.size === 0 && record.name.endsWith("/")) return;
    if (entries.has(record.name)) throw new InputError(`${path}: duplicate entry ${record.name}`);
    entries.set(record.name, new ZipEntry(source, record, end));
  });
  return entries;
}
