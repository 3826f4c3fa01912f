// Builds everything: the Wasm modules, their audit, and the host around them.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { type Firmware, JOBS, type Job } from "../host/card/jobs.js";
import { audit } from "./audit.js";
import { bundleCommand } from "./bundle.js";
import { constantsHeader } from "./c-header.js";
import { type Build, compile } from "./compile.js";
import { CARD_IMPORTS, compileCard, linkWasi, WASI_IMPORTS } from "./devices.js";
import { vocabularySource } from "./vocabulary.js";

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

function importsOf({ externalHash, direct, inPlace }: Build): string[] {
  return [
    ...["readResident", "requestPage", "nextSibling", "resetSwap", "writeSwap"],
    ...(externalHash ? ["sha256Block"] : []),
    ...(direct ? ["residentPlace", "residentByte"] : []),
    ...(inPlace ? ["sha256"] : []),
  ].map((name) => `embedder.${name}`);
}

async function buildChecker(name: string, build: Build): Promise<Uint8Array> {
  return publish(name, await compile({ ...build, names }), importsOf(build));
}

/** The three builds that a card can carry. Returns the one with its own hash. */
async function buildForCards(job: Firmware, build: Build, card: Uint8Array): Promise<Uint8Array> {
  const checker = await buildChecker(`${job}.wasm`, build);
  await buildChecker(`${job}-external-hash.wasm`, { ...build, externalHash: true });
  await buildChecker(`${job}-direct.wasm`, { ...build, externalHash: true, direct: true });
  publish(`${job}-wasi.wasm`, await linkWasi(job, checker, card), WASI_IMPORTS);
  return checker;
}

/** The library carries its modules as text, so that its core needs no file system. */
function embeddingSource(modules: ReadonlyMap<string, Uint8Array>): string {
  const exported = [...modules].map(
    ([name, wasm]) => `export const ${name} = () => decodeBase64("${Buffer.from(wasm).toString("base64")}");\n`,
  );
  return `import { decodeBase64 } from "../native.js";\n${exported.join("")}`;
}

write("assembly/generated/vocabulary.ts", vocabularySource());
const card = publish("card.wasm", await compileCard(), CARD_IMPORTS);
const embedded = new Map<string, Uint8Array>();

async function embedHelpers(folder: string, build: Build): Promise<void> {
  const prefix = folder.toUpperCase();
  embedded.set(`${prefix}_REHEARSAL`, await compile({ ...build, rehearsal: true, names }));
  embedded.set(`${prefix}_TRACER`, await compile({ entry: `assembly/${folder}/tracer.ts`, tracer: true, names }));
}

const fast: Build = { entry: "assembly/class/index.ts", forSpeed: true };
embedded.set("CLASS_CHECKER_FAST", await buildChecker("class-fast.wasm", fast));
embedded.set("CLASS_CHECKER_IN_PLACE", await buildChecker("class-in-place.wasm", { ...fast, inPlace: true }));
embedded.set("DRAFTER", await compile({ entry: "assembly/draft/index.ts", inPlace: true, forSpeed: true, names }));
for (const job of Object.keys(JOBS) as Job[]) {
  const build: Build = { entry: `assembly/${job}/index.ts`, wordless: job === "cap" };
  embedded.set(`${job.toUpperCase()}_CHECKER`, await buildForCards(job, build, card));
  await embedHelpers(job, build);
}

const resource: Build = { entry: "assembly/resource/index.ts", wordless: true };
await buildChecker("resource-external-hash.wasm", { ...resource, externalHash: true });
embedded.set("RESOURCE_CHECKER", await buildChecker("resource.wasm", resource));
await embedHelpers("resource", resource);
await buildForCards("policy", { entry: "assembly/resource/after-class.ts" }, card);

write("host/generated/wasm.ts", embeddingSource(embedded));
write("dist/include/pinhole-constants.h", constantsHeader());

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

await bundleCommand(embedded);
