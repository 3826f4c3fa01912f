// Only in builds with DIRECT, for a device whose trusted storage can be read by the byte, as flash can. Resident code
// and a resident certificate then bypass the page cache, which is left to what comes from the terminal. A region's last
// page still goes through the cache if it is partly padding.
//
// A place says where a byte stands: in the arena or, with IN_STORAGE set, in that storage.
import { Arena, Option } from "../format/abi";
import { CERTIFICATE, PAGE_SIZE, Region } from "../format/regions";
import { residentByte, residentPlace } from "./embedder";
import { isBelow } from "./words";

const IN_STORAGE = 1 << 31;

class Direct {
  static codeSize: i32 = 0;
  static certificateSize: i32 = 0;
  /** A byte's place minus its address. */
  static codeDisplacement: i32 = 0;
  static certificateDisplacement: i32 = 0;
}

function directSize(region: Region, options: i32): i32 {
  return options & (Option.ResidentCode << region) ? load<i32>(region << 2, Arena.Lengths) & -PAGE_SIZE : 0;
}

export function openStorage(options: i32): void {
  Direct.codeSize = directSize(Region.Code, options);
  Direct.certificateSize = directSize(Region.Certificate, options);
  Direct.codeDisplacement = IN_STORAGE + residentPlace(Region.Code);
  Direct.certificateDisplacement = IN_STORAGE + residentPlace(Region.Certificate) - CERTIFICATE;
}

/** The place of a byte in storage, or 0 if it has to come through the cache. */
export function storedAt(address: i32): i32 {
  if (isBelow(address, Direct.codeSize)) return address + Direct.codeDisplacement;
  return isBelow(address - CERTIFICATE, Direct.certificateSize) ? address + Direct.certificateDisplacement : 0;
}

export function isStored(place: i32): bool {
  return DIRECT && place < 0;
}

export function storedByte(place: i32): i32 {
  return residentByte(place - IN_STORAGE);
}

/** The byte at a place that `locate` gave, or further on in its run. */
export function byteIn(place: i32): i32 {
  return isStored(place) ? storedByte(place) : <i32>load<u8>(place);
}
