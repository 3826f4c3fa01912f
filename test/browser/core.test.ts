import { readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, it } from "vitest";

const HOST = fileURLToPath(new URL("../../host", import.meta.url));

it("keeps Node out of everything but host/node and host/cli", async () => {
  const entryPoints = readdirSync(HOST, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts") && !/^(node|cli)[/\\]/.test(name))
    .map((name) => join(HOST, name));
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
    outdir: "unwritten",
    write: false,
    metafile: true,
  });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(imported).toContain("fflate");
  expect(imported.filter((path) => isBuiltin(path) || /host\/(node|cli)\//.test(path))).toEqual([]);
});
