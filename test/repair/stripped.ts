import { readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { readClass } from "../support/mutate/read.js";
import { writeClass } from "../support/mutate/write.js";

/** A JAR without any StackMapTable, made without the code under test, and the number of classes that had one. */
export function strippedJar(path: string): { bytes: Uint8Array; stripped: number } {
  const files = unzipSync(readFileSync(path));
  let stripped = 0;
  for (const [name, bytes] of Object.entries(files).filter(([name]) => name.endsWith(".class"))) {
    const model = readClass(bytes);
    for (const { code } of model.methods.flatMap(({ attributes }) => attributes)) {
      if (code) code.attributes = code.attributes.filter(({ frames }) => !frames);
    }
    files[name] = writeClass(model);
    if (files[name].length < bytes.length) stripped++;
  }
  return { bytes: zipSync(files, { level: 1 }), stripped };
}
