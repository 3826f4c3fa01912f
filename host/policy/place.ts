// Where something stands in a policy file, and errors that say so.
import { parse } from "smol-toml";
import { InputError } from "../errors.js";

export interface Place {
  readonly file: string;
  readonly text: string;
  /** Keys and array indices from the top of the document. */
  readonly path: readonly (string | number)[];
}

export function inside(place: Place, step: string | number): Place {
  return { ...place, path: [...place.path, step] };
}

function follow(document: unknown, path: Place["path"]): unknown {
  return path.reduce((value, step) => (value as Record<string | number, unknown> | undefined)?.[step], document);
}

function parseLines(lines: readonly string[], count: number, closing = ""): unknown {
  try {
    return parse(`${lines.slice(0, count).join("\n")}\n${closing}`);
  } catch {
    return undefined;
  }
}

/** The TOML reader keeps no positions, so this looks for the shortest start of the file that holds the place. */
export function lineOf({ text, path }: Place): number {
  const lines = text.split("\n");
  const holds = (count: number): boolean => {
    for (let end = count; end <= lines.length; end++) {
      const document = parseLines(lines, end) ?? parseLines(lines, end, "]");
      if (document !== undefined) return follow(document, path) !== undefined;
    }
    return true;
  };
  let low = 1;
  for (let high = lines.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class PolicyError extends InputError {
  constructor(
    readonly file: string,
    readonly line: number,
    readonly reason: string,
  ) {
    super(`${file}:${line}: ${reason}`);
  }
}

export function mistake(place: Place | undefined, reason: string): InputError {
  return place ? new PolicyError(place.file, lineOf(place), reason) : new InputError(reason);
}
