import { basename, dirname, join } from "node:path";
import type { ClassPath, LoadedClasses } from "../load/classes.js";
import { chainClassPaths, classPathOf, lazyClassPath } from "../load/classpath.js";
import { readClasses } from "../load/input.js";
import type { Limits } from "../load/limits.js";
import { folderClassPath, loadFolder } from "./folder.js";
import { nativeInflate } from "./inflate.js";
import { openJdk } from "./jdk.js";
import { readInputFile, sortedNames } from "./read.js";
import { statIfPresent, statInput } from "./stat.js";

export { readInputFile };

function loadInput(path: string, limits: Limits): LoadedClasses[] {
  const loadFile = (file: string) => readClasses(file, readInputFile(file), { ...limits, inflate: nativeInflate });
  if (!statInput(path).isDirectory()) return [loadFile(path)];
  const modules = openJdk(path, loadFile);
  // Some modules of a JDK have no classes, which is not worth a note.
  return modules?.filter(({ classes }) => classes.length > 0) ?? [loadFolder(path, limits)];
}

/** The classes of class files, JARs, jmods, folders and JDK homes, in order. The limits apply to each input. */
export function loadInputs(paths: readonly string[], limits: Limits = {}): LoadedClasses {
  const loaded = paths.flatMap((path) => loadInput(path, limits));
  return { classes: loaded.flatMap(({ classes }) => classes), notes: loaded.flatMap(({ notes }) => notes) };
}

/** As for `java`, `lib/*` stands for the JARs directly in `lib`. */
function expandWildcard(path: string): string[] {
  if (basename(path) !== "*") return [path];
  const folder = dirname(path);
  return sortedNames(folder)
    .filter((name) => /\.(jar|JAR)$/.test(name) && !name.startsWith("._"))
    .map((name) => join(folder, name))
    .filter((jar) => statIfPresent(jar)?.isFile());
}

function openClassPathEntry(path: string, limits: Limits): ClassPath {
  const openFile = (file: string) => classPathOf(file, readInputFile(file), { ...limits, inflate: nativeInflate });
  if (!statInput(path).isDirectory()) return lazyClassPath(() => openFile(path));
  return lazyClassPath(() => chainClassPaths(openJdk(path, openFile) ?? [folderClassPath(path, limits)]));
}

/**
 * A class path of folders, JARs, jmods, JDK homes, class files and `folder/*` wildcards. Empty strings are ignored.
 * Every entry must exist now. One is opened when a search first reaches it, so `find` may throw an `InputError` too.
 */
export function openClassPath(paths: readonly string[], limits: Limits = {}): ClassPath {
  const entries = paths.filter((path) => path !== "").flatMap(expandWildcard);
  return chainClassPaths(entries.map((path) => openClassPathEntry(path, limits)));
}
