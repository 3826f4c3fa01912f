// Writes the constants of assembly/format as a C header, so that firmware shares their one source.
import * as abi from "../assembly/format/abi.js";
import * as card from "../assembly/format/card.js";
import * as faults from "../assembly/format/faults.js";
import { CodeHeader, DIGEST_SIZE, PAGE_SIZE, Region } from "../assembly/format/regions.js";

function macroName(name: string): string {
  return name.replace(/([a-z0-9])([A-Z])/g, "$1_$2").toUpperCase();
}

/** One macro for a number, and one for each member of an enum. */
function definitions(prefix: string, value: unknown): string[] {
  if (typeof value === "number") return [`#define ${prefix} ${value < 0 ? `(${value})` : value}`];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([name, member]) => definitions(`${prefix}_${macroName(name)}`, member));
}

export function constantsHeader(): string {
  const regions = { Region, CodeHeader, PAGE_SIZE, DIGEST_SIZE };
  return [
    "/* Generated from assembly/format, which says what each constant means. */",
    "#ifndef PINHOLE_CONSTANTS_H",
    "#define PINHOLE_CONSTANTS_H",
    ...[abi, regions, faults, card].flatMap((constants) => ["", ...definitions("PINHOLE", constants)]),
    "",
    "#endif",
    "",
  ].join("\n");
}
