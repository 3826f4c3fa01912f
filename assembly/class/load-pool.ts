// One pass over a constant pool: JVMS 4.4, and that every pool hint is true.

import { fail, failAt } from "../core/fault";
import { byteAt, i32At, u16At } from "../core/read";
import { digestCodeUpTo } from "../core/session";
import { isBetween } from "../core/words";
import { Java, MAX_POOL_END, Reference, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Kind, POOL_GROUP, Shape } from "../format/hints";
import {
  entrySize,
  groupOf,
  groupStart,
  kindAt,
  Named,
  Pool,
  readNamed,
  requireMethodDescriptor,
  requireShape,
  requireTag,
  requireTags,
  requireUtf8,
  wordAt,
} from "./pool";
import { classify } from "./strings";
import { Input, skip, takeByte, takeU16, Unit } from "./unit";

export class Bootstrap {
  /** How many bootstrap methods the pool refers to. */
  static needed: i32 = 0;
}

/** JVMS 2.9 and 4.6. Returns the descriptor's kind. */
export function checkMethodSignature(name: i32, descriptor: i32): i32 {
  requireShape(name, Shape.MethodName);
  const kind = requireMethodDescriptor(descriptor);
  const word = wordAt(name);
  if (isBetween(word, Word.Init, Word.Clinit) && (kind & Kind.ReturnsVoid) === 0)
    failAt(Fault.BadDescriptor, descriptor);
  if (word === Word.Clinit && Unit.major >= Java.V7 && kind & Kind.ManySlots) failAt(Fault.BadDescriptor, descriptor);
  return kind;
}

export function checkFieldSignature(name: i32, descriptor: i32): void {
  requireShape(name, Shape.FieldName);
  requireShape(descriptor, Shape.FieldDescriptor);
}

/** JVMS 4.4.8. */
function checkMethodHandle(reference: Reference, target: i32): void {
  let tags = 0;
  if (isBetween(reference, Reference.GetField, Reference.InvokeVirtual - 1)) tags = 1 << Tag.Fieldref;
  if (isBetween(reference, Reference.InvokeVirtual, Reference.NewInvokeSpecial)) tags = 1 << Tag.Methodref;
  const isDirect = isBetween(reference, Reference.InvokeStatic, Reference.InvokeSpecial);
  if (reference === Reference.InvokeInterface || (isDirect && Unit.major >= Java.V8)) {
    tags |= 1 << Tag.InterfaceMethodref;
  }
  requireTags(target, tags);
  if (!isBetween(reference, Reference.InvokeVirtual, Reference.NewInvokeSpecial)) return;
  readNamed(target);
  if ((wordAt(Named.name) === Word.Init) !== (reference === Reference.NewInvokeSpecial)) {
    failAt(Fault.BadName, Named.name);
  }
}

/** JVMS 4.4.2 and 4.4.10. */
function checkNamed(index: i32, tag: Tag): void {
  readNamed(index);
  if (tag >= Tag.Dynamic) Bootstrap.needed = max(Bootstrap.needed, Named.owner + 1);
  else requireTag(Named.owner, Tag.Class);
  if (tag === Tag.Fieldref || tag === Tag.Dynamic) requireShape(Named.descriptor, Shape.FieldDescriptor);
  else requireMethodDescriptor(Named.descriptor);
  if (tag === Tag.Methodref && wordAt(Named.name) === Word.Clinit) failAt(Fault.BadName, Named.name);
}

function checkReferences(index: i32, tag: Tag, entry: i32): void {
  if (tag < Tag.Class) return;
  const first = u16At(entry);
  if (tag === Tag.Class) requireShape(first, Shape.ClassName);
  else if (tag === Tag.String) requireUtf8(first);
  else if (tag === Tag.MethodType) requireMethodDescriptor(first);
  else if (tag === Tag.MethodHandle) checkMethodHandle(byteAt(entry), u16At(entry + 1));
  else if (tag !== Tag.NameAndType) checkNamed(index, tag);
  else if (kindAt(u16At(entry + 2)) >= Kind.MethodDescriptor) checkMethodSignature(first, u16At(entry + 2));
  else checkFieldSignature(first, u16At(entry + 2));
}

/**
 * Walks from the first entry to the pool's end. References are judged by hints that the walk may not have reached
 * yet; they are all true by the time it ends.
 */
export function loadPool(withReferences: bool): void {
  Bootstrap.needed = 0;
  let isUnusable = true;
  let hintedKinds = 0;
  for (let index = 0; ; index++) {
    if ((index & (POOL_GROUP - 1)) === 0) {
      if (groupStart(groupOf(index)) !== Input.at) failAt(Fault.BadHint, index);
      hintedKinds = i32At(groupOf(index));
      digestCodeUpTo(Input.at);
    }
    if (index === Pool.count) break;
    let kind: i32 = Tag.Unusable;
    if (!isUnusable) kind = takeByte();
    const entry = Input.at;
    if (kind === Tag.Utf8) {
      const length = takeU16();
      kind = classify(skip(length), length);
    } else if (!isUnusable) {
      const since = kind === Tag.Dynamic ? Java.V11 : kind >= Tag.MethodHandle ? Java.V7 : Java.V1;
      if (entrySize(kind) === 0 || Unit.major < since) failAt(Fault.BadPoolTag, index);
      skip(entrySize(kind) - 1);
    }
    if (Input.at - Unit.start > MAX_POOL_END) fail(Fault.ClassTooLarge);
    if (hintedKinds >>> 24 !== kind) failAt(Fault.BadHint, index);
    hintedKinds <<= 8;
    if (withReferences && kind < Kind.Text) checkReferences(index, kind, entry);
    isUnusable = isBetween(kind, Tag.Long, Tag.Double);
  }
  if (isUnusable) failAt(Fault.BadPoolTag, Pool.count);
}
