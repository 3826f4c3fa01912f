import { InputError } from "../errors.js";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ELOOP: "too many levels of symbolic links",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "no space left on the device",
  ENOTDIR: "part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** Runs a file operation, and words its failure for the user. */
export function withFileErrors<T>(verb: "read" | "write", path: string, operation: () => T): T {
  if (path === "") throw new InputError(`cannot ${verb} a file with an empty name`);
  try {
    return operation();
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    throw new InputError(`${path}: cannot ${verb}: ${REASONS[errorCode(error)] ?? error.message}`, { cause: error });
  }
}
