import { basename, dirname, join } from "node:path";
import { CAP_FILE_NAME, isComponentName, selectPackages } from "../cap/cap-file.js";
import type { ClassPath, LoadedClasses } from "../load/classes.js";
import { chainClassPaths, classPathOf, lazyClassPath } from "../load/classpath.js";
import { readClasses } from "../load/input.js";
import type { Limits } from "../load/limits.js";
import { folderClassPath, listFolder, loadFolder } from "./folder.js";
import { nativeInflate, nativeInflateMany } from "./inflate.js";
import { openJdk } from "./jdk.js";
import { readInputFile, sortedNames } from "./read.js";
import { statIfPresent, statInput } from "./stat.js";

export { readInputFile };

function loadInput(path: string, limits: Limits): LoadedClasses[] {
  const loadFile = (file: string) =>
    readClasses(file, readInputFile(file), { ...limits, inflate: nativeInflate, inflateMany: nativeInflateMany });
  if (!statInput(path).isDirectory()) return [loadFile(path)];
  const modules = openJdk(path, loadFile);
  // Some modules of a JDK have no classes, which is not worth a note.
  if (modules) return modules.filter(({ classes }) => classes.length > 0);
  const loaded = loadFolder(path, limits);
  if (loaded.classes.length > 0) return [loaded];
  const { members } = listFolder(path, (name) => CAP_FILE_NAME.test(name));
  const archives = members.filter(({ name }) => !isComponentName(name));
  return [
    { ...loaded, packages: selectPackages(path, members, limits) },
    ...archives.map((file) => loadFile(file.path)),
  ];
}

/**
 * The classes of class files, JARs, jmods, folders and JDK homes, in order, and the packages of CAP files. A folder
 * is searched for those only if it has no classes. The limits apply to each input.
 */
export function loadInputs(paths: readonly string[], limits: Limits = {}): LoadedClasses {
  const loaded = paths.flatMap((path) => loadInput(path, limits));
  const packages = loaded.flatMap((input) => input.packages ?? []);
  const [classes, notes] = [loaded.flatMap((input) => input.classes), loaded.flatMap((input) => input.notes)];
  return packages.length > 0 ? { classes, packages, notes } : { classes, notes };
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
