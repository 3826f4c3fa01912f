// Big-endian numbers and byte strings at outside addresses.
import { Fault } from "../format/faults";
import { HASH_MULTIPLIER } from "../format/hints";
import { CODE, PAGE_SIZE, Region } from "../format/regions";
import { byteIn, isStored, storedAt, storedByte } from "./direct";
import { readResident } from "./embedder";
import { fail, spend } from "./fault";
import { bytesLeft, placeOf, placeOfNumber } from "./in-place";
import { cachedAt } from "./pages";
import { copyWords, swapBytes } from "./words";

/** The place of a byte from outside, for `byteIn`. It stays good while one other page is read. */
export function locate(address: i32): i32 {
  if (IN_PLACE) return placeOf(address, 1);
  if (DIRECT) {
    const place = storedAt(address);
    if (isStored(place)) return place;
  }
  return inline.always(cachedAt(address));
}

/** How many bytes from `address` on stand in a row where `locate` finds the first. At least one. */
function runFrom(address: i32): i32 {
  return IN_PLACE ? max(bytesLeft(address), 1) : PAGE_SIZE - (address & (PAGE_SIZE - 1));
}

export function byteAt(address: i32): i32 {
  if (IN_PLACE) return load<u8>(placeOfNumber(address, 1));
  inline.always(spend(1));
  if (DIRECT) {
    const place = inline.always(storedAt(address));
    return isStored(place) ? storedByte(place) : <i32>load<u8>(inline.always(cachedAt(address)));
  }
  return load<u8>(inline.always(cachedAt(address)));
}

function bigEndian16(place: i32): i32 {
  return ((<i32>load<u8>(place)) << 8) | <i32>load<u8>(place, 1);
}

export function u16At(address: i32): i32 {
  if (IN_PLACE) return bigEndian16(placeOfNumber(address, 2));
  if (((address + 1) & (PAGE_SIZE - 1)) === 0) return (byteAt(address) << 8) | byteAt(address + 1);
  inline.always(spend(1));
  if (DIRECT) {
    const place = inline.always(storedAt(address));
    if (isStored(place)) return (storedByte(place) << 8) | storedByte(place + 1);
  }
  return bigEndian16(inline.always(cachedAt(address)));
}

export function i32At(address: i32): i32 {
  if (IN_PLACE) return swapBytes(load<i32>(placeOfNumber(address, 4)));
  return (u16At(address) << 16) | u16At(address + 2);
}

/** Copies whole words of one page of the code into the arena. */
export function copyCode(destination: i32, offset: i32, size: i32): void {
  const place = locate(CODE + offset);
  if (DIRECT && isStored(place)) readResident(Region.Code, offset, size, destination);
  else copyWords(destination, place, size);
}

/** A number of two or three bytes. */
export function uintAt(address: i32, size: i32): i32 {
  return size === 2 ? u16At(address) : (u16At(address) << 8) | byteAt(address + 2);
}

/** How many bytes from `address` to `end` stand in a row. Spends fuel for them. */
export function runLength(address: i32, end: i32): i32 {
  const run = min(end - address, runFrom(address));
  spend(run);
  return run;
}

export function sameBytes(a: i32, b: i32, length: i32): bool {
  if (a === b) return true;
  const end = a + length;
  while (a < end) {
    const run = runLength(b, b + runLength(a, end));
    const left = locate(a);
    const right = locate(b);
    let at = 0;
    if (IN_PLACE) while (at + 8 <= run && load<i64>(left + at) === load<i64>(right + at)) at += 8;
    for (; at < run; at++) {
      if (byteIn(left + at) !== byteIn(right + at)) return false;
    }
    a += run;
    b += run;
  }
  return true;
}

/** A text is a u16 length and that many bytes. */
export function sameText(a: i32, b: i32): bool {
  const length = u16At(a);
  return length === u16At(b) && sameBytes(a + 2, b + 2, length);
}

/** A quick hash that only finds candidates: every use ends in a comparison of the bytes. */
export function hashBytes(hash: i32, address: i32, length: i32): i32 {
  const end = address + length;
  while (address < end) {
    const run = runLength(address, end);
    const start = locate(address);
    for (let at = start; at < start + run; at++) hash = (hash + byteIn(at)) * HASH_MULTIPLIER;
    address += run;
  }
  return hash;
}

export function hashText(hash: i32, text: i32): i32 {
  return hashBytes(hash, text + 2, u16At(text));
}

/** The address of the next `byte`. The end of the region, or of the fuel, stops the search. */
export function findByte(address: i32, byte: i32): i32 {
  while (true) {
    const start = locate(address);
    const end = start + runFrom(address);
    let at = start;
    while (at < end && byteIn(at) !== byte) at++;
    spend(at - start);
    address += at - start;
    if (at < end) return address;
  }
}

/** A cursor over the variable-length numbers of a certificate. */
export class Hints {
  static at: i32 = 0;
}

/** An unsigned LEB128 number below 2^28. */
export function nextNumber(): i32 {
  let value = 0;
  for (let shift = 0; shift < 28; shift += 7) {
    const byte = byteAt(Hints.at++);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  fail(Fault.BadHint);
  return 0;
}
