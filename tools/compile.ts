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
  /** Reads whole regions in its own memory, with no page cache. */
  readonly inPlace?: boolean;
  /** Reads resident code and certificate by the byte, past the page cache. */
  readonly direct?: boolean;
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
const INLINED_INTO_ONE_CALLER = 80;
const ANY_SIZE = -1;

/** Only the trap of a fault is worth inlining: it tells the engine that nothing has to outlive the call before it. */
function keepFaultsOutOfLine(module: binaryen.Module): void {
  for (const name of ["*/recordFault", "*/refuseRead"]) {
    binaryen.setPassArgument("no-inline", name);
    module.runPasses(["no-inline"]);
  }
}

function optimizeForSpeed(module: binaryen.Module): void {
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(INLINED_FOR_SPEED);
  module.optimize();
}

function optimizeForSize(module: binaryen.Module): void {
  binaryen.setOneCallerInlineMaxSize(ANY_SIZE);
  // Rebuilding the control flow from scratch finds shorter shapes than the compiler left.
  module.runPasses(["flatten", "rereloop"]);
  for (let round = 0; round < 3; round++) module.optimize();
}

export async function compile(build: Build): Promise<Uint8Array<ArrayBuffer>> {
  let binary: Uint8Array | undefined;
  const flags = {
    TRACER: build.tracer,
    REHEARSAL: build.rehearsal,
    EXTERNAL_HASH: build.externalHash,
    WORDLESS: build.wordless,
    IN_PLACE: build.inPlace,
    DIRECT: build.direct,
  };
  const uses = Object.entries(flags).flatMap(([name, isSet]) => ["--use", `${name}=${isSet ? 1 : 0}`]);
  // The compiler's passes for size add to ours. Those for speed are slow, and inline what we would keep apart.
  const levels = ["--optimizeLevel", "0", "--shrinkLevel", build.forSpeed ? "0" : "2"];
  const args = [build.entry, "--outFile", "out.wasm", "--debug", ...levels, ...uses];
  const { error, stderr } = await asc.main(args, {
    writeFile: (_name, contents) => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  const diagnostics = stderr.toString();
  if (error || binary === undefined || diagnostics.includes("WARNING")) throw new Error(diagnostics || error?.message);

  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.MVP);
  for (const name of build.inPlace ? [] : ["__data_end", "__heap_base"]) {
    module.addGlobal(name, binaryen.i32, false, module.i32.const(DEVICE_ARENA));
    module.addGlobalExport(name, name);
  }
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(2);
  binaryen.setAlwaysInlineMaxSize(INLINED_FOR_SIZE);
  binaryen.setOneCallerInlineMaxSize(INLINED_INTO_ONE_CALLER);
  binaryen.setDebugInfo(build.names ?? false);
  if (build.forSpeed) keepFaultsOutOfLine(module);
  module.optimize();
  if (build.forSpeed) optimizeForSpeed(module);
  // The producer's and the terminal's builds have no size to keep to.
  else if (!build.tracer && !build.rehearsal) optimizeForSize(module);
  const wasm = new Uint8Array(module.emitBinary());
  module.dispose();
  return wasm;
}
