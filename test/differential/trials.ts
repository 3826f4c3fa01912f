/** Makes the mutants and asks HotSpot about them. */
import { type LinkError, linkCases } from "../support/hotspot.js";
import { type Mutant, mutate, Random } from "../support/mutate/index.js";
import type { Library } from "./corpus.js";

export interface Trial extends Mutant {
  /** With the seed and the corpus, this decides the mutant. */
  readonly index: number;
  readonly name: string;
  readonly library: Library;
  /** Why HotSpot refused the mutant, if it did. */
  readonly refusal?: LinkError;
}

const MUTANTS_PER_JVM = 5000;

function makeTrial(corpus: readonly Library[], seed: number, index: number): Trial {
  const random = new Random(seed, index);
  const library = random.weighted(corpus);
  const bytesOf = (name: string) => library.classes.get(name) as Uint8Array;
  // The larger of two, because many classes have next to no code.
  const [first, second] = [random.pick(library.subjects), random.pick(library.subjects)];
  const name = bytesOf(first).length >= bytesOf(second).length ? first : second;
  return { index, name, library, ...mutate(bytesOf(name), random) };
}

export function* trials(corpus: readonly Library[], seed: number, count: number): Generator<Trial> {
  for (let start = 0; start < count; start += MUTANTS_PER_JVM) {
    const length = Math.min(MUTANTS_PER_JVM, count - start);
    const batch = Array.from({ length }, (_, offset) => makeTrial(corpus, seed, start + offset));
    const outcomes = linkCases(
      batch.map(({ name, bytes, library }) => ({
        classes: [{ path: `${name}.class`, bytes }],
        classpath: [library.location],
      })),
    );
    for (const [offset, trial] of batch.entries()) yield { ...trial, refusal: outcomes[offset]?.[0]?.error };
  }
}
