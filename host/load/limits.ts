import { InputError } from "../errors.js";

export const MIB = 1024 * 1024;
/** The most that one archive entry, or one class file, may hold. */
export const MAX_ENTRY_BYTES = 64 * MIB;
/** The most that the classes of one input may hold together. */
export const MAX_TOTAL_BYTES = 448 * MIB;

export interface Limits {
  readonly maxEntryBytes?: number;
  readonly maxTotalBytes?: number;
}

function inUnits(bytes: number): string {
  return bytes > 0 && bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} bytes`;
}

/** Refuses a size over a limit. `subject` starts the sentence, such as `app.jar: its classes hold`. */
export function checkSize(subject: string, size: number, limit: number): void {
  if (size > limit) throw new InputError(`${subject} ${inUnits(size)}, over the limit of ${inUnits(limit)}`);
}
