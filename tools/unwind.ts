// Turns a checker's traps into returns, for runtimes in which a trap ends the process. Wasm 1.0 has no exceptions,
// so `unreachable` raises a flag and returns, and so does every call that comes back with the flag raised.
import binaryen from "binaryen";

const TAKE_FAULT = `
 (global $faulted (mut i32) (i32.const 0))
 (func $takeFault (export "takeFault") (result i32) global.get $faulted i32.const 0 global.set $faulted)`;

const CALL = /^\s*call (\S+)$/gm;
const TRAP = /^\s*unreachable$/gm;

function nameOf(body: string): string {
  return /^ \(func (\S+)/.exec(body)?.[1] ?? "";
}

/** The functions that trap, or call one that does. */
function findTrapping(bodies: readonly string[]): Set<string> {
  const trapping = new Set(bodies.filter((body) => body.search(TRAP) >= 0).map(nameOf));
  const callees = bodies.map((body) => new Set([...body.matchAll(CALL)].map((match) => match[1])));
  // A set's iterator visits what is added on the way.
  for (const callee of trapping) {
    for (const [index, body] of bodies.entries()) if (callees[index]?.has(callee)) trapping.add(nameOf(body));
  }
  return trapping;
}

function rewrite(body: string, trapping: ReadonlySet<string>): string {
  const result = /^ \(func .*\(result (\w+)\)/.exec(body)?.[1];
  const leave = result ? `${result}.const 0 return` : "return";
  return body
    .replace(TRAP, `i32.const 1 global.set $faulted ${leave}`)
    .replace(CALL, (call, callee: string) =>
      trapping.has(callee) ? `${call} global.get $faulted if ${leave} end` : call,
    );
}

/** The same checker with one more export, `takeFault`, which reads and lowers the flag. */
export function unwindFaults(wasm: Uint8Array): binaryen.Module {
  const module = binaryen.readBinary(wasm);
  // Stack form has one instruction on each line, in the order of execution.
  const [header, ...bodies] = module.emitStackIR().split(/^(?= \(func )/m);
  module.dispose();
  const trapping = findTrapping(bodies);
  return binaryen.parseText([header, TAKE_FAULT, ...bodies.map((body) => rewrite(body, trapping))].join("\n"));
}
