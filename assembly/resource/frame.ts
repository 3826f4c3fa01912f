// The live frame: a value for each cell, local and stack slot.
//
// An int is itself. A reference is its length if it is an array or a String, 0 if it is any other object, and negative
// if it is null. What a float, a long or a double holds is never used. A cell is a static field, or a field of `this`,
// whose value the proof follows.
//
//   | cell and its Effect bit, for each cell | cells | locals | stack | polynomials and facts ->

import { failAt } from "../core/fault";
import { isBelow } from "../core/words";
import { Arena } from "../format/abi";
import { Fault } from "../format/faults";
import { fresh } from "./claims";
import { onEffect } from "./oracle";
import { allocate, atomValue, Stack, ZERO } from "./polynomial";
import { requireForm } from "./stated";

export const CELL_SIZE = 8;

export class Frame {
  static cells: i32 = 0;
  static locals: i32 = 0;
  static maxDepth: i32 = 0;
  static depth: i32 = 0;
  static slots: i32 = 0;
  /** A bit for each argument slot that is never written, and so keeps its atom across labels. */
  static frozen: i32 = 0;
  static hasThis: bool = false;
}

/** What is being proved. */
export class Goal {
  static resource: i32 = 0;
  static safety: i32 = 0;
  static effects: i32 = 0;
  static postconditions: i32 = 0;
}

export function openFrame(cells: i32, locals: i32, maxDepth: i32): void {
  Stack.top = Arena.Scratch;
  allocate(cells * CELL_SIZE);
  Frame.slots = allocate((cells + locals + maxDepth) << 2);
  Frame.cells = cells;
  Frame.locals = locals;
  Frame.maxDepth = maxDepth;
  Frame.depth = 0;
}

export function slotAddress(slot: i32): i32 {
  return Frame.slots + (slot << 2);
}

// Type safety keeps real code within its frame. These checks are for a label that points inside an instruction.

export function localAddress(index: i32): i32 {
  requireForm(isBelow(index, Frame.locals));
  return slotAddress(Frame.cells + index);
}

/** Where the top `count` slots of the stack start. */
export function stackAddress(count: i32): i32 {
  requireForm(isBelow(count, Frame.depth + 1));
  return slotAddress(slotsInUse() - count);
}

export function slotsInUse(): i32 {
  return Frame.cells + Frame.locals + Frame.depth;
}

export function isFrozen(local: i32): bool {
  return local < 31 && ((Frame.frozen >> local) & 1) !== 0;
}

export function setLocal(index: i32, value: i32): void {
  requireForm(!isFrozen(index));
  store<i32>(localAddress(index), value);
}

export function push(value: i32): void {
  requireForm(Frame.depth < Frame.maxDepth);
  store<i32>(stackAddress(0), value);
  Frame.depth++;
}

/** Pops `count` slots and returns the lowest. */
export function pop(count: i32): i32 {
  const value = count ? load<i32>(stackAddress(count)) : ZERO;
  Frame.depth -= count;
  return value;
}

export function pushUnused(count: i32): void {
  for (; count > 0; count--) push(ZERO);
}

/** No other object has the receiver's atom: only an array takes its value from an int, and no int has this one. */
export function isThis(value: i32): bool {
  return Frame.hasThis && value === atomValue(1);
}

/** The slot of a cell, or -1. */
export function findCell(cell: i32): i32 {
  let slot = Frame.cells - 1;
  while (slot >= 0 && load<i32>(slot * CELL_SIZE, Arena.Scratch) !== cell) slot--;
  return slot;
}

export function cellEffect(slot: i32): i32 {
  return load<i32>(slot * CELL_SIZE, Arena.Scratch + 4);
}

/** Requires that the contract owns up to these effects, and forgets the cells that they may write. */
export function haveEffects(effects: i32): void {
  if (TRACER) onEffect(effects);
  else if (effects & ~Goal.effects) failAt(Fault.UndeclaredEffect, effects);
  for (let slot = 0; slot < Frame.cells; slot++) if (cellEffect(slot) & effects) store<i32>(slotAddress(slot), fresh());
}
