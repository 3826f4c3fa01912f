import binaryen from "binaryen";
import { describe, expect, it } from "vitest";
import { audit } from "../../tools/audit.js";

function problemsOf(fields: string): string[] {
  const module = binaryen.parseText(`(module (import "embedder" "allowed" (func $allowed)) ${fields})`);
  module.setFeatures(binaryen.Features.All & ~binaryen.Features.GC);
  const wasm = new Uint8Array(module.emitBinary());
  module.dispose();
  return audit(wasm, ["embedder.allowed"]);
}

const running = (code: string) => `(memory 1) (func $run (param i32) ${code})`;
const ZERO = "(i32.const 0)";

describe("the audit", () => {
  it("passes a module in which two paths lead to one function", () => {
    expect(problemsOf("(func $a (call $b) (call $c)) (func $b (call $c)) (func $c (call $allowed))")).toEqual([]);
  });

  it.each([
    ["memory.grow", running(`(drop (memory.grow ${ZERO}))`), /memory\.grow/],
    ["a float constant", running("(drop (f32.const 1))"), /floating point/],
    ["a double that is only loaded", running(`(drop (f64.load ${ZERO}))`), /floating point/],
    ["a float parameter", "(func (param f32))", /floating point/],
    ["a function that calls itself", "(func $a (call $a))", /recursive/],
    ["a cycle of three functions", "(func $a (call $b)) (func $b (call $c)) (func $c (call $a))", /recursive/],
    [
      "a cycle that the first function does not reach",
      "(func $a) (func $b (call $c)) (func $c (call $b))",
      /recursive/,
    ],
    ["an indirect call", `(table 1 funcref) (func (call_indirect ${ZERO}))`, /indirect call/],
    ["a data segment", `(memory 1) (data ${ZERO} "x")`, /data segment/],
    ["a start function", "(func $a) (start $a)", /start function/],
    ["another import", '(import "embedder" "other" (func))', /imports embedder\.other/],
    ["an allowed name from another module", '(import "env" "allowed" (func))', /imports env\.allowed/],
    ["an imported memory", '(import "env" "memory" (memory 1))', /imports env\.memory/],
    ["sign extension", running("(drop (i32.extend8_s (local.get 0)))"), /Wasm 1\.0/],
    ["bulk memory", running(`(memory.fill ${ZERO} ${ZERO} ${ZERO})`), /Wasm 1\.0/],
    ["a tail call", "(func $a (return_call $a))", /Wasm 1\.0/],
  ])("catches %s", (_what, fields, problem) => {
    expect(problemsOf(fields)).toEqual([expect.stringMatching(problem)]);
  });
});
