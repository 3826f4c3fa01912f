// Reads a method descriptor by the first letter of each type, which is all that a proof needs of it. JVMS 4.3.3.

import { byteAt, findByte } from "../core/read";
import { Char } from "../format/classfile";

export class Signature {
  static at: i32 = 0;
}

/** Takes the address of the descriptor's text. */
export function openSignature(descriptor: i32): void {
  Signature.at = descriptor + 3;
}

/** The first letter of the next parameter, or 0 after the last. */
export function nextLetter(): i32 {
  const first = byteAt(Signature.at);
  if (first === Char.Close) return 0;
  while (byteAt(Signature.at) === Char.Bracket) Signature.at++;
  if (byteAt(Signature.at) === Char.L) Signature.at = findByte(Signature.at, Char.Semicolon);
  Signature.at++;
  return first;
}

export function slotsOf(letter: i32): i32 {
  return letter === Char.V ? 0 : letter === Char.J || letter === Char.D ? 2 : 1;
}

export function isReference(letter: i32): bool {
  return letter === Char.L || letter === Char.Bracket;
}

/** Whether a value of this type means something to a proof: an int of any size, or a reference. */
export function isCounted(letter: i32): bool {
  return letter !== 0 && letter !== Char.F && slotsOf(letter) === 1;
}

/** Leaves the cursor at the closing bracket. */
export function parameterSlots(descriptor: i32): i32 {
  let slots = 0;
  openSignature(descriptor);
  for (let letter = nextLetter(); letter !== 0; letter = nextLetter()) slots += slotsOf(letter);
  return slots;
}

export function resultLetterOf(descriptor: i32): i32 {
  parameterSlots(descriptor);
  return byteAt(Signature.at + 1);
}
