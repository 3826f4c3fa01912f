import type { LoadedClasses } from "./classes.js";
import { isClassFile, listContainer } from "./container.js";
import { checkSize, MAX_ENTRY_BYTES } from "./limits.js";
import { isModuleInfo, selectClasses } from "./select.js";
import type { ZipOptions } from "./zip.js";

export type ReadOptions = ZipOptions;

/**
 * The classes in a class file, JAR, jmod or JDK runtime image. `path` is only a label.
 * A malformed class is returned as it is, for the checker to judge. The results may be views into `bytes`.
 */
export function readClasses(path: string, bytes: Uint8Array, options: ReadOptions = {}): LoadedClasses {
  if (!isClassFile(path, bytes)) return selectClasses(path, listContainer(path, bytes, options), options);
  checkSize(`${path}: holds`, bytes.length, options.maxEntryBytes ?? MAX_ENTRY_BYTES);
  if (isModuleInfo(path, bytes)) return { classes: [], notes: [`${path}: describes a module, and holds no code`] };
  return { classes: [{ path, bytes }], notes: [] };
}
