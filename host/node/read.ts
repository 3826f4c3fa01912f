import { readdirSync, readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { checkSize, MIB } from "../load/limits.js";
import { withFileErrors } from "./file-errors.js";
import { statInput } from "./stat.js";

/** The largest file that is read into memory. */
export const MAX_FILE_BYTES = 1024 * MIB;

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
