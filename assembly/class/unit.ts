import { fail } from "../core/fault";
import { byteAt, i32At, u16At } from "../core/read";
import { Fault } from "../format/faults";

/** The class being checked. Numbers that locate something are outside addresses. */
export class Unit {
  static record: i32 = 0;
  static traits: i32 = 0;
  static start: i32 = 0;
  static end: i32 = 0;
  static major: i32 = 0;
  static access: i32 = 0;
  /** Where access_flags stands, just after the pool. */
  static header: i32 = 0;
  static type: i32 = 0;
}

/** JVMS 4.1: offsets from `Unit.header`. */
export enum ClassInfo {
  This = 2,
  Super = 4,
  InterfaceCount = 6,
  Interfaces = 8,
}

/** A cursor over the unit that never passes its end. */
export class Input {
  static at: i32 = 0;
}

/** Steps over `size` bytes and returns where they start. */
export function skip(size: i32): i32 {
  if (<u32>size > <u32>(Unit.end - Input.at)) fail(Fault.Truncated);
  Input.at += size;
  return Input.at - size;
}

export function takeByte(): i32 {
  return byteAt(skip(1));
}

export function takeU16(): i32 {
  return u16At(skip(2));
}

export function takeI32(): i32 {
  return i32At(skip(4));
}
