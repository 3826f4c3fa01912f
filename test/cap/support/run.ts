// Runs the CAP checker on assembled packages, against the example's API and a library of odds and ends.
import { buildCapPlatform } from "../../../host/cap/build-platform.js";
import type { CapFile } from "../../../host/cap/cap-file.js";
import { writeCapCertificate } from "../../../host/cap/certificate.js";
import { readExportFile } from "../../../host/cap/export-file.js";
import type { CapHints } from "../../../host/cap/hints.js";
import { LinkedPackage } from "../../../host/cap/linked.js";
import { produceHints } from "../../../host/cap/producer.js";
import type { Input, Platform, Report } from "../../../host/index.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import { Assembled, exportFileOf, type Package, parsePackage } from "../assembler/index.js";
import { CARD, LANG } from "./example.js";

export const LIBRARY_SOURCE = `.package demo/library F000000003 2.1 | .format 2.3
  .class interface Key | .method abstract size()S
  .class interface Secret implements Key | .method abstract set([B)V
  .class interface Named | .method abstract name()[B
  .class Base implements Key
    .field open S | .field final fixed S | .field protected guarded S | .field static shared [B
    .method <init>()V | .method size()S | .method protected hook()V | .method static protected helper()V
  .class Hidden | .method protected <init>()V`;

export const API = [LANG, CARD, parsePackage(LIBRARY_SOURCE, [LANG])];

export function platformOf(packages: readonly Package[]): Platform {
  return buildCapPlatform(packages.map((each) => readExportFile(each.name, exportFileOf(each)))).platform;
}

const SPARE = parsePackage(".package demo/spare F000000004 1.0 | .class Spare", [LANG]);

export const platform = platformOf([...API, SPARE]);
export const assemble = (source: string) => new Assembled(source, API);
export const inputOf = (...packages: CapFile[]): Input => ({ classes: [], packages });
export const hintsFor = (cap: CapFile) => produceHints(new LinkedPackage(cap, platform));

export function regionsOf(cap: CapFile, hints: CapHints = hintsFor(cap)): Regions {
  return { code: new LinkedPackage(cap, platform).code, certificate: writeCapCertificate(hints).bytes, platform };
}

/** `accepted`, or the fault's code. */
export function resultOf({ verdict, units }: Report): string {
  return units[0]?.faults[0]?.code ?? verdict;
}

/** A method whose frame does not fit a 2 KiB arena, with a loop that crosses several windows of targets. */
export const WIDE = `.class A | .method static run()V stack 200 locals 250
  ${Array.from({ length: 250 }, (_, index) => `sconst_0 | sstore ${index}`).join(" | ")}
  top: | ${"nop | ".repeat(1500)} sload 249 | ifeq_w top | sload 3 | ifeq_w end | nop | end: | return`;
