/*
 * The central directory of a ZIP archive (PKWARE's APPNOTE, 4.3), which is what a JVM reads a JAR by.
 *
 *   [prefix] [local header, data, descriptor]... [central header]... [ZIP64 end, locator] [end, comment]
 *
 * The directory stops where the end records start. Comparing its real position with its stated one gives the length of
 * a prefix that the offsets leave out.
 */
import { InputError } from "../errors.js";
import { startsWith, viewOf } from "./bytes.js";

export const END = {
  signature: 0x06054b50,
  disk: 4,
  count: 10,
  size: 12,
  offset: 16,
  commentLength: 20,
  length: 22,
} as const;
export const LOCATOR = { signature: 0x07064b50, offset: 8, length: 20 } as const;
export const END64 = { signature: 0x06064b50, disk: 16, count: 32, size: 40, offset: 48, length: 56 } as const;
export const CENTRAL = {
  signature: 0x02014b50,
  flags: 8,
  method: 10,
  crc: 16,
  compressedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  offset: 42,
  length: 46,
} as const;
const LOCAL_MAGIC = [0x50, 0x4b, 0x03, 0x04];
const MAX_COMMENT_LENGTH = 0xffff;
export const ZIP64_EXTRA_ID = 1;
/** A 32-bit field with this value is continued in the ZIP64 extra field. */
export const WIDENED = 0xffffffff;

export interface DirectoryRecord {
  readonly name: string;
  /** Where the undecoded name lies in the file. */
  readonly nameOffset: number;
  readonly nameLength: number;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly compressedSize: number;
  /** Where the local header lies in the file. */
  readonly offset: number;
}

export interface Directory {
  readonly records: readonly DirectoryRecord[];
  readonly start: number;
}

interface EndRecord {
  readonly position: number;
  readonly disk: number;
  readonly count: number;
  readonly size: number;
  readonly offset: number;
}

export function corruptZip(path: string, cause: string): InputError {
  return new InputError(`${path}: corrupt archive: ${cause}`);
}

function uint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function hasSignature(view: DataView, at: number, signature: number): boolean {
  return at >= 0 && at + 4 <= view.byteLength && view.getUint32(at, true) === signature;
}

function readEnd64(view: DataView, locator: number): EndRecord | undefined {
  if (!hasSignature(view, locator, LOCATOR.signature)) return undefined;
  const adjacent = locator - END64.length;
  // A prefix makes the stated position wrong.
  const position = [uint64(view, locator + LOCATOR.offset), adjacent].find(
    (at) => at <= adjacent && hasSignature(view, at, END64.signature),
  );
  if (position === undefined) return undefined;
  return {
    position,
    disk: view.getUint32(position + END64.disk, true),
    count: uint64(view, position + END64.count),
    size: uint64(view, position + END64.size),
    offset: uint64(view, position + END64.offset),
  };
}

/** The last end record that closes the file or, as padding may follow it, has a directory in front. */
export function findEnd(view: DataView): EndRecord | undefined {
  const last = view.byteLength - END.length;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT_LENGTH); at--) {
    if (view.getUint32(at, true) !== END.signature) continue;
    const end = readEnd64(view, at - LOCATOR.length) ?? {
      position: at,
      disk: view.getUint16(at + END.disk, true),
      count: view.getUint16(at + END.count, true),
      size: view.getUint32(at + END.size, true),
      offset: view.getUint32(at + END.offset, true),
    };
    const closesFile = at + view.getUint16(at + END.commentLength, true) === last;
    if (closesFile || hasSignature(view, end.position - end.size, CENTRAL.signature)) return end;
  }
  return undefined;
}

/** Whether the bytes start or end as a ZIP archive does. It may still be truncated or corrupt. */
export function looksLikeZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, LOCAL_MAGIC) || findEnd(viewOf(bytes)) !== undefined;
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** A JVM reads names as UTF-8 whatever the flags say. Other bytes are read as Latin-1, which keeps names distinct. */
function decodeName(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
}

function zip64Values(view: DataView, start: number, end: number): number[] {
  const values: number[] = [];
  for (let field = start; field + 4 <= end; ) {
    const next = field + 4 + view.getUint16(field + 2, true);
    if (view.getUint16(field, true) === ZIP64_EXTRA_ID) {
      for (let at = field + 4; at + 8 <= Math.min(next, end); at += 8) values.push(uint64(view, at));
      break;
    }
    field = next;
  }
  return values;
}

function readRecords(path: string, bytes: Uint8Array, start: number, end: number, prefix: number): DirectoryRecord[] {
  const view = viewOf(bytes);
  const records: DirectoryRecord[] = [];
  for (let at = start; at < end; ) {
    const nameOffset = at + CENTRAL.length;
    if (nameOffset > end || view.getUint32(at, true) !== CENTRAL.signature) {
      throw corruptZip(path, `no directory record at byte ${at}`);
    }
    const nameLength = view.getUint16(at + CENTRAL.nameLength, true);
    const extraStart = nameOffset + nameLength;
    const extraEnd = extraStart + view.getUint16(at + CENTRAL.extraLength, true);
    const next = extraEnd + view.getUint16(at + CENTRAL.commentLength, true);
    if (next > end) throw corruptZip(path, `the record at byte ${at} runs past the directory`);

    let size = view.getUint32(at + CENTRAL.size, true);
    let compressedSize = view.getUint32(at + CENTRAL.compressedSize, true);
    let offset = view.getUint32(at + CENTRAL.offset, true);
    if (size === WIDENED || compressedSize === WIDENED || offset === WIDENED) {
      const wide = zip64Values(view, extraStart, extraEnd);
      if (size === WIDENED) size = wide.shift() ?? size;
      if (compressedSize === WIDENED) compressedSize = wide.shift() ?? compressedSize;
      if (offset === WIDENED) offset = wide.shift() ?? offset;
    }
    records.push({
      name: decodeName(bytes.subarray(nameOffset, extraStart)),
      nameOffset,
      nameLength,
      flags: view.getUint16(at + CENTRAL.flags, true),
      method: view.getUint16(at + CENTRAL.method, true),
      crc: view.getUint32(at + CENTRAL.crc, true),
      size,
      compressedSize,
      offset: prefix + offset,
    });
    at = next;
  }
  return records;
}

export function readDirectory(path: string, bytes: Uint8Array): Directory {
  const end = findEnd(viewOf(bytes));
  const truncated = () => new InputError(`${path}: truncated or corrupt archive: its central directory is missing`);
  if (!end) throw truncated();
  if (end.disk !== 0) throw new InputError(`${path}: archives split over several files are not supported`);
  const start = end.position - end.size;
  const prefix = start - end.offset;
  if (prefix < 0) throw corruptZip(path, "its central directory lies outside the file");
  // An archive cut short after a stored inner archive would otherwise pass for that one, behind a prefix.
  if (prefix > 0 && startsWith(bytes, LOCAL_MAGIC)) throw truncated();

  const records = readRecords(path, bytes, start, end.position, prefix);
  // Writers without ZIP64 let the 16-bit count wrap.
  if (records.length !== end.count && records.length % 0x10000 !== end.count) {
    throw corruptZip(path, `it declares ${end.count} entries and lists ${records.length}`);
  }
  return { records, start };
}
