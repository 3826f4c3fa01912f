import { className } from "./class-name.js";
import type { ClassEntry, ClassPath } from "./classes.js";
import { isClassFile, listContainer } from "./container.js";
import type { ReadOptions } from "./input.js";
import { NEWEST_RELEASE, SEARCH_ORDER } from "./multi-release.js";
import { isMultiRelease } from "./select.js";

/** Searches each part in turn; the first that has the class wins. */
export function chainClassPaths(parts: readonly ClassPath[]): ClassPath {
  return {
    find(name) {
      for (const part of parts) {
        const bytes = part.find(name);
        if (bytes) return bytes;
      }
      return undefined;
    },
  };
}

/** Opens a class path when it is first searched. */
export function lazyClassPath(open: () => ClassPath): ClassPath {
  let opened: ClassPath | undefined;
  return {
    find(name) {
      opened ??= open();
      return opened.find(name);
    },
  };
}

/** A class path over files laid out by package. `read` takes a name such as `demo/Purse.class`. */
export function treeClassPath(read: (file: string) => Uint8Array | undefined, multiRelease: boolean): ClassPath {
  const roots = multiRelease ? SEARCH_ORDER : [""];
  return chainClassPaths(roots.map((root) => ({ find: (name) => read(`${root}${name}.class`) })));
}

function entriesClassPath(entries: readonly ClassEntry[]): ClassPath {
  const byName = new Map<string, ClassEntry>();
  for (const entry of entries) {
    const { release = 0 } = entry;
    const name = release <= NEWEST_RELEASE ? className(entry.bytes) : undefined;
    if (name === undefined) continue;
    const earlier = byName.get(name);
    if (!earlier || release > (earlier.release ?? 0)) byName.set(name, entry);
  }
  return { find: (name) => byName.get(name)?.bytes };
}

function fileClassPath(path: string, bytes: Uint8Array, options: ReadOptions): ClassPath {
  if (isClassFile(path, bytes)) return entriesClassPath([{ path, bytes }]);
  const members = listContainer(path, bytes, options);
  const byName = new Map(members.map((member) => [member.name, member]));
  // Like a JVM, falls back on an entry that is named as a directory.
  return treeClassPath((file) => (byName.get(file) ?? byName.get(`${file}/`))?.read(), isMultiRelease(members));
}

/** Finds classes by the names they give themselves. The highest release wins, and then the first entry. */
export function classPathOf(entries: readonly ClassEntry[]): ClassPath;
/** Finds the classes of a JAR, jmod or runtime image by entry name, inflating one each time it is asked for. */
export function classPathOf(path: string, bytes: Uint8Array, options?: ReadOptions): ClassPath;
export function classPathOf(
  source: string | readonly ClassEntry[],
  bytes: Uint8Array = new Uint8Array(),
  options: ReadOptions = {},
): ClassPath {
  if (typeof source === "string") return fileClassPath(source, bytes, options);
  return lazyClassPath(() => entriesClassPath(source));
}
