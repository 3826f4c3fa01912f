// Wasm 1.0 has no bulk memory instructions. Addresses and sizes here are multiples of four.

/** Copies upwards, so the ranges may overlap if `to` is the lower. */
export function copyWords(to: i32, from: i32, size: i32): void {
  for (let at = 0; at < size; at += 4) store<i32>(to + at, load<i32>(from + at));
}

export function clearWords(to: i32, size: i32): void {
  for (let at = 0; at < size; at += 4) store<i32>(to + at, 0);
}

export function sameWords(a: i32, b: i32, size: i32): bool {
  let difference = 0;
  for (let at = 0; at < size; at += 4) difference |= load<i32>(a + at) ^ load<i32>(b + at);
  return difference === 0;
}

export function swapBytes(word: i32): i32 {
  return rotl(word & 0xff00ff00, 8) | rotr(word & 0x00ff00ff, 8);
}

export function swapWords(address: i32, size: i32): void {
  for (let at = address; at < address + size; at += 4) store<i32>(at, inline.always(swapBytes(load<i32>(at))));
}

/** 0 <= value < limit, for a limit that is not negative. */
export function isBelow(value: i32, limit: i32): bool {
  return <u32>value < <u32>limit;
}

/** low <= value <= high. */
export function isBetween(value: i32, low: i32, high: i32): bool {
  return <u32>(value - low) <= <u32>(high - low);
}
