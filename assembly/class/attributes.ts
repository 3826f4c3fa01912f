// What all attribute tables have in common, JVMS 4.7. A set of attributes is a bit for each Word.
// Like a JVM, the checker passes over an attribute that is unknown, too new for the class, or out of place.

import { failWith } from "../core/fault";
import { isBelow } from "../core/words";
import { Java, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { requireTag, requireUtf8, wordAt } from "./pool";
import { Input, skip, takeI32, takeU16, Unit } from "./unit";

const ANNOTATIONS =
  (1 << Word.RuntimeVisibleAnnotations) |
  (1 << Word.RuntimeInvisibleAnnotations) |
  (1 << Word.RuntimeVisibleTypeAnnotations) |
  (1 << Word.RuntimeInvisibleTypeAnnotations);
const MARKERS = (1 << Word.Synthetic) | (1 << Word.Deprecated);
const DEBUG_TABLES = (1 << Word.LineNumberTable) | (1 << Word.LocalVariableTable) | (1 << Word.LocalVariableTypeTable);
const METHOD_ANNOTATIONS =
  (1 << Word.RuntimeVisibleParameterAnnotations) |
  (1 << Word.RuntimeInvisibleParameterAnnotations) |
  (1 << Word.AnnotationDefault);
/** Attributes whose content JVMS 4.8 does not check. */
const OPAQUE = ANNOTATIONS | METHOD_ANNOTATIONS | (1 << Word.SourceDebugExtension) | (1 << Word.StackMapTable);

export const ON_COMPONENT = ANNOTATIONS | (1 << Word.Signature);
export const ON_FIELD = ON_COMPONENT | MARKERS;
export const ON_METHOD =
  ON_FIELD | METHOD_ANNOTATIONS | (1 << Word.Code) | (1 << Word.Exceptions) | (1 << Word.MethodParameters);
export const ON_CODE = DEBUG_TABLES | (1 << Word.StackMapTable);
export const ON_CLASS =
  ON_FIELD |
  (1 << Word.SourceFile) |
  (1 << Word.SourceDebugExtension) |
  (1 << Word.InnerClasses) |
  (1 << Word.EnclosingMethod) |
  (1 << Word.BootstrapMethods) |
  (1 << Word.NestHost) |
  (1 << Word.NestMembers) |
  (1 << Word.Record) |
  (1 << Word.PermittedSubclasses);

/** The attribute last opened. */
export class Attribute {
  static word: Word = 0;
  static end: i32 = 0;
}

/** JVMS table 4.7-B: the first Word that is too new for the unit. */
function firstTooNew(): Word {
  if (Unit.major >= Java.V17) return Word.Init;
  if (Unit.major >= Java.V16) return Word.PermittedSubclasses;
  if (Unit.major >= Java.V11) return Word.Record;
  if (Unit.major >= Java.V7) return Word.NestHost;
  if (Unit.major >= Java.V6) return Word.BootstrapMethods;
  return Unit.major >= Java.V5 ? Word.StackMapTable : Word.Signature;
}

export function badAttribute(word: Word): void {
  failWith(Fault.BadAttribute, word, 0, 0);
}

export function takeClassIndex(): i32 {
  return requireTag(takeU16(), Tag.Class);
}

export function takeClassList(): void {
  for (let left = takeU16(); left > 0; left--) takeClassIndex();
}

/**
 * Reads an attribute's header, and the whole of a simple one. The caller reads the rest and calls `closeAttribute`.
 * Returns `seen` with this attribute added.
 */
export function openAttribute(allowed: i32, seen: i32): i32 {
  const name = takeU16();
  requireUtf8(name);
  const body = skip(takeI32());
  const word = wordAt(name);
  Attribute.end = Input.at;
  Attribute.word = Word.None;
  if (!isBelow(word, firstTooNew()) || ((allowed >> word) & 1) === 0) return seen;

  const bit = 1 << word;
  if (seen & bit & ~(MARKERS | DEBUG_TABLES)) failWith(Fault.DuplicateAttribute, word, 0, 0);
  Attribute.word = word;
  if ((bit & OPAQUE) === 0) Input.at = body;
  if (word === Word.Signature || word === Word.SourceFile) requireUtf8(takeU16());
  if (word === Word.Exceptions || word === Word.NestMembers) takeClassList();
  return seen | bit;
}

export function closeAttribute(word: Word, end: i32): void {
  if (Input.at !== end) badAttribute(word);
}

/** Steps over an attribute table that is known to be well formed. */
export function skipAttributes(): void {
  for (let left = takeU16(); left > 0; left--) {
    skip(2);
    skip(takeI32());
  }
}
