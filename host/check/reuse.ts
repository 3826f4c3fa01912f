// Instances that are used again. Setting up some megabytes of memory takes longer than checking a small input.
import { type Imports, instantiate, makeRoom } from "./instance.js";

/** An instance with more memory than this is let go. */
const MAX_KEPT_BYTES = 16 << 20;

interface Kept {
  readonly exports: { readonly memory: WebAssembly.Memory };
  /** Its imports call whatever stands here. */
  readonly current: { embedder?: Imports[string] };
}

const idle = new WeakMap<WebAssembly.Module, Kept>();

function keep(module: WebAssembly.Module): Kept {
  const current: Kept["current"] = {};
  const forwarded = WebAssembly.Module.imports(module).map(({ name }) => [
    name,
    (...args: number[]) => current.embedder?.[name]?.(...args),
  ]);
  const [exports] = instantiate<Kept["exports"]>(module, { embedder: Object.fromEntries(forwarded) }, 0);
  return { exports, current };
}

/**
 * As `instantiate`, but the memory holds what the last user left. The third result gives the instance back; until it
 * is called, another user gets another instance.
 */
export function borrow<Exports>(
  module: WebAssembly.Module,
  { embedder }: Imports,
  size: number,
): [Exports, Uint8Array, () => void] {
  const kept = idle.get(module) ?? keep(module);
  const { exports, current } = kept;
  idle.delete(module);
  current.embedder = embedder;
  const giveBack = () => {
    current.embedder = undefined;
    if (exports.memory.buffer.byteLength <= MAX_KEPT_BYTES) idle.set(module, kept);
  };
  return [exports as Exports, makeRoom(exports.memory, size), giveBack];
}
