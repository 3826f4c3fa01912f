import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { expect, onTestFinished } from "vitest";
import { InputError } from "../../host/errors.js";
import { crc32 } from "../../host/native.js";

export const MULTI_RELEASE = "Manifest-Version: 1.0\r\nMulti-Release: true\r\n\r\n";

type Content = Uint8Array | string;

export function concat(...parts: Content[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));
}

function littleEndian(width: number): (...values: number[]) => Uint8Array {
  return (...values) =>
    Uint8Array.from(
      values.flatMap((value) => Array.from({ length: width }, (_, at) => Math.floor(value / 256 ** at) % 256)),
    );
}

const [u16, u32, u64] = [littleEndian(2), littleEndian(4), littleEndian(8)];

/** An empty class. The minor version lets a test tell two classes of one name apart. */
export function classFile(name: Content, { access = 0x21, major = 53, minor = 0 } = {}): Uint8Array {
  const words = (...values: number[]) => concat(...values.map((value) => u16(value).reverse()));
  const long = concat(Uint8Array.of(5), u64(0));
  const text = concat(Uint8Array.of(1), words(Buffer.from(name).length), name);
  const pool = concat(words(5), long, Uint8Array.of(7), words(4), text);
  return concat(words(0xcafe, 0xbabe, minor, major), pool, words(access, 3, 0, 0, 0, 0, 0));
}

export const MODULE_INFO = classFile("module-info", { access: 0x8000 });

/** An entry. The optional fields replace what an honest writer would put there. */
export interface EntrySpec {
  name: Content;
  data: Content;
  method?: number;
  flags?: number;
  crc?: number;
  size?: number;
  compressedSize?: number;
  offset?: number;
  localName?: string;
}

export interface ZipSpec {
  prefix?: string;
  /** Whether the offsets count the prefix. */
  adjusted?: boolean;
  zip64?: boolean;
  descriptors?: boolean;
  comment?: Content;
}

export function zip(entries: readonly EntrySpec[], spec: ZipSpec = {}): Uint8Array {
  const { prefix = "", adjusted, zip64, descriptors, comment = "" } = spec;
  const body: Uint8Array[] = [];
  const records: Uint8Array[] = [];
  const narrow = (value: number) => (zip64 ? 0xffffffff : value);
  let position = adjusted ? prefix.length : 0;
  for (const entry of entries) {
    const [name, data] = [concat(entry.name), concat(entry.data)];
    const { method = 8, flags = descriptors ? 8 : 0, crc = crc32(data), size = data.length, offset = position } = entry;
    const packed = method === 8 ? deflateRawSync(data) : data;
    const { compressedSize = packed.length, localName = name } = entry;
    const sums = u32(crc, compressedSize, size);
    const common = u16(20, flags, method, 0, 0);
    const header = concat("PK\x03\x04", common, descriptors ? u32(0, 0, 0) : sums, u16(localName.length, 0), localName);
    const local = concat(header, packed, descriptors ? concat("PK\x07\x08", sums) : "");
    const extra = zip64 ? concat(u16(0xcafe, 0, 1, 24), u64(size, compressedSize, offset)) : concat();
    const sizes = u32(crc, narrow(compressedSize), narrow(size));
    const tail = concat(u16(name.length, extra.length, 0, 0, 0), u32(0, narrow(offset)), name, extra);
    records.push(concat("PK\x01\x02", u16(20), common, sizes, tail));
    body.push(local);
    position += local.length;
  }
  const directory = Buffer.concat(records);
  const count = entries.length;
  const end64 = concat("PK\x06\x06", u64(44), u16(45, 45), u32(0, 0), u64(count, count, directory.length, position));
  const locator = concat("PK\x06\x07", u32(0), u64(position + directory.length), u32(1));
  const counts = u16(0, 0, narrow(count), narrow(count));
  const end = concat("PK\x05\x06", counts, u32(narrow(directory.length), narrow(position)), u16(comment.length));
  return concat(prefix, Buffer.concat(body), directory, zip64 ? concat(end64, locator) : "", end, comment);
}

export function jar(files: Record<string, Content>, spec?: ZipSpec): Uint8Array {
  return zip(
    Object.entries(files).map(([name, data]) => ({ name, data })),
    spec,
  );
}

export function jmod(files: Record<string, Content>): Uint8Array {
  return jar(files, { prefix: "JM\x01\x00" });
}

/** A runtime image that holds `demo/A` in the module `app`. */
export function jimage({ compressed = false, bigEndian = false } = {}): Uint8Array {
  const words = (...values: number[]) => concat(...values.map((v) => (bigEndian ? u32(v).reverse() : u32(v))));
  const data = classFile("demo/A");
  const strings = "\0app\0demo\0A\0class\0";
  const attributes = [1, 5, 10, 12, 0, compressed ? 1 : 0, data.length];
  const location = Uint8Array.of(...attributes.flatMap((value, index) => [(index + 1) << 3, value]), 0);
  return concat(words(0xcafedada, 0x10000, 0, 1, 1, location.length, strings.length, 0, 0), location, strings, data);
}

/** A folder with these files, removed when the current test ends. */
export function temporaryFolder(files: Record<string, Content> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "pinhole-load-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return folder;
}

export function expectRefusal(action: () => unknown, message: RegExp): void {
  expect(action).toThrow(InputError);
  expect(action).toThrow(message);
}
