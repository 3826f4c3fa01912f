// The page cache, through which bytes from outside are read. It is a power of two of sets, each a small LRU
// directory followed by its pages. A 2 KiB arena has one set.
import { Arena, Option } from "../format/abi";
import { Fault } from "../format/faults";
import {
  CHEAP_PAGES,
  CONSTANTS,
  OFFSET_MASK,
  PAGE_BITS,
  PAGE_SHIFT,
  PAGE_SIZE,
  REGION_SHIFT,
  Region,
} from "../format/regions";
import { CONSTANTS_SIZE, constantWord } from "../generated/vocabulary";
import { readResident } from "./embedder";
import { failAt, failWith } from "./fault";
import { ENTRY_SIZE, findEntry, keyOf, moveEntries, promote, recycle, slotOf } from "./lru";
import { fetchPage, forgetNodes, NODE_COST, Nodes } from "./merkle";
import { onPage, onPagesLaidOut } from "./rehearsal";
import { clearWords, isBelow } from "./words";

const PAGE_COST = ENTRY_SIZE + PAGE_SIZE;
/** Comparing two strings needs two pages at once; a third keeps the hints near. */
const MIN_PAGES = 3;
const ALL_RESIDENT = Option.ResidentCode | Option.ResidentCertificate | Option.ResidentPlatform;
const MIN_WAYS_TO_SPLIT = 16;
/** Shifts the region into the low bits of a page number, so that regions start in different sets. */
const REGION_SPREAD = 19;
const MAX_NODES = 64;
/** Past this lie no bytes, only the key of an empty directory entry. */
const LAST_PAGE = (CONSTANTS + CONSTANTS_SIZE) >> PAGE_SHIFT;

export class Memory {
  static ram: i32 = 0;
  static options: i32 = 0;
  /** Bytes of scratch, after which the page cache starts. */
  static scratch: i32 = 0;
}

class Cache {
  static setMask: i32 = 0;
  static ways: i32 = 0;
  static setSize: i32 = 0;
  static start: i32 = 0;
  /** The page last used, and its arena address minus its outside address. */
  static page: i32 = -1;
  static displacement: i32 = 0;
  static otherPage: i32 = -1;
  static otherDisplacement: i32 = 0;
  /** A bit for each region that the terminal serves. */
  static pagedRegions: i32 = 0;
  /** The page to evict for the next one from the terminal, counted from the least recently used. */
  static advice: i32 = 0;
}

/** About a sixth of a 2 KiB arena goes to the node cache. */
function nodeBytes(ram: i32): i32 {
  return min((ram >> 2) - 160, MAX_NODES * NODE_COST);
}

/** The most scratch that an arena of `ram` bytes can give. It never falls as `ram` grows. */
export function scratchLimit(ram: i32): i32 {
  return ((ram & ~3) - Arena.Scratch - nodeBytes(ram) - MIN_PAGES * PAGE_COST) & ~3;
}

function setNumber(page: i32): i32 {
  return (page + (page >> REGION_SPREAD)) & Cache.setMask;
}

function setOf(page: i32): i32 {
  return Cache.start + inline.always(setNumber(page)) * Cache.setSize;
}

/** Slots count down from the end of their set, so that a set can change its size at the front. */
function slotAddress(set: i32, slot: i32): i32 {
  return set + Cache.setSize - PAGE_SIZE - (slot << PAGE_SHIFT);
}

/** `turnTo` does not tell the directory when it goes back, so the page in use may be second there. */
function settleOrder(): void {
  const set = inline.always(setOf(Cache.page));
  if (inline.always(keyOf(set + ENTRY_SIZE)) === Cache.page) promote(set, set + ENTRY_SIZE);
}

/** Lays the page cache out after at least `scratch` bytes. One set keeps the pages that it still has room for. */
function layOutPages(scratch: i32): void {
  let pages = (Nodes.start - Arena.Scratch - scratch) / PAGE_COST;
  let sets = 1;
  for (; pages >= MIN_WAYS_TO_SPLIT; pages >>= 1) sets <<= 1;
  const old = Cache.start;
  const oldWays = (sets - 1) | Cache.setMask ? 0 : Cache.ways;
  if (oldWays) settleOrder();
  if (REHEARSAL) onPagesLaidOut(sets, pages, oldWays);
  Cache.ways = pages;
  Cache.setMask = sets - 1;
  Cache.setSize = pages * PAGE_COST;
  Cache.start = Nodes.start - sets * Cache.setSize;
  Cache.page = -1;
  Cache.otherPage = -1;
  Cache.advice = 0;
  Memory.scratch = Cache.start - Arena.Scratch;
  for (let set = Cache.start; set < Nodes.start; set += Cache.setSize) moveEntries(set, pages, old, oldWays);
}

