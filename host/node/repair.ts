// Repairs a file or a folder on disk. The output appears whole or not at all, and the input is never written to.
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError } from "../errors.js";
import { type RepairOptions, repairFile, withSignatureWarning } from "../repair/file.js";
import { type RepairReport, repair } from "../repair/repair.js";
import { withFileErrors } from "./file-errors.js";
import { loadFolder } from "./folder.js";
import { nativeInflate } from "./inflate.js";
import { readInputFile, sortedNames } from "./read.js";
import { statIfPresent, statInput } from "./stat.js";
import { writeFileAtomic } from "./write.js";

const PERMISSION_BITS = 0o777;
const OWNER_BITS = 0o700;

/** Its owner must be able to fill the copy, to move it and to remove it after an error. */
const folderMode = ({ mode }: { mode: number }) => (mode & PERMISSION_BITS) | OWNER_BITS;

/** With links followed, for a path whose last part need not exist. */
function realPath(path: string): string {
  const full = resolve(path);
  return statIfPresent(full) ? realpathSync(full) : join(realpathSync(dirname(full)), basename(full));
}

/** Links are followed, so that nothing in the copy leads back to the input. `changed` is keyed by real path. */
function copyFolder(from: string, to: string, changed: ReadonlyMap<string, Uint8Array>, above: string[]): void {
  const real = realpathSync(from);
  if (above.includes(real)) throw new InputError(`${from}: cannot copy: the link leads back to a folder around it`);
  mkdirSync(to);
  chmodSync(to, folderMode(statInput(from)));
  for (const name of sortedNames(from)) {
    const [source, target] = [join(from, name), join(to, name)];
    const stats = statInput(source);
    const bytes = changed.get(realpathSync(source));
    if (stats.isDirectory()) copyFolder(source, target, changed, [...above, real]);
    else if (!stats.isFile()) throw new InputError(`${source}: cannot copy: it is not a regular file`);
    else if (bytes) {
      writeFileSync(target, bytes);
      chmodSync(target, stats.mode & PERMISSION_BITS);
    } else copyFileSync(source, target);
  }
}

function repairFolder(input: string, output: string, options: RepairOptions): RepairReport {
  const target = withFileErrors("write", output, () => realPath(output));
  if (target.startsWith(realpathSync(input) + sep))
    throw new InputError(`${output} is inside the input; choose another output`);
  const existing = statIfPresent(output);
  if (existing && (!existing.isDirectory() || sortedNames(output).length > 0)) {
    throw new InputError(`${output} exists already; the output for a folder is a new or empty folder`);
  }
  // The copy takes the folder's place, so a shell that stands in it would go on seeing an empty one.
  if (existing && target === realpathSync("."))
    throw new InputError(`${output} is the current folder; name a new folder in it`);
  const { report, changed } = repair({ ...loadFolder(input, {}), classpath: options.classpath }, options);
  withFileErrors("write", output, () => {
    const staging = mkdtempSync(join(dirname(target), ".pinhole-"));
    try {
      const byRealPath = new Map(Array.from(changed, ([path, bytes]) => [realpathSync(path), bytes]));
      copyFolder(input, join(staging, "copy"), byRealPath, [staging]);
      if (existing) chmodSync(join(staging, "copy"), folderMode(existing));
      renameSync(join(staging, "copy"), target);
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
  });
  const metaInf = join(input, "META-INF");
  const names = statIfPresent(metaInf)?.isDirectory() ? sortedNames(metaInf).map((name) => `META-INF/${name}`) : [];
  return withSignatureWarning(report, input, names);
}

/** Writes a copy of a class file, JAR, jmod or folder in which the classes that can be repaired are. */
export function repairPath(input: string, output: string, options: RepairOptions): RepairReport {
  const [source, existing] = [statInput(input), statIfPresent(output)];
  if (existing?.ino === source.ino && existing.dev === source.dev) {
    throw new InputError(`${output} is the input too; choose another output`);
  }
  if (source.isDirectory()) return repairFolder(input, output, options);
  const { report, bytes } = repairFile(input, readInputFile(input), { ...options, inflate: nativeInflate });
  writeFileAtomic(output, bytes);
  // A JAR behind a launcher script must stay executable.
  if (!existing) withFileErrors("write", output, () => chmodSync(output, source.mode & PERMISSION_BITS));
  return report;
}
