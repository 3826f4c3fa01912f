export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, index) => bytes[index] === byte);
}

const MAX_ARGUMENTS = 4096;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
/** Where UTF-8 and the JVM's form of it may differ. */
const UNUSUAL = /[^\x20-\x7e]/;

/** JVMS 4.4.7. Undefined if a sequence is malformed or cut short. */
export function decodeModifiedUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  const text = utf8.decode(bytes.subarray(start, end));
  return text.length === end - start && !UNUSUAL.test(text) ? text : decodeUnits(bytes, start, end);
}

function decodeUnits(bytes: Uint8Array, start: number, end: number): string | undefined {
  const units: number[] = [];
  for (let at = start; at < end; ) {
    let unit = bytes[at++] ?? 0;
    if (unit === 0 || unit >= 0x80) {
      if (unit < 0xc0 || unit >= 0xf0) return undefined;
      const stop = at + (unit < 0xe0 ? 1 : 2);
      if (stop > end) return undefined;
      unit &= unit < 0xe0 ? 0x1f : 0x0f;
      for (; at < stop; at++) {
        const next = bytes[at] ?? 0;
        if ((next & 0xc0) !== 0x80) return undefined;
        unit = (unit << 6) | (next & 0x3f);
      }
    }
    units.push(unit);
  }
  return units.length <= MAX_ARGUMENTS
    ? String.fromCharCode(...units)
    : units.map((unit) => String.fromCharCode(unit)).join("");
}
