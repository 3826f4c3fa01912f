// `npm run bench [-- NAME…]` prints the tables of docs/benchmarks.md.
import { cpus } from "node:os";
import { cap } from "./cap.js";
import { card } from "./card.js";
import { interpreter } from "./interpreter.js";
import { markdown, type Table } from "./measure.js";
import { paging } from "./paging.js";
import { peers } from "./peers.js";
import { proofs } from "./proofs.js";
import { scaling } from "./scaling.js";
import { sizes } from "./sizes.js";

const BENCHMARKS: Record<string, () => Table[] | Promise<Table[]>> = {
  sizes,
  card,
  paging,
  peers,
  scaling,
  cap,
  interpreter,
  proofs,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in BENCHMARKS));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(", ")}`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}\n`);
for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  try {
    for (const table of await run()) console.log(markdown(table));
  } catch (error) {
    console.error(`${name} could not run: ${error instanceof Error ? error.message : error}\n`);
    process.exitCode = 1;
  }
}
