// Bundles the command, with the packages that it uses. Node takes longer to find a few hundred modules than to check
// a small JAR.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Metafile, type Plugin } from "esbuild";

const FOLDER = "dist/cli";

function licences({ inputs }: Metafile): string {
  const packages = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const sections = [...packages].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
    // The loader comes without the licence text of its project.
    const home = folder.replace("@assemblyscript/loader", "assemblyscript");
    const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
    if (file === undefined) throw new Error(`${name} has no licence file, so it cannot be bundled`);
    return `${name} (${license})\n\n${readFileSync(join(home, file), "utf8")}`;
  });
  return sections.join("\n\n");
}

/** Spares the command work at its start, on modules that it will not use. */
function loadingLate(modules: Iterable<string>): Plugin {
  const readers = [...modules].map((name) => `export const ${name} = () => readFileSync(__dirname + "/${name}.wasm");`);
  return {
    name: "loading-late",
    setup(bundler) {
      bundler.onLoad({ filter: /host[/\\]generated[/\\]wasm\.ts$/ }, () => ({
        contents: ['import { readFileSync } from "node:fs";', ...readers].join("\n"),
      }));
      // The portable inflater builds its tables as it loads.
      bundler.onLoad({ filter: /host[/\\]load[/\\]inflate\.ts$/ }, () => ({
        contents: 'export { nativeInflate as portableInflate } from "../node/inflate.js";',
      }));
      // commander needs it only for subcommands that are programs of their own.
      bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
        /node_modules[/\\]commander/.test(importer) ? { path, namespace: "unused" } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    },
  };
}

/** `modules` are those of host/generated/wasm.ts, by name. */
export async function bundleCommand(modules: ReadonlyMap<string, Uint8Array>): Promise<void> {
  rmSync(FOLDER, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: ["host/cli/main.ts"],
    outdir: FOLDER,
    bundle: true,
    platform: "node",
    // Node starts a CommonJS file sooner than it starts its loader for modules.
    format: "cjs",
    // A place in dist, from which the package finds itself by its name.
    define: { "import.meta.url": "__dirname" },
    // The solver finds its Wasm beside its own file.
    external: ["highs"],
    plugins: [loadingLate(modules.keys())],
    metafile: true,
    logLevel: "warning",
  });
  for (const [name, wasm] of modules) writeFileSync(join(FOLDER, `${name}.wasm`), wasm);
  writeFileSync(join(FOLDER, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(FOLDER, "LICENSES.txt"), licences(metafile));
  chmodSync(join(FOLDER, "main.js"), 0o755);
}
