// Reads types out of descriptors that are known to be well formed, JVMS 4.3.

import { byteAt, findByte } from "../core/read";
import { isBetween } from "../core/words";
import { Char, Word } from "../format/classfile";
import { Kind } from "../format/hints";
import { Form, ONE_DIMENSION, Type } from "../format/types";
import { entryAt, kindAt } from "./pool";
import { primitiveType } from "./strings";
import { Unit } from "./unit";
import { wordSpelled } from "./words";

export class Descriptor {
  /** The address after the type last read. */
  static at: i32 = 0;
}

/** The type of a value in a slot: Int for the small integers. */
export function slotType(type: i32): i32 {
  return isBetween(type, Type.Boolean, Type.Short) ? Type.Int : type;
}

/** Slots taken by a value of this type. */
export function widthOf(type: i32): i32 {
  return isBetween(type, Type.Double, Type.Long) ? 2 : 1;
}

/** The field type or `V` at an address. */
export function typeAt(address: i32): i32 {
  let type = 0;
  let letter = byteAt(address++);
  for (; letter === Char.Bracket; letter = byteAt(address++)) type += ONE_DIMENSION;
  if (letter === Char.L) {
    const end = findByte(address, Char.Semicolon);
    const word = wordSpelled(address, end - address);
    type |= word >= Word.Object ? Form.Outside | word : Form.Descriptor | (address - Unit.start);
    address = end + 1;
  } else {
    type |= letter === Char.V ? Type.Void : primitiveType(letter);
  }
  Descriptor.at = address;
  return slotType(type);
}

export function fieldType(index: i32): i32 {
  return typeAt(entryAt(index) + 2);
}

export function openParameters(index: i32): void {
  Descriptor.at = entryAt(index) + 3;
}

/** The next parameter's type, or Top after the last. */
export function nextParameter(): i32 {
  return byteAt(Descriptor.at) === Char.Close ? Type.Top : typeAt(Descriptor.at);
}

/** The return type, once the parameters are used up. */
export function resultType(): i32 {
  return typeAt(Descriptor.at + 1);
}

export function argumentSlots(index: i32): i32 {
  let slots = kindAt(index) & Kind.ManySlots;
  if (slots < Kind.ManySlots) return slots;
  slots = 0;
  openParameters(index);
  for (let type = nextParameter(); type !== Type.Top; type = nextParameter()) slots += widthOf(type);
  return slots;
}
