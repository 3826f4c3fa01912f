// Bytes of Wasm and of certificates.
import { readdirSync, statSync } from "node:fs";
import { ClassFile } from "../host/classfile/class-file.js";
import { certify, type Input } from "../host/index.js";
import { JARS, library, percent, platform, type Table } from "./measure.js";

function codeSizes({ classes }: Input): { bytecode: number; stackMaps: number } {
  const sizes = { bytecode: 0, stackMaps: 0 };
  for (const { bytes } of classes) {
    const file = new ClassFile(bytes);
    for (const code of file.methods.flatMap((method) => file.code(method) ?? [])) {
      sizes.bytecode += code.end - code.start;
      // With the attribute's own six bytes.
      for (const { start, end } of file.findAttributes(code.attributes, "StackMapTable"))
        sizes.stackMaps += end - start + 6;
    }
  }
  return sizes;
}

export function sizes(): Table[] {
  const modules = readdirSync("dist/wasm").map((name) => [`\`${name}\``, statSync(`dist/wasm/${name}`).size]);
  const certificates = (Object.keys(JARS) as (keyof typeof JARS)[]).map((name) => {
    const input = library(name);
    const { classBytes, certificateBytes, frameBytes = 0 } = certify(input, { platform }).report.sizes;
    const { bytecode, stackMaps } = codeSizes(input);
    const shares = [percent(certificateBytes, classBytes), percent(frameBytes, bytecode), percent(stackMaps, bytecode)];
    return [name, input.classes.length, classBytes, certificateBytes, ...shares];
  });
  return [
    { title: "Modules", heading: ["Module", "Bytes"], rows: modules },
    {
      title: "Certificates, reduced for 2,048 bytes",
      heading: [
        "Input",
        "Classes",
        "Class bytes",
        "Certificate",
        "Of class bytes",
        "Frames, of bytecode",
        "StackMapTable, of bytecode",
      ],
      rows: certificates,
    },
  ];
}
