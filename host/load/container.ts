import { InputError } from "../errors.js";
import { startsWith } from "./bytes.js";
import { hasClassMagic } from "./class-name.js";
import { isJimage, jimageClasses } from "./jimage.js";
import type { Member } from "./members.js";
import { openZip, type ZipOptions } from "./zip.js";
import { looksLikeZip } from "./zip-directory.js";

const JMOD_MAGIC = [0x4a, 0x4d, 0x01, 0x00];
const JMOD_CLASSES = "classes/";

/** Whether a file is one class. A JVM reads a JAR from its end, so one that only starts like a class is still a JAR. */
export function isClassFile(path: string, bytes: Uint8Array): boolean {
  return hasClassMagic(bytes) && (path.endsWith(".class") || !looksLikeZip(bytes));
}

function jmodMembers(path: string, bytes: Uint8Array, options: ZipOptions): Member[] {
  return [...openZip(path, bytes.subarray(JMOD_MAGIC.length), options).values()]
    .filter((entry) => entry.name.startsWith(JMOD_CLASSES))
    .map((entry) => ({
      name: entry.name.slice(JMOD_CLASSES.length),
      path: entry.path,
      size: entry.size,
      read: () => entry.read(),
    }));
}

/** The members of a JAR, a jmod or a runtime image, told apart by content, and named as a class loader asks for them. */
export function listContainer(path: string, bytes: Uint8Array, options: ZipOptions): Member[] {
  if (bytes.length === 0) throw new InputError(`${path}: the file is empty`);
  if (startsWith(bytes, JMOD_MAGIC)) return jmodMembers(path, bytes, options);
  if (isJimage(bytes)) return jimageClasses(path, bytes);
  if (looksLikeZip(bytes)) return [...openZip(path, bytes, options).values()];
  throw new InputError(
    `${path}: not a class file, JAR, jmod or JDK runtime image${path.endsWith(".exp") ? "; give export files with --exports" : ""}`,
  );
}
