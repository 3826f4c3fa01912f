// Reads one component from front to back, and never past its end.
import { failWith } from "../core/fault";
import { byteAt, u16At } from "../core/read";
import { isBetween } from "../core/words";
import { COMPONENT_PREFIX, MAX_AID, MIN_AID } from "../format/cap";
import { Fault } from "../format/faults";

export class Cursor {
  static tag: i32 = 0;
  static start: i32 = 0;
  static at: i32 = 0;
  static end: i32 = 0;
}

/** A component is known by the address of its content. */
export function sizeOf(component: i32): i32 {
  return u16At(component - 2);
}

export function openComponent(component: i32): void {
  Cursor.tag = byteAt(component - COMPONENT_PREFIX);
  Cursor.start = component;
  Cursor.at = component;
  Cursor.end = component + sizeOf(component);
}

/** Blames the place that the cursor has reached. */
export function refuse(fault: Fault, found: i32): void {
  failWith(fault, Cursor.tag, found, Cursor.at - Cursor.start);
}

export function requireThat(holds: bool, fault: Fault): void {
  if (!holds) refuse(fault, 0);
}

/** Steps over `size` bytes and returns their address. */
export function take(size: i32): i32 {
  requireThat(isBetween(size, 0, Cursor.end - Cursor.at), Fault.BadComponent);
  Cursor.at += size;
  return Cursor.at - size;
}

export function nextByte(): i32 {
  return byteAt(take(1));
}

export function nextU16(): i32 {
  return u16At(take(2));
}

/** JCVM 4.2. Returns the address of the AID's length. */
export function nextAid(): i32 {
  const length = nextByte();
  requireThat(isBetween(length, MIN_AID, MAX_AID), Fault.BadComponent);
  return take(length) - 1;
}

export function closeComponent(): void {
  requireThat(Cursor.at === Cursor.end, Fault.BadComponent);
}
