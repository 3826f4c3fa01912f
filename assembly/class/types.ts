// Verification types and when one may stand for another, JVMS 4.10.1.2. format/types.ts draws the word.

import { byteAt, findByte, sameBytes, u16At } from "../core/read";
import { clearWords, isBetween } from "../core/words";
import { Arena } from "../format/abi";
import { Access, Char, Tag, Word } from "../format/classfile";
import { Trait } from "../format/hints";
import { PLATFORM } from "../format/regions";
import {
  DIMENSION_SHIFT,
  ELEMENT_MASK,
  FORM_MASK,
  Form,
  ONE_DIMENSION,
  OUTSIDE_NAMES,
  PAYLOAD_MASK,
  Type,
} from "../format/types";
import { typeAt } from "./descriptors";
import { entryAt, indexIn, requireTag, wordAt } from "./pool";
import { accessOf, requireClass, superOf, Table, traitsOf } from "./records";
import { Unit } from "./unit";
import { wordText } from "./words";

export const OBJECT = Form.Outside | Word.Object;
export const STRING = Form.Outside | Word.String;
export const THROWABLE = Form.Outside | Word.Throwable;
const CLONEABLE = Form.Outside | Word.Cloneable;
const SERIALIZABLE = Form.Outside | Word.Serializable;

export function dimensionsOf(type: i32): i32 {
  return type >>> DIMENSION_SHIFT;
}

export function isWide(type: i32): bool {
  return isBetween(type, Type.Double, Type.Long);
}

/** A class, an array or null; not an uninitialised object. */
export function isReference(type: i32): bool {
  return (type & ~PAYLOAD_MASK) !== 0 || type === Type.Null;
}

/** The type that a Class entry names. A class that the checker knows by name always gets the same word. */
export function classType(index: i32): i32 {
  const name = indexIn(requireTag(index, Tag.Class), 0);
  const word = wordAt(name);
  if (word >= Word.Object) return Form.Outside | word;
  const text = entryAt(name);
  return byteAt(text + 2) === Char.Bracket ? typeAt(text + 2) : Form.Utf8 | (text - Unit.start);
}

/** The address of the name of a class type, or of an array's element class. */
export function nameAddress(type: i32): i32 {
  const payload = type & PAYLOAD_MASK;
  const form = type & FORM_MASK;
  if (form === Form.Descriptor) return Unit.start + payload;
  if (form === Form.Utf8) return Unit.start + payload + 2;
  return (payload < OUTSIDE_NAMES ? wordText(payload) : Table.names + payload - OUTSIDE_NAMES) + 2;
}

export function nameLength(type: i32): i32 {
  const name = nameAddress(type);
  return (type & FORM_MASK) === Form.Descriptor ? findByte(name, Char.Semicolon) - name : u16At(name - 2);
}

function hasWrittenName(type: i32): bool {
  const element = type & ELEMENT_MASK;
  return element >= Form.Utf8 && !isBetween(element, Form.Outside, Form.Outside + OUTSIDE_NAMES - 1);
}

/** Whether two words are one type: a class's name may be written in several places. */
export function sameType(a: i32, b: i32): bool {
  if (a === b) return true;
  if (dimensionsOf(a ^ b) !== 0 || !hasWrittenName(a) || !hasWrittenName(b)) return false;
  const length = nameLength(a);
  return length === nameLength(b) && sameBytes(nameAddress(a), nameAddress(b), length);
}

export function recordOf(type: i32): i32 {
  return requireClass(nameAddress(type), nameLength(type));
}

/** The mark is believed only of the platform. */
function isMarkedThrowable(record: i32): bool {
  while (record !== 0 && record < PLATFORM) record = superOf(record);
  return record !== 0 && (traitsOf(record) & Trait.Throwable) !== 0;
}

/** Looks up the classes that a JVM would load for this question, and no others. */
function isSubclass(from: i32, to: i32): bool {
  if (sameType(from, to)) return true;
  if (to === THROWABLE && isMarkedThrowable(recordOf(from))) return true;
  const target = recordOf(to);
  // As on a JVM, any object passes for any interface. invokeinterface checks at run time.
  if (accessOf(target) & Access.Interface) return true;
  let record = recordOf(from);
  while (record !== 0 && record !== target) record = superOf(record);
  return record !== 0;
}

// The memo keeps the last pairs of classes that passed `isSubclass`, since each costs pages from afar.
const MEMO_SIZE = Arena.Scratch - Arena.Memo;
const PAIR_SIZE = 8;

class Memo {
  static next: i32 = 0;
}

/** Types are offsets into the unit, so they mean nothing in the next one. */
export function forgetTypes(): void {
  clearWords(Arena.Memo, MEMO_SIZE);
}

function isSubclassRemembered(from: i32, to: i32): bool {
  for (let pair = 0; pair < MEMO_SIZE; pair += PAIR_SIZE) {
    if (load<i32>(pair, Arena.Memo) === from && load<i32>(pair, Arena.Memo + 4) === to) return true;
  }
  if (!isSubclass(from, to)) return false;
  store<i32>(Memo.next, from, Arena.Memo);
  store<i32>(Memo.next, to, Arena.Memo + 4);
  Memo.next = (Memo.next + PAIR_SIZE) & (MEMO_SIZE - 1);
  return true;
}

export function isAssignable(from: i32, to: i32): bool {
  if (from === to || to === Type.Top) return true;
  if (!isReference(from) || !isReference(to)) return false;
  if (from === Type.Null) return true;
  const element = to & ELEMENT_MASK;
  // Arrays of primitives fit only themselves, and only null fits null.
  if (element < Form.Utf8 || dimensionsOf(from) < dimensionsOf(to)) return false;
  from -= to - element;
  if (<u32>from >= <u32>ONE_DIMENSION) return element === OBJECT || element === CLONEABLE || element === SERIALIZABLE;
  return from >= Form.Utf8 && (element === OBJECT || isSubclassRemembered(from, element));
}
