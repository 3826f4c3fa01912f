// Proves from the compiled module, not its source, what an embedder relies on.
import binaryen from "binaryen";

function callGraph(text: string): Map<string, string[]> {
  const graph = new Map<string, string[]>();
  for (const body of text.split(/^ \(func \$/m).slice(1)) {
    const callees = [...body.matchAll(/\(call \$([^\s()]+)/g)].map((match) => match[1] ?? "");
    graph.set(/^[^\s()]+/.exec(body)?.[0] ?? "", callees);
  }
  return graph;
}

/** A function that can call itself, if there is one. */
function findRecursion(graph: Map<string, string[]>): string | undefined {
  const finished = new Set<string>();
  const visit = (name: string, path: string[]): string | undefined => {
    if (path.includes(name)) return name;
    if (finished.has(name)) return undefined;
    for (const callee of graph.get(name) ?? []) {
      const found = visit(callee, [...path, name]);
      if (found !== undefined) return found;
    }
    finished.add(name);
    return undefined;
  };
  return [...graph.keys()].map((name) => visit(name, [])).find((name) => name !== undefined);
}

const FORBIDDEN: ReadonlyArray<readonly [RegExp, string]> = [
  [/\(memory\.grow\b/, "memory.grow"],
  [/\bf(32|64)\b/, "floating point"],
  [/\(call_indirect\b/, "an indirect call, which could hide recursion"],
  [/^ \(data\b/m, "a data segment, which would take RAM"],
  [/^ \(start\b/m, "a start function"],
];

/** Returns what is wrong with a checker module. `imports` are the only ones allowed, as "module.name". */
export function audit(wasm: Uint8Array<ArrayBuffer>, imports: readonly string[]): string[] {
  const module = binaryen.readBinary(wasm);
  module.setFeatures(binaryen.Features.MVP);
  const problems = module.validate() ? [] : ["it is not plain Wasm 1.0"];
  const text = module.emitText();
  module.dispose();
  for (const [pattern, what] of FORBIDDEN) if (pattern.test(text)) problems.push(`it has ${what}`);
  const recursive = findRecursion(callGraph(text));
  if (recursive !== undefined) problems.push(`function ${recursive} is recursive`);
  for (const { module: from, name } of WebAssembly.Module.imports(new WebAssembly.Module(wasm))) {
    if (!imports.includes(`${from}.${name}`)) problems.push(`it imports ${from}.${name}`);
  }
  return problems;
}
