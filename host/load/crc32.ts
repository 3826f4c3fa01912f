const POLYNOMIAL = 0xedb88320;
const SLICES = 8;

/** Row `k` holds the remainder of each byte followed by `k` zero bytes. */
function buildTable(): Int32Array {
  const table = new Int32Array(SLICES * 256);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    table[byte] = remainder;
  }
  for (let index = 256; index < table.length; index++) {
    const shorter = table[index - 256] as number;
    table[index] = (shorter >>> 8) ^ (table[shorter & 0xff] as number);
  }
  return table;
}

const TABLE = buildTable();

/** The CRC-32 of ZIP and gzip, unsigned. Takes eight bytes a step. */
export function portableCrc32(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const length = bytes.length;
  let crc = -1;
  let at = 0;
  for (; at + SLICES <= length; at += SLICES) {
    const low = view.getInt32(at, true) ^ crc;
    const high = view.getInt32(at + 4, true);
    crc =
      (TABLE[0x700 + (low & 0xff)] as number) ^
      (TABLE[0x600 + ((low >>> 8) & 0xff)] as number) ^
      (TABLE[0x500 + ((low >>> 16) & 0xff)] as number) ^
      (TABLE[0x400 + (low >>> 24)] as number) ^
      (TABLE[0x300 + (high & 0xff)] as number) ^
      (TABLE[0x200 + ((high >>> 8) & 0xff)] as number) ^
      (TABLE[0x100 + ((high >>> 16) & 0xff)] as number) ^
      (TABLE[high >>> 24] as number);
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ (TABLE[(crc ^ view.getUint8(at)) & 0xff] as number);
  return ~crc >>> 0;
}
