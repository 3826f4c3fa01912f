// Bundles the drop-in page into examples/browser/dist. It needs the Wasm modules to have been built.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { STYLE } from "../host/html/style.js";

const inPage = (name: string) => fileURLToPath(new URL(`../examples/browser/${name}`, import.meta.url));

await build({
  entryPoints: [inPage("page.ts"), inPage("worker.ts")],
  outdir: inPage("dist"),
  bundle: true,
  format: "esm",
  platform: "browser",
  target: "es2022",
  loader: { ".platform": "binary" },
  // The page proves nothing, so it never loads the solver.
  external: ["highs"],
  logLevel: "warning",
});
writeFileSync(inPage("dist/report.css"), STYLE);
