/** Methods far larger than a compiler writes, each stretching one dimension. All are type-safe. */
import { atVersion, inMethod } from "../rules/cases/case.js";

const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

/** The body of `static void m(int)`. `frame` declares a frame, by default like the one before, or is empty for an old class. */
type Shape = (count: number, frame: (text?: string) => string) => string;

/** Each shape with its count, which is smaller where the frames themselves grow with its square. */
export const SHAPES: Readonly<Record<string, readonly [count: number, shape: Shape]>> = {
  "branches in a row": [
    8000,
    (n, frame) => `${times(n, (i) => `iload_0 | ifeq a${i} | a${i}: ${frame()} nop`)}\nreturn`,
  ],
  "nested branches": [
    6000,
    (n, frame) =>
      `${times(n, (i) => `iload_0 | ifeq a${i}`)}\n${times(n, (i) => `a${n - 1 - i}: ${frame()} nop`)}\nreturn`,
  ],
  "nested loops": [
    6000,
    (n, frame) =>
      `${times(n, (i) => `a${i}: ${frame()} nop`)}\n${times(n, (i) => `iload_0 | ifeq a${n - 1 - i}`)}\nreturn`,
  ],
  "a chain of backward jumps": [
    8000,
    (n, frame) => `goto a${n} | a0: ${frame()} return\n${times(n, (i) => `a${i + 1}: ${frame()} goto a${i}`)}`,
  ],
  "the cases of a switch": [
    8000,
    (n, frame) =>
      `iload_0 | tableswitch 0 ${times(n, (i) => `a${i}`).replaceAll("\n", " ")} default a0
      ${times(n, (i) => `a${i}: ${frame()} nop`)}\nreturn`,
  ],
  "handlers side by side": [
    3000,
    (n, frame) =>
      `${times(n, (i) => `a${i}: nop`)}\na${n}: return
      ${times(n, (i) => `h${i}: ${frame("same java/lang/Throwable")} athrow | .catch any from a${i} to a${i + 1} using h${i}`)}`,
  ],
  "handlers over the same code": [
    1000,
    (n, frame) =>
      `start: ${times(n, () => "iconst_0 | istore_0")}\nend: return
      ${times(n, (i) => `h${i}: ${frame("same java/lang/Throwable")} athrow | .catch any from start to end using h${i}`)}`,
  ],
  "handlers over many branches": [
    300,
    (n, frame) =>
      `start: ${times(n, (i) => `iload_0 | ifeq a${i} | a${i}: ${frame()} nop`)}\nend: return
      ${times(n, (i) => `h${i}: ${frame("same java/lang/Throwable")} athrow | .catch any from start to end using h${i}`)}`,
  ],
  "backward jumps that each read another local": [
    500,
    (n, frame) => `${times(n, (i) => `iconst_0 | istore ${i + 1}`)}
      goto a${n} | a0: ${frame(`locals int ${"int ".repeat(n)}`)} return
      ${times(n, (i) => `a${i + 1}: ${frame()} iinc ${i + 1} 1 | goto a${i}`)}`,
  ],
  "branches past the last local": [
    3,
    (n, frame) => `.limit locals 65535
      ${times(n, (i) => `iconst_0 | istore 65534 | iload_0 | ifeq a${i} | a${i}: ${frame()} nop`)}\nreturn`,
  ],
  "branches with the last local in use": [
    3,
    (n, frame) => `iconst_0 | istore 65534 | goto start | start: ${frame(`locals int ${"top ".repeat(65533)} int`)} nop
      ${times(n, (i) => `iload 65534 | ifeq a${i} | a${i}: ${frame()} nop`)}\nreturn`,
  ],
  "a loop that passes a type down its locals": [
    80,
    (n, frame) => `${times(n, (i) => `aconst_null | astore ${i + 1}`)}
      top: ${frame(`locals int ${"java/lang/String ".repeat(n)}`)} nop
      ${times(n - 1, (i) => `aload ${i + 2} | astore ${i + 1} | iload_0 | ifeq a${i} | a${i}: ${frame()} nop`)}
      ldc "x" | astore ${n} | goto top`,
  ],
};

/** Shapes that only classes before version 51 may have. */
export const SUBROUTINE_SHAPES: typeof SHAPES = {
  "subroutines, each called twice": [
    3000,
    (n) => `${times(n, (i) => `jsr s${i} | jsr s${i}`)}\nreturn\n${times(n, (i) => `s${i}: astore_1 | ret 1`)}`,
  ],
  "calls of one subroutine": [1000, (n) => `${times(n, () => "jsr s")}\nreturn | s: astore_1 | ret 1`],
  "nested subroutines": [
    500,
    (n) =>
      `jsr s0 | return\n${times(n, (i) => `s${i}: astore ${i} | jsr s${i + 1} | ret ${i}`)}\ns${n}: astore ${n} | ret ${n}`,
  ],
};

export function generate(shape: Shape, count: number, version: number): string {
  const frame = (text = "same") => (version < 50 ? "" : `.frame ${text} |`);
  return atVersion(version, inMethod("(I)V", shape(count, frame)));
}
