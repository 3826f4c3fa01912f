import type { LinkError } from "../support/hotspot.js";

/** HotSpot's message without the names and numbers of one class, so that like refusals fall together. */
export function refusalKind({ type, message, missingClass }: LinkError): string {
  if (missingClass) return `${type}: missing class`;
  const wording = (message.split("\n")[0] ?? "")
    .replace(/^\(class: .*, method: .* signature: \S*\) /, "")
    .replace(/ \([^(]* in (unnamed )?module .*/, "")
    .replace(/"[^"]*"|(?<= )'[^']*'/g, "_")
    .replace(/ (in|of) (class file|class) \S+| in method \S+/g, "")
    .replace(/\S*[/.$;]\S+/g, "_")
    .replace(/^Method \S+ has/, "Method _ has")
    .replace(/\b0x[0-9a-f]+\b|-?\b\d+\b/gi, "N");
  return `${type}: ${wording.trim()}`;
}
