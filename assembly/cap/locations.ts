// The RefLocation component, JCVM 6.12. A linker overwrites the bytes that it lists, so it must list every pool
// index in the Method component and nothing else. Its two lists are read in step with the code.
import { failWith, Where } from "../core/fault";
import { byteAt } from "../core/read";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Cursor, closeComponent, nextU16, openComponent, take } from "./cursor";

/** A distance of this much is continued in the next byte. */
const CONTINUED = 255;
const NO_LOCATION = -1;

/** For one-byte and for two-byte indexes: the rest of the list, and the offset that was listed last. */
class Lists {
  static narrow: i32 = 0;
  static narrowEnd: i32 = 0;
  static narrowOffset: i32 = 0;
  static wide: i32 = 0;
  static wideEnd: i32 = 0;
  static wideOffset: i32 = 0;
}

export function openLocations(): void {
  openComponent(Cap.locations);
  Lists.narrow = take(nextU16());
  Lists.narrowEnd = Cursor.at;
  Lists.wide = take(nextU16());
  Lists.wideEnd = Cursor.at;
  closeComponent();
  Lists.narrowOffset = 0;
  Lists.wideOffset = 0;
}

/** Requires that `expected` comes next in a list, after `offset`. Returns the rest of the list. */
function requireNext(at: i32, end: i32, offset: i32, expected: i32): i32 {
  if (at === end) offset = NO_LOCATION;
  let distance = CONTINUED;
  while (distance === CONTINUED && at < end) {
    distance = byteAt(at++);
    offset += distance;
  }
  const isCutShort = distance === CONTINUED && offset !== NO_LOCATION;
  if (offset !== expected || isCutShort) failWith(Fault.BadReferenceLocation, expected, offset, 0);
  return at;
}

/** The pool index of `size` bytes at this address is the next one in its list. */
export function requireLocation(address: i32, size: i32): void {
  const offset = address - Cap.methods;
  if (size === 1) {
    Lists.narrow = requireNext(Lists.narrow, Lists.narrowEnd, Lists.narrowOffset, offset);
    Lists.narrowOffset = offset;
  } else {
    Lists.wide = requireNext(Lists.wide, Lists.wideEnd, Lists.wideOffset, offset);
    Lists.wideOffset = offset;
  }
}

export function closeLocations(): void {
  Where.member = 0;
  Where.pc = -1;
  requireNext(Lists.narrow, Lists.narrowEnd, Lists.narrowOffset, NO_LOCATION);
  requireNext(Lists.wide, Lists.wideEnd, Lists.wideOffset, NO_LOCATION);
}
