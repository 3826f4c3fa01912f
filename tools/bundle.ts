// Bundles the command, with the packages that it uses. Node takes longer to find a few hundred modules than to check
// a small JAR.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Metafile } from "esbuild";

const FOLDER = "dist/cli";

function licences({ inputs }: Metafile): string {
  const packages = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const sections = [...packages].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (file === undefined) throw new Error(`${name} has no licence file, so it cannot be bundled`);
    return `${name} (${license})\n\n${readFileSync(join(folder, file), "utf8")}`;
  });
  return sections.join("\n\n");
}

export async function bundleCommand(): Promise<void> {
  rmSync(FOLDER, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: ["host/cli/main.ts"],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    // The solver finds its Wasm beside its own file, and the loader comes with no licence text to pass on.
    external: ["highs", "@assemblyscript/loader"],
    // For commander, which is CommonJS.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    metafile: true,
    logLevel: "warning",
  });
  writeFileSync(join(FOLDER, "LICENSES.txt"), licences(metafile));
  chmodSync(join(FOLDER, "main.js"), 0o755);
}
