import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { InputError } from "../errors.js";
import { checkSize, MIB } from "../load/limits.js";
import { errorCode, withFileErrors } from "./file-errors.js";

/** The largest file that is read into memory. */
export const MAX_FILE_BYTES = 1024 * MIB;

const ABSENT = new Set(["ENOTDIR", "ELOOP", "ENAMETOOLONG"]);

export function statInput(path: string): Stats {
  return withFileErrors("read", path, () => statSync(path));
}

/** Follows links. Undefined if the path leads nowhere; an error if it cannot be examined. */
export function statIfPresent(path: string): Stats | undefined {
  return withFileErrors("read", path, () => {
    try {
      return statSync(path, { throwIfNoEntry: false });
    } catch (error) {
      if (ABSENT.has(errorCode(error))) return undefined;
      throw error;
    }
  });
}

/** The names in a folder, in an order that does not depend on the file system or the locale. */
export function sortedNames(folder: string): string[] {
  return withFileErrors("read", folder, () => readdirSync(folder)).sort();
}

/** Reads a regular file. Pipes and devices are refused, as reading one may never end. */
export function readInputFile(path: string, maxBytes: number = MAX_FILE_BYTES): Uint8Array {
  const stats = statInput(path);
  if (stats.isDirectory()) throw new InputError(`${path}: cannot read: it is a folder`);
  if (!stats.isFile()) throw new InputError(`${path}: cannot read: it is not a regular file`);
  checkSize(`${path}: holds`, stats.size, maxBytes);
  const data = withFileErrors("read", path, () => readFileSync(path));
  // Unlike a Buffer's, a plain array's `slice` copies.
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
}
