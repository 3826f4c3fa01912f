// The attributes of a Code attribute, JVMS 4.7.12 to 4.7.14. They cannot make code unsafe, but a JVM refuses a
// class whose tables are wrong, and so must a checker that gives its verdict.

import { fail } from "../core/fault";
import { i32At, u16At } from "../core/read";
import { Java, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Shape } from "../format/hints";
import { Attribute, closeAttribute, ON_CODE, openAttribute } from "./attributes";
import { requireRange } from "./boundaries";
import { Method } from "./method";
import { requireShape, requireUtf8, wordAt } from "./pool";
import { shapeOf } from "./strings";
import { Input, skip, takeU16, Unit } from "./unit";

enum Variable {
  Start = 0,
  Length = 2,
  Name = 4,
  Descriptor = 6,
  Slot = 8,
  Size = 10,
}

class Variables {
  /** Whether any LocalVariableTable has an entry. */
  static exist: bool = false;
  /** The greatest (end, start, slot) so far. Compilers mostly write entries in this order, so none can repeat. */
  static highest: i64 = 0;
}

/** The first entry, in any table of this kind, for the same variable as `variable`; or 0. */
function findVariable(word: Word, variable: i32): i32 {
  const range = i32At(variable);
  const name = u16At(variable + Variable.Name);
  const slot = u16At(variable + Variable.Slot);
  for (let attribute = Method.attributes + 2; attribute < Method.end; ) {
    const end = attribute + 6 + i32At(attribute + 2);
    if (wordAt(u16At(attribute)) === word) {
      for (let entry = attribute + 8; entry < end; entry += Variable.Size) {
        if (i32At(entry) !== range || u16At(entry + Variable.Name) !== name) continue;
        if (u16At(entry + Variable.Slot) === slot) return entry;
      }
    }
    attribute = end;
  }
  return 0;
}

function checkVariable(word: Word, entry: i32): void {
  const start = u16At(entry + Variable.Start);
  const end = start + u16At(entry + Variable.Length);
  const descriptor = u16At(entry + Variable.Descriptor);
  const slot = u16At(entry + Variable.Slot);
  let last = slot;
  requireShape(u16At(entry + Variable.Name), Shape.FieldName);
  if (start >= Method.length || end > Method.length) fail(Fault.BadDebugTable);
  if (word === Word.LocalVariableTypeTable) {
    requireUtf8(descriptor);
    if (
      Variables.exist &&
      (findVariable(Word.LocalVariableTable, entry) === 0 || findVariable(word, entry) !== entry)
    ) {
      fail(Fault.BadDebugTable);
    }
  } else {
    if (shapeOf(requireShape(descriptor, Shape.FieldDescriptor)) & Shape.Wide) last++;
    if (Unit.major >= Java.V7) requireRange(start, end, Fault.BadDebugTable);
    const order = ((<i64>end) << 32) | <i64>(<u32>((start << 16) | slot));
    if (order > Variables.highest) Variables.highest = order;
    else if (Unit.major >= Java.V5 && findVariable(word, entry) !== entry) fail(Fault.BadDebugTable);
  }
  if (last >= Method.maxLocals) fail(Fault.BadDebugTable);
}

/** Checks the layout of the Code attribute's attributes and, if `withEntries`, what the tables say. */
function walkAttributes(withEntries: bool): void {
  Input.at = Method.attributes;
  let seen = 0;
  for (let left = takeU16(); left > 0; left--) {
    seen = openAttribute(ON_CODE, seen);
    const word = Attribute.word;
    if (word !== Word.None && word !== Word.StackMapTable) {
      const size = word === Word.LineNumberTable ? 4 : Variable.Size;
      let entry = skip(size * takeU16());
      if (word === Word.LocalVariableTable && entry < Input.at) Variables.exist = true;
      for (; withEntries && entry < Input.at; entry += size) {
        if (word !== Word.LineNumberTable) checkVariable(word, entry);
        else if (u16At(entry) >= Method.length) fail(Fault.BadDebugTable);
      }
    }
    closeAttribute(word, Attribute.end);
  }
  closeAttribute(Word.Code, Method.end);
}

export function checkCodeLayout(): void {
  Variables.exist = false;
  walkAttributes(false);
}

/** Needs a window of instruction starts. */
export function checkDebugTables(): void {
  Variables.highest = -1;
  walkAttributes(true);
}
