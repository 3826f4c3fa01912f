// Assembles wallet.cap and exports/ from the text beside them: npx tsx examples/cap/build.ts
import { mkdirSync, writeFileSync } from "node:fs";
import { exampleFiles } from "../../test/cap/support/example.js";

mkdirSync(new URL("exports", import.meta.url), { recursive: true });
for (const [name, bytes] of exampleFiles()) writeFileSync(new URL(name, import.meta.url), bytes);