/** Empties the page cache. Scratch keeps what it holds. */
export function forgetPages(): void {
  Cache.ways = 0;
  layOutPages(Memory.scratch);
}

function usualScratch(): i32 {
  return Memory.ram >> 5;
}

/** Divides the arena, with nothing cached. */
export function resetCaches(): void {
  if (IN_PLACE) {
    Memory.scratch = scratchLimit(Memory.ram);
    return;
  }
  Nodes.end = Memory.ram & ~3;
  Nodes.start = Nodes.end - (nodeBytes(Memory.ram) / NODE_COST) * NODE_COST;
  Cache.pagedRegions = ~Memory.options & ALL_RESIDENT;
  forgetNodes();
  Memory.scratch = usualScratch();
  forgetPages();
}

/** Makes the first `size` bytes of scratch usable, keeping what they hold. */
export function reserveScratch(size: i32): void {
  if (size <= Memory.scratch) return;
  if (size > scratchLimit(Memory.ram)) {
    let needed = Memory.ram;
    while (size > scratchLimit(needed)) needed += PAGE_SIZE;
    failWith(Fault.OutOfRam, needed, Memory.ram, 0);
  }
  layOutPages(size);
}

/** Gives back to the page cache what a wide method took. */
export function releaseScratch(): void {
  if (IN_PLACE) return;
  if (Memory.scratch - usualScratch() >= PAGE_COST * (Cache.setMask + 1)) layOutPages(usualScratch());
}

export function regionLength(region: i32): i32 {
  return load<i32>(region << 2, Arena.Lengths);
}

function fillPage(address: i32, destination: i32): void {
  const region = address >>> REGION_SHIFT;
  const offset = address & OFFSET_MASK;
  if (region === Region.Private) {
    if (WORDLESS) failAt(Fault.BadHint, address);
    else for (let at = 0; at < PAGE_SIZE; at += 4) store<i32>(destination + at, constantWord((offset + at) >> 2));
    return;
  }
  if (offset >= regionLength(region)) failAt(Fault.BadHint, address);
  const size = min(regionLength(region) - offset, PAGE_SIZE);
  if (size < PAGE_SIZE) clearWords(destination, PAGE_SIZE);
  if (Memory.options & (Option.ResidentCode << region)) readResident(region, offset, size, destination);
  else Cache.advice = fetchPage(address >> PAGE_SHIFT, size, destination);
}

function isPaged(page: i32): bool {
  return ((Cache.pagedRegions >> (page >> PAGE_BITS)) & 1) !== 0;
}

/** The position in a set of the page that makes way for `page`. Never the first: it may still be being read. */
function victimFor(page: i32, set: i32): i32 {
  const last = Cache.ways - 1;
  if (isPaged(page)) return isBelow(Cache.advice, last) ? last - Cache.advice : last;
  // A page that is cheap to read again replaces another such, and leaves those from the terminal alone.
  for (let position = last; position >= CHEAP_PAGES - 1; position--) {
    if (!isPaged(keyOf(set + position * ENTRY_SIZE))) return position;
  }
  return last;
}

/** Brings a page to the front of its set, from further back or from outside. */
function bringToFront(page: i32, set: i32): void {
  const entry = inline.always(findEntry(set, Cache.ways, page));
  if (entry) inline.always(promote(set, entry));
  else fillPage(page << PAGE_SHIFT, slotAddress(set, recycle(set, victimFor(page, set), page)));
}

/** Returns the page's displacement. */
function lookUp(page: i32): i32 {
  if (page > LAST_PAGE) failAt(Fault.BadHint, page << PAGE_SHIFT);
  settleOrder();
  const set = inline.always(setOf(page));
  if (inline.always(keyOf(set)) !== page) bringToFront(page, set);
  return slotAddress(set, slotOf(set)) - (page << PAGE_SHIFT);
}

/** Reads mostly go back and forth between the code and its hints, so the page before the last is kept at hand too. */
function turnTo(page: i32): void {
  if (REHEARSAL) onPage(page, setNumber(page));
  const displacement = page === Cache.otherPage ? Cache.otherDisplacement : lookUp(page);
  Cache.otherPage = Cache.page;
  Cache.otherDisplacement = Cache.displacement;
  Cache.page = page;
  Cache.displacement = displacement;
}

/** Where a byte from outside stands in the arena. The place stays good while one other page is read. */
export function cachedAt(address: i32): i32 {
  if (address >>> PAGE_SHIFT !== Cache.page) turnTo(address >>> PAGE_SHIFT);
  return address + Cache.displacement;
}
