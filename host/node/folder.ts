import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import type { ClassPath, LoadedClasses } from "../load/classes.js";
import { treeClassPath } from "../load/classpath.js";
import { type Limits, MAX_ENTRY_BYTES } from "../load/limits.js";
import type { Member } from "../load/members.js";
import { declaresMultiRelease, MANIFEST } from "../load/multi-release.js";
import { isRelevant, passedOver, selectClasses } from "../load/select.js";
import { withFileErrors } from "./file-errors.js";
import { readInputFile, sortedNames } from "./read.js";
import { statIfPresent } from "./stat.js";

/** What could lead a path out of its folder, or is no part of a file's name. */
const UNSAFE_PART = sep === "/" ? /^\.{0,2}$|\0/ : /^[. ]*$|[\0\\:]/;

interface Listing {
  readonly members: Member[];
  /** Pipes, devices and broken links that are named like something we would read. */
  readonly irregular: string[];
}

/** Visits each real folder once, however many links lead to it. */
export function listFolder(root: string, isWanted = isRelevant): Listing {
  const listing: Listing = { members: [], irregular: [] };
  const visited = new Set<string>();
  const visit = (folder: string, prefix: string): void => {
    const identity = withFileErrors("read", folder, () => realpathSync.native(folder));
    if (visited.has(identity)) return;
    visited.add(identity);
    for (const child of sortedNames(folder)) {
      const path = join(folder, child);
      const name = prefix + child;
      const stats = statIfPresent(path);
      if (stats?.isDirectory()) visit(path, `${name}/`);
      else if (!isWanted(name)) continue;
      else if (stats?.isFile()) listing.members.push({ name, path, size: stats.size, read: () => readInputFile(path) });
      else listing.irregular.push(name);
    }
  };
  visit(root, "");
  return listing;
}

/** The classes under a folder, chosen as they would be from a JAR of it. */
export function loadFolder(folder: string, limits: Limits): LoadedClasses {
  const { members, irregular } = listFolder(folder);
  const { classes, notes } = selectClasses(folder, members, limits);
  return { classes, notes: [...passedOver(folder, irregular, "not a regular file"), ...notes] };
}

/** Finds classes by their paths under a folder, without listing it. */
export function folderClassPath(folder: string, limits: Limits): ClassPath {
  const read = (file: string): Uint8Array | undefined => {
    if (file.split("/").some((part) => UNSAFE_PART.test(part))) return undefined;
    const path = join(folder, file);
    return statIfPresent(path)?.isFile() ? readInputFile(path, limits.maxEntryBytes ?? MAX_ENTRY_BYTES) : undefined;
  };
  const manifest = read(MANIFEST);
  return treeClassPath(read, manifest !== undefined && declaresMultiRelease(manifest));
}
