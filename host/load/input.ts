import { selectPackages } from "../cap/cap-file.js";
import type { LoadedClasses } from "./classes.js";
import { isClassFile, listContainer } from "./container.js";
import { checkSize, MAX_ENTRY_BYTES } from "./limits.js";
import type { Member } from "./members.js";
import { isModuleInfo, passedOver, selectClasses } from "./select.js";
import type { ZipOptions } from "./zip.js";

export type ReadOptions = ZipOptions;

/**
 * A CAP file may carry the classes that it was converted from, which no card loads. In a file that is not
 * named `.cap`, classes that a JVM could load count instead, so that components cannot stand in for them.
 */
function readArchive(path: string, members: readonly Member[], options: ReadOptions): LoadedClasses {
  const classFiles = members.map(({ name }) => name).filter((name) => /\.class\/?$/.test(name));
  const isJar = !/\.cap$/i.test(path) && classFiles.some((name) => !name.startsWith("APPLET-INF/"));
  const packages = isJar ? [] : selectPackages(path, members, options);
  if (packages.length === 0) return selectClasses(path, members, options);
  return { classes: [], packages, notes: passedOver(path, classFiles, "a card loads only the components") };
}

/**
 * The classes in a class file, JAR, jmod or JDK runtime image, or the packages in a CAP file.
 * A malformed class is returned as it is, for the checker to judge. The results may be views into `bytes`.
 */
export function readClasses(path: string, bytes: Uint8Array, options: ReadOptions = {}): LoadedClasses {
  if (!isClassFile(path, bytes)) return readArchive(path, listContainer(path, bytes, options), options);
  checkSize(`${path}: holds`, bytes.length, options.maxEntryBytes ?? MAX_ENTRY_BYTES);
  if (isModuleInfo(path, bytes)) return { classes: [], notes: [`${path}: describes a module, and holds no code`] };
  return { classes: [{ path, bytes }], notes: [] };
}
