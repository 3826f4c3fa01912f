// The Shortcuts section of a platform image, which assembly/format/hints.ts draws. It answers the commonest lookups
// from the image's first pages, whose Merkle paths are short once one of them has been checked.
import { Access } from "../../assembly/format/classfile.js";
import {
  CLASS_ENTRY_SIZE,
  COMMON_CLASSES,
  FILTER_SIZE,
  FilterShift,
  PREFIX_LENGTH,
} from "../../assembly/format/hints.js";
import { PAGE_SIZE } from "../../assembly/format/regions.js";
import type { ClassFile } from "../classfile/class-file.js";
import { hashName, nameBytes } from "../format/records.js";

/** Rounded up, so that the first record starts a page. */
export const COMMON_INDEX_SIZE = Math.ceil((COMMON_CLASSES * CLASS_ENTRY_SIZE) / PAGE_SIZE) * PAGE_SIZE;

export function prefixFilter(files: Iterable<ClassFile>): Uint8Array {
  const filter = new Uint8Array(FILTER_SIZE);
  for (const file of files) {
    const hash = hashName(nameBytes(file, file.thisClass).subarray(0, PREFIX_LENGTH));
    const [at, bit] = [hash >>> FilterShift.Byte, (shift: FilterShift) => 1 << ((hash >> shift) & 7)];
    filter[at] = (filter[at] ?? 0) | bit(FilterShift.FirstBit) | bit(FilterShift.SecondBit);
  }
  return filter;
}

/** What checking a class is sure to look up: its supertypes, and the exceptions that it may throw or catch. */
function lookedUpBy(file: ClassFile, isThrowable: (name: string) => boolean): string[] {
  const nameOf = (index: number) => file.pool.className(index) ?? [];
  const named = Array.from({ length: file.pool.count }, (_, index) => index).flatMap(nameOf);
  return [...[file.superClass, ...file.interfaces].flatMap(nameOf), ...named.filter(isThrowable)];
}

/** The public classes that most of the platform's own packages look up, commonest first. Other code is much alike. */
export function commonClasses(
  classes: ReadonlyMap<string, ClassFile>,
  isThrowable: (name: string) => boolean,
): ClassFile[] {
  const packages = new Map([...classes.keys()].map((name) => [name, new Set<string>()]));
  for (const [name, file] of classes) {
    for (const used of lookedUpBy(file, isThrowable)) packages.get(used)?.add(name.replace(/[^/]*$/, ""));
  }
  const uses = ({ access, name = "" }: ClassFile) => (access & Access.Public ? (packages.get(name)?.size ?? 0) : 0);
  return [...classes.values()].sort((a, b) => uses(b) - uses(a)).slice(0, COMMON_CLASSES);
}
