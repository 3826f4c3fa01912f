// The packages in examples/cap.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Assembled, exportFileOf, parsePackage } from "../assembler/index.js";

export const examplePath = (name: string) => fileURLToPath(new URL(`../../../examples/cap/${name}`, import.meta.url));
const source = (name: string) => readFileSync(examplePath(`${name}.jcasm`), "utf8");

export const LANG = parsePackage(source("lang"), []);
export const CARD = parsePackage(source("card"), [LANG]);
export const WALLET = source("wallet");

export function exampleFiles(): Map<string, Uint8Array> {
  return new Map([
    ["wallet.cap", new Assembled(WALLET, [LANG, CARD]).zip()],
    ["exports/lang.exp", exportFileOf(LANG)],
    ["exports/card.exp", exportFileOf(CARD)],
  ]);
}
