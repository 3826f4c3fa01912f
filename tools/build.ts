// Builds everything: the Wasm modules, their audit, and the host around them.

import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { build as bundle } from "esbuild";
import { JOBS, type Job } from "../host/card/jobs.js";
import { audit } from "./audit.js";
import { constantsHeader } from "./c-header.js";
import { type Build, compile } from "./compile.js";
import { CARD_IMPORTS, compileCard, linkWasi, WASI_IMPORTS } from "./devices.js";
import { vocabularySource } from "./vocabulary.js";

const EMBEDDER = ["readResident", "requestPage", "nextSibling", "resetSwap", "writeSwap"].map(
  (name) => `embedder.${name}`,
);
const names = process.argv.includes("--names");

function write(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

function publish(name: string, wasm: Uint8Array<ArrayBuffer>, imports: readonly string[]): Uint8Array {
  const problems = audit(wasm, imports);
  if (problems.length > 0) throw new Error(`${name} fails its audit: ${problems.join("; ")}`);
  write(`dist/wasm/${name}`, wasm);
  console.error(`${name}: ${wasm.length} bytes, audit passed`);
  return wasm;
}

async function buildChecker(name: string, build: Build): Promise<Uint8Array> {
  const wasm = await compile({ ...build, names });
  return publish(name, wasm, build.externalHash ? [...EMBEDDER, "embedder.sha256Block"] : EMBEDDER);
}

/** The library carries its modules as text, so that its core needs no file system. */
function embed(constant: string, wasm: Uint8Array): string {
  return `export const ${constant}: string = "${Buffer.from(wasm).toString("base64")}";\n`;
}

write("assembly/generated/vocabulary.ts", vocabularySource());
const card = publish("card.wasm", await compileCard(), CARD_IMPORTS);
const embedded = [
  embed(
    "CLASS_CHECKER_FAST",
    await buildChecker("class-fast.wasm", { entry: "assembly/class/index.ts", forSpeed: true }),
  ),
];
for (const job of Object.keys(JOBS) as Job[]) {
  const entry = `assembly/${job}/index.ts`;
  const checker = await buildChecker(`${job}.wasm`, { entry });
  await buildChecker(`${job}-external-hash.wasm`, { entry, externalHash: true });
  publish(`${job}-wasi.wasm`, await linkWasi(job, checker, card), WASI_IMPORTS);
  const prefix = job.toUpperCase();
  embedded.push(
    embed(`${prefix}_CHECKER`, checker),
    embed(`${prefix}_REHEARSAL`, await compile({ entry, rehearsal: true, names })),
    embed(`${prefix}_TRACER`, await compile({ entry: `assembly/${job}/tracer.ts`, tracer: true, names })),
  );
}

const resource: Build = { entry: "assembly/resource/index.ts", wordless: true };
await buildChecker("resource-external-hash.wasm", { ...resource, externalHash: true });
embedded.push(
  embed("RESOURCE_CHECKER", await buildChecker("resource.wasm", resource)),
  embed("RESOURCE_REHEARSAL", await compile({ ...resource, rehearsal: true, names })),
  embed("RESOURCE_TRACER", await compile({ entry: "assembly/resource/tracer.ts", tracer: true, names })),
);
const both = "assembly/resource/after-class.ts";
await buildChecker("policy-external-hash.wasm", { entry: both, externalHash: true });
publish(
  "policy-wasi.wasm",
  await linkWasi("policy", await buildChecker("policy.wasm", { entry: both }), card),
  WASI_IMPORTS,
);

write("host/generated/wasm.ts", embedded.join(""));
write("dist/include/pinhole-constants.h", constantsHeader());

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

// Node takes longer to find a few hundred modules than to check a small JAR, so the command is one bundle.
rmSync("dist/cli", { recursive: true, force: true });
await bundle({
  entryPoints: ["host/cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});
chmodSync("dist/cli/main.js", 0o755);
