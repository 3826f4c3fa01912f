import { checkSize, type Limits, MAX_ENTRY_BYTES, MAX_TOTAL_BYTES } from "./limits.js";

/** A file in an archive, a runtime image or a folder, not yet read. */
export interface Member {
  /** Relative to the container, with `/` between the parts. */
  readonly name: string;
  /** For messages, such as `lib/app.jar!/demo/Purse.class`. */
  readonly path: string;
  /** The length of what `read` returns. */
  readonly size: number;
  read(): Uint8Array;
}

/** Refuses members that are too large, alone or together, before any of them is read. */
export function checkDeclaredSizes(path: string, members: readonly Member[], limits: Limits = {}): void {
  const { maxEntryBytes = MAX_ENTRY_BYTES, maxTotalBytes = MAX_TOTAL_BYTES } = limits;
  let total = 0;
  for (const member of members) {
    checkSize(`${member.path}: holds`, member.size, maxEntryBytes);
    total += member.size;
  }
  checkSize(`${path}: unpacks to`, total, maxTotalBytes);
}
