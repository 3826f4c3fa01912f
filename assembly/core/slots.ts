// Storage for the one live frame: a word for each local and each stack slot, at the start of scratch.
// The stack follows the locals. In a frame too wide for the arena the two alternate instead, so that the low
// slots of both, which code uses most, stay in the arena while the rest are swapped.
import { Arena, Option } from "../format/abi";
import { spend } from "./fault";
import { Memory, reserveScratch, scratchLimit } from "./pages";
import { loadSwapped, openSwap, SWAP_COST, storeSwapped } from "./swap";

export const SLOT_SIZE = 4;

export class Slots {
  /** Bytes of scratch that the frame takes. */
  static size: i32 = 0;
  /** Offsets from here on are swapped. */
  static inArena: i32 = 0;
  static stackStart: i32 = 0;
  static stride: i32 = 0;
}

/** Makes room for a frame. The slots start with any content. */
export function openSlots(locals: i32, stack: i32): void {
  const limit = scratchLimit(Memory.ram);
  Slots.size = (locals + stack) * SLOT_SIZE;
  Slots.inArena = Slots.size;
  Slots.stackStart = locals * SLOT_SIZE;
  Slots.stride = SLOT_SIZE;
  if (Slots.size <= limit || (Memory.options & Option.Swap) === 0) {
    reserveScratch(Slots.size);
    return;
  }
  reserveScratch(limit);
  Slots.size = limit;
  Slots.inArena = limit - SWAP_COST;
  Slots.stackStart = SLOT_SIZE;
  Slots.stride = 2 * SLOT_SIZE;
  openSwap(Arena.Scratch + Slots.inArena, max(locals, stack) * Slots.stride - Slots.inArena);
}

export function localSlot(index: i32): i32 {
  return index * Slots.stride;
}

export function stackSlot(index: i32): i32 {
  return Slots.stackStart + index * Slots.stride;
}

export function getSlot(offset: i32): i32 {
  inline.always(spend(1));
  return offset < Slots.inArena ? load<i32>(offset, Arena.Scratch) : loadSwapped(offset - Slots.inArena);
}

export function setSlot(offset: i32, value: i32): void {
  inline.always(spend(1));
  if (offset < Slots.inArena) store<i32>(offset, value, Arena.Scratch);
  else storeSwapped(offset - Slots.inArena, value);
}
