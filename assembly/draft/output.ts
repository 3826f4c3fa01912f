// What the drafter has written, at the end of its memory.

/** Holds a word for each slot of the largest frame that a StackMapTable can state, or eight bytes for each member. */
export const WORK_SIZE = 3 << 20;

export class Output {
  static work: i32 = 0;
  static end: i32 = 0;
}

/** Appends `size` bytes of any content and returns where they start. */
export function reserve(size: i32): i32 {
  const start = Output.end;
  Output.end += size;
  const pages = (Output.end >> 16) + 1;
  if (pages > memory.size()) memory.grow(pages);
  return start;
}

/** Overwrites `size` bytes with the low bytes of `value`, the highest first. */
export function setUint(at: i32, size: i32, value: i32): void {
  for (; size > 0; value >>= 8) store<u8>(at + --size, value);
}

export function writeUint(size: i32, value: i32): void {
  setUint(reserve(size), size, value);
}

export function numberSize(value: i32): i32 {
  return value < 0x80 ? 1 : (38 - clz(value)) / 7;
}

/** Unsigned LEB128. */
export function writeNumber(value: i32): void {
  let at = reserve(numberSize(value));
  for (; value >= 0x80; value >>= 7) store<u8>(at++, value | 0x80);
  store<u8>(at, value);
}
