import type { ClassEntry } from "../../host/load/classes.js";
import { assemble } from "./assembler/index.js";
import { TAGS } from "./assembler/pool.js";
import { textBody } from "./mutate/model.js";
import { readClass } from "./mutate/read.js";
import { writeClass } from "./mutate/write.js";

const ESCAPES = { _OPEN_: "(", _COLON_: ":", _SPACE_: " " };

const spelt = (text: string) => Object.entries(ESCAPES).reduce((all, [word, char]) => all.replaceAll(word, char), text);

/** Assembles names that the assembler's syntax cannot hold: `m_OPEN_a` is `m(a`. Version 49 needs no frames. */
export function oddlyNamed(source: string): ClassEntry[] {
  return assemble(source.replace(/^\s*\.class [^|\n]*/gm, "$& | .version 49 ")).map(({ path, bytes }) => {
    const model = readClass(bytes);
    for (const constant of model.pool) {
      if (constant.tag === TAGS.utf8) constant.body = textBody(spelt(constant.body.toString("latin1", 2)));
    }
    return { path: spelt(path), bytes: writeClass(model) };
  });
}
