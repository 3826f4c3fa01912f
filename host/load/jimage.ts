/*
 * A JDK's runtime image, `lib/modules`. Words are in the byte order of the JDK's machine.
 *
 *   [header] [redirect table] [location offsets] [locations] [strings] [resources]
 *
 * A location is a list of attributes, each a byte (kind << 3 | length - 1) and a big-endian value.
 */
import { InputError } from "../errors.js";
import { decodeModifiedUtf8, startsWith, viewOf } from "./bytes.js";
import type { Member } from "./members.js";

const MAGIC_BIG_ENDIAN = [0xca, 0xfe, 0xda, 0xda];
const MAGIC_LITTLE_ENDIAN = MAGIC_BIG_ENDIAN.toReversed();
const HEADER = { version: 4, tableLength: 16, locationsSize: 20, stringsSize: 24, length: 28 } as const;
const MAJOR_VERSION = 1;
const KIND = { end: 0, module: 1, parent: 2, base: 3, extension: 4, offset: 5, compressedSize: 6, size: 7 } as const;
const MAX_ATTRIBUTES = 16;
const MAX_STRING_LENGTH = 4096;
/** These describe the image's own directory tree. */
const PSEUDO_MODULES = new Set(["", "modules", "packages"]);

/** The image is sound, but `jlink --compress` made it. */
export class CompressedImageError extends InputError {}

export function isJimage(bytes: Uint8Array): boolean {
  return startsWith(bytes, MAGIC_LITTLE_ENDIAN) || startsWith(bytes, MAGIC_BIG_ENDIAN);
}

class Index {
  readonly count: number;
  readonly resourcesStart: number;
  private readonly view: DataView;
  private readonly littleEndian: boolean;
  private readonly offsetsStart: number;
  private readonly locations: Uint8Array;
  private readonly strings: Uint8Array;
  private readonly decoded = new Map<number, string>();

  constructor(
    private readonly path: string,
    bytes: Uint8Array,
  ) {
    if (!isJimage(bytes) || bytes.length < HEADER.length) throw this.corrupt("it has no header");
    this.view = viewOf(bytes);
    this.littleEndian = startsWith(bytes, MAGIC_LITTLE_ENDIAN);
    const version = this.word(HEADER.version) >>> 16;
    if (version !== MAJOR_VERSION) throw new InputError(`${path}: runtime image version ${version} is not supported`);
    this.count = this.word(HEADER.tableLength);
    this.offsetsStart = HEADER.length + 4 * this.count;
    const locationsStart = this.offsetsStart + 4 * this.count;
    const stringsStart = locationsStart + this.word(HEADER.locationsSize);
    this.resourcesStart = stringsStart + this.word(HEADER.stringsSize);
    if (this.resourcesStart > bytes.length) throw this.corrupt("its index runs past the end of the file");
    this.locations = bytes.subarray(locationsStart, stringsStart);
    this.strings = bytes.subarray(stringsStart, this.resourcesStart);
  }

  /** The attributes of one location, by kind. */
  location(slot: number): number[] {
    const attributes: number[] = [];
    let at = this.word(this.offsetsStart + 4 * slot);
    for (let seen = 0; seen < MAX_ATTRIBUTES && at < this.locations.length; seen++) {
      const lead = this.locations[at++] ?? 0;
      if (lead >>> 3 === KIND.end) return attributes;
      let value = 0;
      for (let left = (lead & 7) + 1; left > 0; left--) value = value * 256 + (this.locations[at++] ?? 0);
      attributes[lead >>> 3] = value;
    }
    throw this.corrupt(`location ${slot} has no end`);
  }

  string(offset = 0): string {
    let text = this.decoded.get(offset);
    if (text !== undefined) return text;
    const end = this.strings.indexOf(0, offset);
    if (end >= 0 && end - offset <= MAX_STRING_LENGTH) text = decodeModifiedUtf8(this.strings, offset, end);
    if (text === undefined) throw this.corrupt(`no name at offset ${offset}`);
    this.decoded.set(offset, text);
    return text;
  }

  corrupt(cause: string): InputError {
    return new InputError(`${this.path}: truncated or corrupt runtime image: ${cause}`);
  }

  private word(at: number): number {
    return this.view.getUint32(at, this.littleEndian);
  }
}

/** The class files of an image, in stored order. A member's name leaves out the module, and its path includes it. */
export function jimageClasses(path: string, bytes: Uint8Array): Member[] {
  const index = new Index(path, bytes);
  const members: (Member & { start: number })[] = [];
  for (let slot = 0; slot < index.count; slot++) {
    const location = index.location(slot);
    const module = index.string(location[KIND.module]);
    if (PSEUDO_MODULES.has(module) || index.string(location[KIND.extension]) !== "class") continue;
    if (location[KIND.compressedSize]) {
      throw new CompressedImageError(
        `${path}: compressed runtime images are not supported; unpack it with "jimage extract", or use the JDK's jmods`,
      );
    }
    const parent = index.string(location[KIND.parent]);
    const name = `${parent}${parent && "/"}${index.string(location[KIND.base])}.class`;
    const start = index.resourcesStart + (location[KIND.offset] ?? 0);
    const size = location[KIND.size] ?? 0;
    if (start + size > bytes.length) throw index.corrupt(`${name} runs past the end of the file`);
    const read = () => bytes.subarray(start, start + size);
    members.push({ name, path: `${path}!/${module}/${name}`, size, start, read });
  }
  return members.sort((a, b) => a.start - b.start);
}
