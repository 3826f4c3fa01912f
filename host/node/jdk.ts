import { join } from "node:path";
import { CompressedImageError } from "../load/jimage.js";
import { sortedNames } from "./read.js";
import { statIfPresent } from "./stat.js";

function jmodsOf(home: string): string[] {
  const folder = join(home, "jmods");
  if (!statIfPresent(folder)?.isDirectory()) return [];
  return sortedNames(folder)
    .filter((name) => name.endsWith(".jmod"))
    .map((name) => join(folder, name));
}

/**
 * Applies `open` to the files that hold a JDK's classes, or returns undefined if the folder is not a JDK home.
 * The runtime image comes first, as it is what the JVM runs. The jmods stand in for a missing or compressed one.
 */
export function openJdk<T>(home: string, open: (path: string) => T): T[] | undefined {
  if (!statIfPresent(join(home, "release"))?.isFile()) return undefined;
  const image = join(home, "lib", "modules");
  const jmods = jmodsOf(home);
  if (statIfPresent(image)?.isFile()) {
    try {
      return [open(image)];
    } catch (error) {
      if (!(error instanceof CompressedImageError) || jmods.length === 0) throw error;
    }
  }
  return jmods.length > 0 ? jmods.map((jmod) => open(jmod)) : undefined;
}
