// The attributes of a class, JVMS 4.7.

import { failWith } from "../core/fault";
import { byteAt, i32At, u16At } from "../core/read";
import { Access, Char, Java, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import {
  Attribute,
  badAttribute,
  closeAttribute,
  ON_CLASS,
  ON_COMPONENT,
  openAttribute,
  takeClassIndex,
  takeClassList,
} from "./attributes";
import { checkClassFlags } from "./flags";
import { Bootstrap, checkFieldSignature } from "./load-pool";
import { classNameAt, requireTag, requireTags } from "./pool";
import { Input, takeU16, Unit } from "./unit";

/** JVMS table 4.4-C. */
export const LOADABLE_TAGS =
  (1 << Tag.Integer) |
  (1 << Tag.Float) |
  (1 << Tag.Long) |
  (1 << Tag.Double) |
  (1 << Tag.Class) |
  (1 << Tag.String) |
  (1 << Tag.MethodHandle) |
  (1 << Tag.MethodType) |
  (1 << Tag.Dynamic);
const INNER_ENTRY_SIZE = 8;
/** JVMS table 4.7.6-A, and ACC_SUPER. */
const INNER_FLAGS = 0x763f;
const NEST = (1 << Word.NestHost) | (1 << Word.NestMembers);

export function namesArray(classIndex: i32): bool {
  return byteAt(classNameAt(classIndex) + 2) === Char.Bracket;
}

function takeOptional(tag: Tag): i32 {
  const index = takeU16();
  return index ? requireTag(index, tag) : 0;
}

/** As on HotSpot, the first class that has two entries decides: equal entries are an error, others are not. */
function checkRepeatedInnerClass(first: i32, end: i32): void {
  for (let entry = first; entry < end; entry += INNER_ENTRY_SIZE) {
    const inner = u16At(entry);
    for (let other = entry + INNER_ENTRY_SIZE; other < end; other += INNER_ENTRY_SIZE) {
      if (u16At(other) !== inner) continue;
      const sameFlags = ((u16At(entry + 6) ^ u16At(other + 6)) & INNER_FLAGS) === 0;
      if (sameFlags && i32At(entry + 2) === i32At(other + 2)) badAttribute(Word.InnerClasses);
      return;
    }
  }
}

/** JVMS 4.7.6. */
function checkInnerClasses(): void {
  let left = takeU16();
  const first = Input.at;
  // Compilers mostly list entries in one order or its reverse, and then none can repeat.
  let lowest = 1 << 16;
  let highest = 0;
  let mayRepeat = false;
  for (; left > 0; left--) {
    const inner = takeClassIndex();
    const outer = takeOptional(Tag.Class);
    if (outer === inner || (outer !== 0 && namesArray(outer))) badAttribute(Word.InnerClasses);
    takeOptional(Tag.Utf8);
    checkClassFlags(takeU16());
    if (inner >= lowest && inner <= highest) mayRepeat = true;
    lowest = min(lowest, inner);
    highest = max(highest, inner);
  }
  if (mayRepeat && Unit.major >= Java.V5) checkRepeatedInnerClass(first, Input.at);
}

/** JVMS 4.7.23. */
function checkBootstrapMethods(): void {
  const count = takeU16();
  if (count < Bootstrap.needed) badAttribute(Word.BootstrapMethods);
  for (let left = count; left > 0; left--) {
    requireTag(takeU16(), Tag.MethodHandle);
    for (let operands = takeU16(); operands > 0; operands--) requireTags(takeU16(), LOADABLE_TAGS);
  }
}

/** JVMS 4.7.30. */
function checkRecordComponents(): void {
  for (let left = takeU16(); left > 0; left--) {
    checkFieldSignature(takeU16(), takeU16());
    let seen = 0;
    for (let attributes = takeU16(); attributes > 0; attributes--) {
      seen = openAttribute(ON_COMPONENT, seen);
      closeAttribute(Attribute.word, Attribute.end);
    }
  }
}

/** Returns the offset of the PermittedSubclasses list, or 0. */
export function checkClassAttributes(): i32 {
  let permitted = 0;
  let seen = 0;
  for (let left = takeU16(); left > 0; left--) {
    seen = openAttribute(ON_CLASS, seen);
    const word = Attribute.word;
    const end = Attribute.end;
    if (word === Word.InnerClasses) checkInnerClasses();
    if (word === Word.BootstrapMethods) checkBootstrapMethods();
    if (word === Word.Record) checkRecordComponents();
    if (word === Word.NestHost || word === Word.EnclosingMethod) takeClassIndex();
    if (word === Word.EnclosingMethod) takeOptional(Tag.NameAndType);
    if (word === Word.PermittedSubclasses) {
      if (Unit.access & Access.Final) badAttribute(word);
      permitted = Input.at - Unit.start;
      takeClassList();
    }
    if ((seen & NEST) === NEST) badAttribute(word);
    closeAttribute(word, end);
  }
  if (Bootstrap.needed > 0 && (seen & (1 << Word.BootstrapMethods)) === 0) {
    failWith(Fault.MissingAttribute, Word.BootstrapMethods, 0, 0);
  }
  return permitted;
}
