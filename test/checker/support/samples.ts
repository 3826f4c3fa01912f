// Programs that several suites share.
import { inMethod } from "../../rules/cases/case.js";

/** Safe code that makes the checker read every region, and compare classes, members and frames. */
export const SHOP = `
  .class public a/Base | .super java/lang/Number
  .field protected total:J | .method public final native close()V
  .class public b/Shop | .super a/Base | .implements java/lang/Runnable
  .method sum(ILjava/lang/Integer;)Ljava/lang/Number;
  .catch java/lang/RuntimeException from loop to done using failed
  loop: .frame locals b/Shop int java/lang/Number
  aload_0 | getfield a/Base.total:J | l2i | ifeq done
  aload_0 | astore_2 | iinc 1 -1 | iload_1 | ifgt loop
  done: .frame locals b/Shop int java/lang/Number
  aload_2 | areturn
  failed: .frame locals b/Shop stack java/lang/Throwable
  athrow`;

/** A safe method whose frame has exactly this many slots. It uses the last local and the whole stack. */
export function wideMethod(locals: number, stack = 2): string {
  const last = locals - 1;
  return inMethod(
    "()I",
    `.limit locals ${locals} | .limit stack ${stack}
    iconst_0 | istore ${last} | fconst_0 | fstore ${last >> 1}
    ${`iload ${last} | `.repeat(stack)} ireturn`,
  );
}

/** A class of at least `size` bytes that needs no other. */
export function paddedClass(name: string, size: number): string {
  return `.class ${name} | .const {utf8 ${"x".repeat(size + 1)}}`;
}

/** A safe method in which this many forward branches are open at once, each with a frame of ten locals. */
export function nestedBranches(count: number): string {
  const numbers = Array.from({ length: count }, (_, number) => number);
  const branches = numbers.map((number) => `iload_0 | ifeq end${number}`);
  const ends = numbers.map((number) => `end${number}: .frame same | nop`);
  return inMethod(`(${"I".repeat(10)})V`, [...branches, ...ends, "return"].join("\n"));
}
