// Small classes whose declared frames take much work or memory.
import { expect, it } from "vitest";
import { Drafter } from "../../host/certify/drafter.js";
import { ClassFile } from "../../host/classfile/class-file.js";
import { readFrames, type StatedLabel } from "../../host/format/frames.js";
import { inClass, inMethod } from "../rules/cases/case.js";
import { assemble } from "../support/assembler/index.js";

function declaredIn(source: string) {
  const file = new ClassFile(assemble(source)[0]?.bytes as Uint8Array);
  return readFrames(new Drafter().draft(file, true).declared);
}

it("drafts every frame of a class that the checker has the fuel for", () => {
  // The checker reads 1.1 GB of descriptors in each step, and the drafter three times that in all.
  const count = 17_000;
  const methods = Array.from(
    { length: count },
    (_, n) => `.method static m${n}(Lx;)V | goto l | l: .frame same | return`,
  );
  const bytes = Buffer.from(assemble(inClass(methods.join("\n")))[0]?.bytes as Uint8Array);
  const at = bytes.indexOf("\0\x06(Lx;)V");
  const descriptor = Buffer.from(`..(L${"x".repeat(65_000)};)V`);
  descriptor.writeUInt16BE(descriptor.length - 2);
  const file = new ClassFile(Buffer.concat([bytes.subarray(0, at), descriptor, bytes.subarray(at + 8)]));
  expect(readFrames(new Drafter().draft(file, true).declared).size).toBe(count);
});

it("holds the locals of a run of equal frames once", () => {
  const code = "nop | .frame same | nop | .frame same | nop | .frame locals int top | return";
  const labels = declaredIn(inMethod("(II)V", code)).get(0) as StatedLabel[];
  const [first, second, third] = labels.map(({ frame }) => frame.locals);
  expect(second).toBe(first);
  expect(third).not.toEqual(first);
});
