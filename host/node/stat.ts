// Apart from read.ts, so that the package's public types do not need Node's.
import { type Stats, statSync } from "node:fs";
import { errorCode, withFileErrors } from "./file-errors.js";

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
