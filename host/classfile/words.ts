import { Word } from "../../assembly/format/classfile.js";

const SPELLINGS: Partial<Record<Word, string>> = {
  [Word.Init]: "<init>",
  [Word.Clinit]: "<clinit>",
  [Word.Clone]: "clone",
  [Word.Object]: "java/lang/Object",
  [Word.String]: "java/lang/String",
  [Word.Class]: "java/lang/Class",
  [Word.Throwable]: "java/lang/Throwable",
  [Word.Cloneable]: "java/lang/Cloneable",
  [Word.Serializable]: "java/io/Serializable",
  [Word.MethodHandle]: "java/lang/invoke/MethodHandle",
  [Word.MethodType]: "java/lang/invoke/MethodType",
};

export function spell(word: Word): string {
  return SPELLINGS[word] ?? Word[word] ?? "?";
}

/** The classes that the checker knows by name, and their words. */
export const KNOWN_CLASSES: ReadonlyMap<string, Word> = new Map(
  Array.from({ length: Word.Count - Word.Object }, (_, index) => [spell(Word.Object + index), Word.Object + index]),
);

/** The checker's constants: each word as a u16 length and its bytes. */
export const VOCABULARY: Uint8Array = Uint8Array.from(
  Array.from({ length: Word.Count }, (_, word) => [
    0,
    spell(word).length,
    ...new TextEncoder().encode(spell(word)),
  ]).flat(),
);
