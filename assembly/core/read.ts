// Big-endian numbers and byte strings at outside addresses.
import { Fault } from "../format/faults";
import { HASH_MULTIPLIER } from "../format/hints";
import { PAGE_SIZE } from "../format/regions";
import { fail, spend } from "./fault";
import { locate } from "./pages";

export function byteAt(address: i32): i32 {
  inline.always(spend(1));
  return load<u8>(inline.always(locate(address)));
}

export function u16At(address: i32): i32 {
  if (((address + 1) & (PAGE_SIZE - 1)) === 0) return (byteAt(address) << 8) | byteAt(address + 1);
  inline.always(spend(1));
  const at = inline.always(locate(address));
  return ((<i32>load<u8>(at)) << 8) | <i32>load<u8>(at, 1);
}

export function i32At(address: i32): i32 {
  return (u16At(address) << 16) | u16At(address + 2);
}

/** A number of two or three bytes. */
export function uintAt(address: i32, size: i32): i32 {
  return size === 2 ? u16At(address) : (u16At(address) << 8) | byteAt(address + 2);
}

/** How many bytes from `address` to `end` lie in one page. Spends fuel for them. */
export function runLength(address: i32, end: i32): i32 {
  const run = min(end - address, PAGE_SIZE - (address & (PAGE_SIZE - 1)));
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
    for (let at = 0; at < run; at++) {
      if (load<u8>(left + at) !== load<u8>(right + at)) return false;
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
    for (let at = start; at < start + run; at++) hash = (hash + <i32>load<u8>(at)) * HASH_MULTIPLIER;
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
    const end = start + PAGE_SIZE - (address & (PAGE_SIZE - 1));
    let at = start;
    while (at < end && <i32>load<u8>(at) !== byte) at++;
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
