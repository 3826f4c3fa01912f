// Finds Java Card export files on disk.
import { EXPORT_FILE_NAME, type ExportFile, readExports } from "../cap/export-file.js";
import { InputError } from "../errors.js";
import { listFolder } from "./folder.js";
import { nativeInflate } from "./inflate.js";
import { readInputFile } from "./read.js";
import { statInput } from "./stat.js";

export interface LoadedExports {
  readonly files: readonly ExportFile[];
  readonly notes: readonly string[];
}

const ARCHIVE = /\.(jar|zip)$/i;

/**
 * The export files in files, archives and folders, the archives in a folder included. A kit holds much else, so a
 * file in a folder that cannot be read is only noted.
 */
export function loadExports(paths: readonly string[]): LoadedExports {
  const notes: string[] = [];
  const read = (path: string) => readExports(path, readInputFile(path), { inflate: nativeInflate });
  const readIfPossible = (path: string) => {
    try {
      return read(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notes.push(`passed over ${error.message}`);
      return [];
    }
  };
  const files = paths.flatMap((path) => {
    if (!statInput(path).isDirectory()) return read(path);
    const { members } = listFolder(path, (name) => EXPORT_FILE_NAME.test(name) || ARCHIVE.test(name));
    return members.flatMap((member) => readIfPossible(member.path));
  });
  return { files, notes };
}

/** For `platform`, whose inputs may as well be classes: none, unless every input has export files. */
export function exportsAmong(paths: readonly string[]): LoadedExports | undefined {
  const loaded: LoadedExports[] = [];
  for (const path of paths) {
    const isCandidate = statInput(path).isDirectory() || EXPORT_FILE_NAME.test(path) || ARCHIVE.test(path);
    const found = isCandidate ? loadExports([path]) : undefined;
    if (!found?.files.length) return undefined;
    loaded.push(found);
  }
  return { files: loaded.flatMap(({ files }) => files), notes: loaded.flatMap(({ notes }) => notes) };
}
