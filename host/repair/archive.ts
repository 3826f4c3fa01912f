// Replaces entries of a ZIP archive. All else is copied as it stands: a launcher script in front, the order, times,
// permissions and comments, and the compressed bytes of other entries.
import { deflateSync } from "fflate";
import { InputError } from "../errors.js";
import { ByteWriter } from "../format/byte-writer.js";
import { viewOf } from "../load/bytes.js";
import {
  CENTRAL,
  type DirectoryRecord,
  END,
  END64,
  findEnd,
  LOCATOR,
  readDirectory,
  WIDENED,
  ZIP64_EXTRA_ID,
} from "../load/zip-directory.js";
import { crc32 } from "../native.js";

const LOCAL = { flags: 6, crc: 14, compressedSize: 18, size: 22, nameLength: 26, extraLength: 28, length: 30 } as const;
const STORED = 0;
/** The sizes and the CRC follow the data. */
const DESCRIPTOR_FLAG = 8;
const SIGNATURE_FILE = /^META-INF\/[^/]+\.SF$/i;

type Layout = typeof LOCAL | typeof CENTRAL;

/** The places of a header's size, compressed size and offset. Each may be continued in the ZIP64 extra field. */
function placesOf(header: DataView, layout: Layout): number[] {
  const fields: number[] = [layout.size, layout.compressedSize, ...("offset" in layout ? [layout.offset] : [])];
  let extra = layout.length + header.getUint16(layout.nameLength, true);
  const end = extra + header.getUint16(layout.extraLength, true);
  while (extra + 4 <= end && header.getUint16(extra, true) !== ZIP64_EXTRA_ID) {
    extra += 4 + header.getUint16(extra + 2, true);
  }
  let wide = extra + 4;
  return fields.map((field) => {
    if (header.getUint32(field, true) !== WIDENED || wide + 8 > end) return field;
    wide += 8;
    return wide - 8;
  });
}

function describeContent(header: DataView, layout: Layout, content: Uint8Array, stored: Uint8Array): void {
  const [size = 0, compressedSize = 0] = placesOf(header, layout);
  header.setUint16(layout.flags, header.getUint16(layout.flags, true) & ~DESCRIPTOR_FLAG, true);
  header.setUint32(layout.crc, crc32(content), true);
  header.setUint32(size, content.length, true);
  header.setUint32(compressedSize, stored.length, true);
}

/** The archive is far below 4 GiB, so of a 64-bit offset only the low half changes. */
function moveOffset(view: DataView, at: number, distance: number): void {
  const offset = view.getUint32(at, true);
  if (offset !== WIDENED) view.setUint32(at, offset + distance, true);
}

/** `tail` starts with the central directory. */
function moveDirectory(tail: Uint8Array, endPosition: number, distance: number): void {
  const view = viewOf(tail);
  let end = endPosition;
  if (view.getUint32(end, true) === END64.signature) {
    moveOffset(view, end + END64.offset, distance);
    for (end += END64.length; view.getUint32(end, true) !== LOCATOR.signature; ) end++;
    moveOffset(view, end + LOCATOR.offset, distance);
    end += LOCATOR.length;
  }
  moveOffset(view, end + END.offset, distance);
}

export function isSignatureFile(name: string): boolean {
  return SIGNATURE_FILE.test(name);
}

/** `changed` is keyed by the paths that `readClasses(path, bytes)` gives. */
export function rewriteArchive(path: string, bytes: Uint8Array, changed: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const directory = readDirectory(path, bytes);
  const records = directory.records.toSorted((a, b) => a.offset - b.offset);
  const contentOf = ({ name }: DirectoryRecord) => changed.get(`${path}!/${name}`);
  if (records.filter(contentOf).length !== changed.size) throw new InputError(`${path} lacks an entry to be replaced`);

  const tail = new Uint8Array(bytes.subarray(directory.start));
  const out = new ByteWriter(bytes.length);
  out.append(bytes.subarray(0, records[0]?.offset ?? directory.start));
  for (const [index, record] of records.entries()) {
    const entry = bytes.subarray(record.offset, records[index + 1]?.offset ?? directory.start);
    const central = viewOf(tail.subarray(record.nameOffset - CENTRAL.length - directory.start));
    moveOffset(central, placesOf(central, CENTRAL)[2] as number, out.length - record.offset);
    const content = contentOf(record);
    if (content === undefined) {
      out.append(entry);
      continue;
    }
    const stored = record.method === STORED ? content : deflateSync(content);
    const headerLength = LOCAL.length + record.nameLength + viewOf(entry).getUint16(LOCAL.extraLength, true);
    const header = new Uint8Array(entry.subarray(0, headerLength));
    describeContent(viewOf(header), LOCAL, content, stored);
    describeContent(central, CENTRAL, content, stored);
    out.append(header);
    out.append(stored);
  }
  moveDirectory(tail, (findEnd(viewOf(bytes))?.position ?? 0) - directory.start, out.length - directory.start);
  out.append(tail);
  return out.bytes;
}
