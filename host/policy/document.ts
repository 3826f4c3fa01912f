// From a policy file's bytes to a TOML document.
import { parse, TomlError } from "smol-toml";
import { PolicyError } from "./place.js";
import { Item } from "./table.js";

/** TOML has no NUL, so one among the first two bytes shows UTF-16 even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Bytes of a legacy code page do no harm in a comment. Elsewhere they would change a name. */
function requireUnicode({ value, place }: Item, lines: readonly string[]): void {
  if (!JSON.stringify(value).includes("\ufffd")) return;
  const line = lines.findIndex((text) => /^[^#]*\ufffd/.test(text)) + 1;
  throw new PolicyError(place.file, line || 1, "this line is not UTF-8; save the file as UTF-8 or UTF-16");
}

export function readDocument(source: Uint8Array | string, file: string): Item {
  const decoded = typeof source === "string" ? source : new TextDecoder(encodingOf(source)).decode(source);
  const text = decoded.replace(/^\ufeff+/, "").replace(/\r*\n|\r/g, "\n");
  const lines = text.split("\n");
  try {
    const document = new Item(parse(text), { file, text, path: [] });
    requireUnicode(document, lines);
    return document;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    const odd = /^[^#]*?([\u00a0\u200b\u2018\u2019\u201c\u201d\ufffd])/.exec(lines[error.line - 1] ?? "")?.[1];
    const code = odd?.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const advice = odd ? `; the line has the character U+${code}, so use plain quotes and spaces` : "";
    throw new PolicyError(file, error.line, `not valid TOML: ${cause}${advice}`);
  }
}
