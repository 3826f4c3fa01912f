// Compiles one Wasm module from assembly/.
import asc from "assemblyscript/asc";
import binaryen from "binaryen";

export interface Build {
  readonly entry: string;
  readonly tracer?: boolean;
  readonly rehearsal?: boolean;
  readonly externalHash?: boolean;
  /** Without the checker's constant words, for a module that reads none. */
  readonly wordless?: boolean;
  /** Inline freely: quicker on a big machine, and twice the size. */
  readonly forSpeed?: boolean;
  /** Keep function names, for profiles. */
  readonly names?: boolean;
}

/** What the device builds declare as their static data, so that a small runtime can shrink the memory to it. */
const DEVICE_ARENA = 2048;

/** The size, in Binaryen's units, up to which a function is always inlined. */
const INLINED_FOR_SIZE = 2;
const INLINED_FOR_SPEED = 60;

function optimize(module: binaryen.Module, { forSpeed }: Build): void {
  binaryen.setAlwaysInlineMaxSize(forSpeed ? INLINED_FOR_SPEED : INLINED_FOR_SIZE);
  module.optimize();
  binaryen.setAlwaysInlineMaxSize(INLINED_FOR_SIZE);
  if (forSpeed) return;
  // Rebuilding the control flow from scratch finds shorter shapes than the compiler left.
  module.runPasses(["flatten", "rereloop"]);
  module.optimize();
  module.optimize();
}

export async function compile(build: Build): Promise<Uint8Array<ArrayBuffer>> {
  let binary: Uint8Array | undefined;
  const flags = {
    TRACER: build.tracer,
    REHEARSAL: build.rehearsal,
    EXTERNAL_HASH: build.externalHash,
    WORDLESS: build.wordless,
  };
  const uses = Object.entries(flags).flatMap(([name, isSet]) => ["--use", `${name}=${isSet ? 1 : 0}`]);
  const { error, stderr } = await asc.main([build.entry, "--outFile", "out.wasm", "--debug", ...uses], {
    writeFile: (_name, contents) => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  const diagnostics = stderr.toString();
  if (error || binary === undefined || diagnostics.includes("WARNING")) throw new Error(diagnostics || error?.message);

  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.MVP);
  for (const name of ["__data_end", "__heap_base"]) {
    module.addGlobal(name, binaryen.i32, false, module.i32.const(DEVICE_ARENA));
    module.addGlobalExport(name, name);
  }
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(build.forSpeed ? 0 : 2);
  binaryen.setDebugInfo(build.names ?? false);
  // The producer's and the terminal's builds have no size to keep to, and these passes take most of the time.
  if (!build.tracer && !build.rehearsal) optimize(module, build);
  const wasm = new Uint8Array(module.emitBinary());
  module.dispose();
  return wasm;
}
