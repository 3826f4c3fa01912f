// A multi-release JAR is a different set of classes to each Java release: a view.
import type { ClassEntry } from "./classes.js";
import { NEWEST_RELEASE, VERSIONS } from "./multi-release.js";

/** The path of the base entry that a versioned one overrides. */
export function basePath({ path, release }: ClassEntry): string {
  if (release === undefined) return path;
  const folder = `${VERSIONS}${release}/`;
  const at = path.replaceAll("\\", "/").lastIndexOf(folder);
  return at < 0 ? path : path.slice(0, at) + path.slice(at + folder.length);
}

/** The classes that a JVM of this release would load. */
export function viewFor(entries: readonly ClassEntry[], release: number): readonly ClassEntry[] {
  const newest = new Map<string, number>();
  for (const entry of entries) {
    if (entry.release === undefined || entry.release > release) continue;
    newest.set(basePath(entry), Math.max(entry.release, newest.get(basePath(entry)) ?? 0));
  }
  return entries.filter((entry) => entry.release === newest.get(basePath(entry)));
}

/** One release for each view that differs, oldest first; 0 stands for the base. */
export function distinctReleases(entries: readonly ClassEntry[]): number[] {
  const releases = new Set(entries.map(({ release = 0 }) => release).filter((release) => release <= NEWEST_RELEASE));
  return [...releases].sort((a, b) => a - b);
}
