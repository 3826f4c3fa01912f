import type { CapFile } from "../cap/cap-file.js";

/** One class file, and where it came from, such as `lib/app.jar!/demo/Purse.class`. */
export interface ClassEntry {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** For an entry under `META-INF/versions/N/` of a multi-release JAR: N. */
  readonly release?: number;
}

/** What one input holds. */
export interface LoadedClasses {
  readonly classes: readonly ClassEntry[];
  /** The Java Card packages of CAP files. */
  readonly packages?: readonly CapFile[];
  /** Things a user should know, such as a class file that was passed over and why. */
  readonly notes: readonly string[];
}

/** Classes that the input may use and that are not judged. */
export interface ClassPath {
  /** The class file for an internal name such as `demo/Purse`. */
  find(name: string): Uint8Array | undefined;
}
