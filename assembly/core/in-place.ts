// Only in builds with IN_PLACE, for a host with memory to spare. Every region is resident and stands whole in linear
// memory, after the arena, so there is no page cache. An address gives the byte, or the fault, that it gives through
// the cache: a region is padded with zeros to whole pages, and nothing lies past those.
import { Arena, InPlace } from "../format/abi";
import { Fault } from "../format/faults";
import { PAGE_SIZE, REGION_SHIFT, Region } from "../format/regions";
import { CONSTANTS_SIZE, constantWord } from "../generated/vocabulary";
import { readResident } from "./embedder";
import { Fuel, failAt, spend } from "./fault";
import { clearWords } from "./words";

/** The map has an entry for each value of an address's top three bits. */
const MAP_ENTRIES = 8;
enum MapField {
  /** The first address past the region. */
  End = 0,
  /** A byte's place in memory minus its address. */
  Displacement = 4,
  Size = 8,
}

/** Enters a region in the map, pads it, and returns the place after it. */
export function mapRegion(region: i32, length: i32, place: i32): i32 {
  const size = (length + PAGE_SIZE - 1) & -PAGE_SIZE;
  const start = region << REGION_SHIFT;
  store<i32>(region * MapField.Size, start + size, InPlace.Map + MapField.End);
  store<i32>(region * MapField.Size, place - start, InPlace.Map + MapField.Displacement);
  if (size > 0) clearWords(place + size - PAGE_SIZE, PAGE_SIZE);
  return place + size;
}

/** Starts the map, with the constants as its only region. */
export function placeConstants(): void {
  if (CONSTANTS_SIZE > InPlace.Regions - InPlace.Constants) ERROR("the constants have outgrown their place");
  for (let region = 0; region < MAP_ENTRIES; region++) mapRegion(region, 0, 0);
  mapRegion(Region.Private, CONSTANTS_SIZE, InPlace.Constants);
  for (let at = 0; at < CONSTANTS_SIZE; at += 4) store<i32>(at, constantWord(at >> 2), InPlace.Constants);
}

export function placeRegions(): void {
  placeConstants();
  let place: i32 = InPlace.Regions;
  for (let region: i32 = Region.Code; region <= Region.Platform; region++) {
    const length = load<i32>(region << 2, Arena.Lengths);
    const next = mapRegion(region, length, place);
    readResident(region, 0, length, place);
    place = next;
  }
}

function entryOf(address: i32): i32 {
  return (address >>> REGION_SHIFT) * MapField.Size;
}

/** How many bytes its region has from `address` on; negative past its end. */
export function bytesLeft(address: i32): i32 {
  return load<i32>(entryOf(address), InPlace.Map + MapField.End) - address;
}

/** As `placeOf`, for a number, and spends the fuel for reading it. This is the hottest path, so it has one test. */
export function placeOfNumber(address: i32, size: i32): i32 {
  if ((--Fuel.left | (bytesLeft(address) - size)) < 0) {
    refuseRead(address);
    unreachable();
  }
  return address + load<i32>(entryOf(address), InPlace.Map + MapField.Displacement);
}

function refuseRead(address: i32): void {
  spend(0);
  failAt(Fault.BadHint, address);
}

/** Where `size` bytes from `address` on stand in memory. */
export function placeOf(address: i32, size: i32): i32 {
  if (bytesLeft(address) < size) failAt(Fault.BadHint, address);
  return address + load<i32>(entryOf(address), InPlace.Map + MapField.Displacement);
}
