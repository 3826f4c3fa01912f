// Reads a StackMapTable (JVMS 4.7.4), one frame after another, into the work area: a word for each local, then for each
// stack slot. A word is a type, or names a Class entry.
import { nextParameter, openParameters } from "../class/descriptors";
import { methodAccess } from "../class/load-members";
import { Method, methodName } from "../class/method";
import { isWide, OBJECT } from "../class/types";
import { ClassInfo, Unit } from "../class/unit";
import { byteAt, u16At } from "../core/read";
import { isBetween } from "../core/words";
import { Access, FrameItem, FrameTag, MemberInfo, Word } from "../format/classfile";
import { HIGH_HALF, PC_SHIFT, Type } from "../format/types";
import { Output } from "./output";

/** A slot for a Class entry is its index with this added: the form is Basic, and no pc reaches so high. */
export const POOL_SLOT = 1 << 21;

/** The frame last read. */
export class Declared {
  static pc: i32 = 0;
  static locals: i32 = 0;
  /** Of the locals and the stack together. */
  static slots: i32 = 0;
  static isMalformed: bool = false;
}

class Table {
  static at: i32 = 0;
  static end: i32 = 0;
}

export function slotAt(index: i32): i32 {
  return load<i32>(Output.work + (index << 2));
}

function append(slot: i32): void {
  store<i32>(Output.work + (Declared.slots++ << 2), slot);
  if (isWide(slot)) store<i32>(Output.work + (Declared.slots++ << 2), slot + HIGH_HALF);
}

/** A number of one or two bytes; 0 past the end of the table. */
function take(size: i32): i32 {
  Table.at += size;
  if (Table.at <= Table.end) return size === 1 ? byteAt(Table.at - 1) : u16At(Table.at - 2);
  Declared.isMalformed = true;
  return 0;
}

/** Starts with the locals that the first frame is a change to, and returns the number of frames. */
export function openTable(start: i32, end: i32): i32 {
  Declared.pc = -1;
  Declared.slots = 0;
  Declared.isMalformed = false;
  if ((methodAccess(Method.member) & Access.Static) === 0) {
    const isConstructor = methodName() === Word.Init && Unit.type !== OBJECT;
    append(isConstructor ? Type.UninitializedThis : POOL_SLOT + u16At(Unit.header + ClassInfo.This));
  }
  openParameters(u16At(Method.member + MemberInfo.Descriptor));
  for (let type = nextParameter(); type !== Type.Top; type = nextParameter()) append(type);
  Declared.locals = Declared.slots;
  Table.at = start;
  Table.end = end;
  return take(2);
}

export function isTableUsedUp(): bool {
  return Table.at === Table.end;
}

function appendItems(count: i32): void {
  for (; count > 0 && !Declared.isMalformed; count--) {
    const item = take(1);
    if (item > FrameItem.Uninitialized) Declared.isMalformed = true;
    else if (item === FrameItem.Uninitialized) append(Type.Uninitialized | (take(2) << PC_SHIFT));
    else append(item === FrameItem.Object ? POOL_SLOT + take(2) : item);
  }
}

function chop(count: i32): void {
  for (; count > 0 && Declared.slots > 0; count--) {
    Declared.slots -= isBetween(slotAt(Declared.slots - 1), Type.DoubleHigh, Type.LongHigh) ? 2 : 1;
  }
  if (count > 0) Declared.isMalformed = true;
}

export function readFrame(): void {
  const tag = take(1);
  if (isBetween(tag, FrameTag.Reserved, FrameTag.SameWithStackExtended - 1)) Declared.isMalformed = true;
  Declared.pc += 1 + (tag < FrameTag.Reserved ? tag & (FrameTag.SameWithStack - 1) : take(2));
  Declared.slots = tag === FrameTag.Full ? 0 : Declared.locals;
  if (tag > FrameTag.SameExtended) appendItems(tag === FrameTag.Full ? take(2) : tag - FrameTag.SameExtended);
  else if (tag > FrameTag.SameWithStackExtended) chop(FrameTag.SameExtended - tag);
  Declared.locals = Declared.slots;
  if (tag === FrameTag.Full) appendItems(take(2));
  else if (isBetween(tag, FrameTag.SameWithStack, FrameTag.SameWithStackExtended)) appendItems(1);
}
