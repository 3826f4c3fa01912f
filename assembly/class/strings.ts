// Finds the kind of a Utf8 entry: which names and descriptors it could be (JVMS 4.2, 4.3 and 4.4.7).

import { byteIn, isStored } from "../core/direct";
import { fail } from "../core/fault";
import { byteAt, locate, runLength } from "../core/read";
import { Char, MAX_DIMENSIONS, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Kind, Shape } from "../format/hints";
import { Type } from "../format/types";
import { wordSpelled } from "./words";

/** The type of a descriptor letter, or Top. */
export function primitiveType(letter: i32): Type {
  switch (letter) {
    case Char.B:
      return Type.Byte;
    case Char.C:
      return Type.Char;
    case Char.D:
      return Type.Double;
    case Char.F:
      return Type.Float;
    case Char.I:
      return Type.Int;
    case Char.J:
      return Type.Long;
    case Char.S:
      return Type.Short;
    case Char.Z:
      return Type.Boolean;
  }
  return Type.Top;
}

/** The first byte that is zero or not ASCII, or `end`. */
function skipAscii(address: i32, end: i32): i32 {
  while (address < end) {
    const start = locate(address);
    const stop = start + runLength(address, end);
    let at = start;
    while (at < stop) {
      // Four bytes at a time where they are aligned: a zero byte borrows into its own top bit.
      const isWord = !isStored(at) && (IN_PLACE || (at & 3) === 0) && at + 4 <= stop;
      if (isWord && (((load<i32>(at) - 0x01010101) | load<i32>(at)) & 0x80808080) === 0) at += 4;
      else if (<u32>(byteIn(at) - 1) < 0x7f) at++;
      else return address + at - start;
    }
    address += at - start;
  }
  return address;
}

/** JVMS 4.4.7. Overlong forms are refused, so equal strings have equal bytes. */
function checkUtf8(address: i32, end: i32): void {
  for (address = skipAscii(address, end); address < end; address = skipAscii(address, end)) {
    const lead = byteAt(address++);
    const isTriple = lead >= 0xe0;
    if (lead < 0xc0 || lead >= 0xf0) fail(Fault.BadUtf8);
    let value = lead & 0x1f;
    for (let left = isTriple ? 2 : 1; left > 0; left--) {
      if (address === end || byteAt(address) >> 6 !== 2) fail(Fault.BadUtf8);
      value = (value << 6) | (byteAt(address++) & 0x3f);
    }
    if (isTriple ? value < 0x800 : value !== 0 && value < 0x80) fail(Fault.BadUtf8);
  }
}

class Scan {
  /** The name shapes that the bytes last scanned have. */
  static shape: i32 = 0;
}

/** Scans to the first byte that no name may hold, or to `end`, and returns where it stopped. */
function scanName(address: i32, end: i32): i32 {
  let shape: i32 = Shape.AnyName;
  let segment = address;
  while (address < end) {
    const displacement = locate(address) - address;
    for (const stop = address + runLength(address, end); address < stop; address++) {
      const char = byteIn(address + displacement);
      if (char > Char.Bracket) continue;
      if (char === Char.Slash) {
        shape &= address === segment ? 0 : Shape.ClassName;
        segment = address + 1;
      } else if (char === Char.Semicolon || char === Char.Dot || char === Char.Bracket) {
        end = address;
        break;
      } else if (char === Char.Less || char === Char.Greater) {
        shape &= ~Shape.MethodName;
      }
    }
  }
  Scan.shape = address === segment ? 0 : shape;
  return address;
}

/** JVMS 4.3.2. The address after one field type, or 0. */
function skipFieldType(address: i32, end: i32): i32 {
  for (let dimensions = 0; address < end && dimensions <= MAX_DIMENSIONS; dimensions++) {
    const letter = byteAt(address++);
    if (letter === Char.Bracket) continue;
    if (letter !== Char.L) return primitiveType(letter) === Type.Top ? 0 : address;
    address = scanName(address, end);
    return Scan.shape !== 0 && address < end && byteAt(address) === Char.Semicolon ? address + 1 : 0;
  }
  return 0;
}

function isWideLetter(letter: i32): bool {
  return letter === Char.J || letter === Char.D;
}

/** JVMS 4.3.3. The kind of the method descriptor whose parameters start here, or 0. */
function methodDescriptorKind(address: i32, end: i32): i32 {
  // Without class and array types, the string is a legal name too.
  let kind = Kind.MethodDescriptor | Kind.AlsoName;
  let slots = 0;
  let isResult = false;
  while (address !== 0 && address < end) {
    const letter = byteAt(address);
    if (letter === Char.Close && !isResult) {
      isResult = true;
      address++;
      continue;
    }
    if (letter === Char.L || letter === Char.Bracket) kind &= ~Kind.AlsoName;
    if (isResult && letter === Char.V) {
      kind |= Kind.ReturnsVoid;
      address++;
    } else {
      address = skipFieldType(address, end);
    }
    if (isResult) return address === end ? kind | min(slots, Kind.ManySlots) : 0;
    slots += isWideLetter(letter) ? 2 : 1;
  }
  return 0;
}

export function classify(address: i32, length: i32): i32 {
  if (length === 0) return Kind.Text;
  const end = address + length;
  const first = byteAt(address);
  checkUtf8(address, end);
  if (first === Char.Open) {
    const kind = methodDescriptorKind(address + 1, end);
    if (kind !== 0) return kind;
  } else if (skipFieldType(address, end) === end) {
    const descriptor = Kind.Text | Shape.FieldDescriptor;
    if (length > 1) return first === Char.Bracket ? descriptor | Shape.ClassName : descriptor;
    return descriptor | Shape.AnyName | (isWideLetter(first) ? Shape.Wide : 0);
  }
  const word = wordSpelled(address, length);
  if (word !== Word.None) return Kind.Word | word;
  return scanName(address, end) === end ? Kind.Text | Scan.shape : Kind.Text;
}

/** The Shape bits of any kind of Utf8 entry. `<init>` and `<clinit>` count as method names. */
export function shapeOf(kind: i32): i32 {
  if (kind >= Kind.MethodDescriptor) return kind & Kind.AlsoName ? Shape.AnyName : 0;
  if (kind >= Kind.Word) return kind >= Kind.Word + Word.Object ? Shape.ClassName : Shape.AnyName;
  return kind - Kind.Text;
}
