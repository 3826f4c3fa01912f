import { byteAt } from "../core/read";
import { Word } from "../format/classfile";
import { CONSTANTS } from "../format/regions";
import { constantWord, LONGEST_WORD, SHORTEST_WORD, wordCandidate, wordOffset } from "../generated/vocabulary";

/** The address of a word's text. */
export function wordText(word: Word): i32 {
  return CONSTANTS + wordOffset(word);
}

/** The word that these bytes spell, if any. Reads the constants directly, so as to evict no page. */
export function wordSpelled(address: i32, length: i32): Word {
  if (length < SHORTEST_WORD || length > LONGEST_WORD) return Word.None;
  const word = wordCandidate(length, byteAt(address + length - 2 - (length >> 2)));
  if (word === Word.None) return word;
  let at = wordOffset(word) + 2;
  let chunk = constantWord(at >> 2) >>> ((at & 3) << 3);
  for (const end = address + length; address < end; address++) {
    if (byteAt(address) !== (chunk & 0xff)) return Word.None;
    at++;
    chunk = at & 3 ? chunk >>> 8 : constantWord(at >> 2);
  }
  return word;
}
