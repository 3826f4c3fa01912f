// Repairs a class file or an archive as a whole.
import { InputError } from "../errors.js";
import type { ClassPath } from "../load/classes.js";
import { isClassFile } from "../load/container.js";
import { type ReadOptions, readClasses } from "../load/input.js";
import { isJimage } from "../load/jimage.js";
import { readDirectory } from "../load/zip-directory.js";
import type { Options } from "../operations.js";
import { isSignatureFile, rewriteArchive } from "./archive.js";
import { type RepairReport, repair } from "./repair.js";

export interface RepairOptions extends Options {
  readonly classpath?: ClassPath;
}

/** Adds a warning if classes changed and one of `names`, the files beside them, is a signature. */
export function withSignatureWarning(report: RepairReport, path: string, names: readonly string[]): RepairReport {
  const signature = names.find(isSignatureFile);
  if (signature === undefined || report.repaired.length === 0) return report;
  const warning = `${path} is signed (${signature}), and the signature no longer holds. A JVM will refuse the repaired classes until you sign the output again`;
  return { ...report, notes: [...report.notes, warning] };
}

/** For a class file, a JAR or a jmod. If no class changes, `bytes` are the very bytes given. */
export function repairFile(
  path: string,
  bytes: Uint8Array,
  options: RepairOptions & ReadOptions,
): { report: RepairReport; bytes: Uint8Array } {
  if (isJimage(bytes)) throw new InputError(`${path}: a JDK runtime image cannot be rewritten`);
  const { report, changed } = repair({ ...readClasses(path, bytes, options), classpath: options.classpath }, options);
  if (changed.size === 0 || isClassFile(path, bytes)) return { report, bytes: changed.get(path) ?? bytes };
  const names = readDirectory(path, bytes).records.map(({ name }) => name);
  return { report: withSignatureWarning(report, path, names), bytes: rewriteArchive(path, bytes, changed) };
}
