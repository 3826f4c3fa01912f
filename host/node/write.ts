import {
  closeSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { errorCode, withFileErrors } from "./file-errors.js";

const MAX_LINKS = 40;
const PERMISSION_BITS = 0o777;
const FULL_PIPE_PAUSE_MS = 2;

function descriptorNamedBy(path: string): number | undefined {
  if (path === "/dev/stdout") return 1;
  if (path === "/dev/stderr") return 2;
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Where a path leads: to a descriptor that is already open, or to a file that need not exist yet. */
function destinationOf(path: string): string | number {
  let current = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const descriptor = descriptorNamedBy(current);
    if (descriptor !== undefined) return descriptor;
    if (!lstatSync(current, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    current = resolve(realpathSync.native(dirname(current)), readlinkSync(current));
  }
  return current;
}

/** Node makes the pipes of its standard streams non-blocking, so a full one has to be waited for. */
function writeToDescriptor(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_PAUSE_MS);
    }
  }
}

function replaceFile(path: string, bytes: Uint8Array, mode: number | undefined): void {
  const temporary = join(dirname(path), `.pinhole-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = openSync(temporary, "wx");
  try {
    try {
      if (mode !== undefined) fchmodSync(descriptor, mode & PERMISSION_BITS);
      writeFileSync(descriptor, bytes);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/**
 * Writes a file whole or not at all, keeping its permissions and any symbolic link that leads to it.
 * Devices, pipes and names such as `/dev/stdout` are written to, never replaced.
 */
export function writeFileAtomic(path: string, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  withFileErrors("write", path, () => {
    const destination = destinationOf(path);
    if (typeof destination === "number") return writeToDescriptor(destination, bytes);
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(path, bytes);
    replaceFile(destination, bytes, existing?.mode);
  });
}
