import type { Assembled } from "../assembler/index.js";

/** `expected` is `accepted` or a fault's code. `damage` changes the components after they are assembled. */
export type CapCase = readonly [expected: string, name: string, source: string, damage?: (cap: Assembled) => void];

/** A class with one static method. */
export const run = (descriptor: string, code: string) => `.class A | .method static run${descriptor} | ${code}`;

/** A constructor that calls that of `superclass`. */
export const init = (superclass = "Object") =>
  `.method <init>()V | aload_0 | invokespecial ${superclass}.<init> | return`;
