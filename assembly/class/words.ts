// The checker's constant words. tools/vocabulary.ts lays them out, with their offsets and a perfect hash table.
import { byteAt, sameBytes } from "../core/read";
import { InPlace } from "../format/abi";
import { Word } from "../format/classfile";
import { CONSTANTS } from "../format/regions";
import { constantWord, Vocabulary } from "../generated/vocabulary";

/** Reads the constants directly, so as to evict no page. */
function constantByte(at: i32): i32 {
  return IN_PLACE ? <i32>load<u8>(at, InPlace.Constants) : (constantWord(at >> 2) >>> (at << 3)) & 0xff;
}

function wordOffset(word: Word): i32 {
  return constantByte(Vocabulary.Offsets + 2 * word) | (constantByte(Vocabulary.Offsets + 2 * word + 1) << 8);
}

/** The address of a word's text. */
export function wordText(word: Word): i32 {
  return CONSTANTS + wordOffset(word);
}

/** The word that these bytes spell, if any. Their length and one of them leave a single candidate. */
export function wordSpelled(address: i32, length: i32): Word {
  if (length < Vocabulary.Shortest || length > Vocabulary.Longest) return Word.None;
  const key = (length << 8) | byteAt(address + length - 2 - (length >> 2));
  const word = constantByte(Vocabulary.Slots + ((key * Vocabulary.Multiplier) >>> Vocabulary.SlotShift));
  const letters = wordOffset(word) + 2;
  if (constantByte(letters - 1) !== length) return Word.None;
  if (IN_PLACE) return sameBytes(address, CONSTANTS + letters, length) ? word : Word.None;
  for (let at = 0; at < length; at++) if (byteAt(address + at) !== constantByte(letters + at)) return Word.None;
  return word;
}
