// The names and line numbers in the Debug component, JCVM 6.15. They serve messages only.
import { Component } from "../../assembly/format/cap.js";
import { type CapFile, contentOf } from "./cap-file.js";
import { Reader, unlessMalformed } from "./reader.js";

const FIELD_SIZE = 10;
const VARIABLE_SIZE = 9;

export interface DebugMethod {
  readonly name: string;
  readonly sourceFile: string | undefined;
  /** Both ends are inclusive. */
  readonly lines: readonly { readonly start: number; readonly end: number; readonly line: number }[];
}

/** By offset in the Class and the Method component. */
export interface DebugNames {
  readonly classes: ReadonlyMap<number, string>;
  readonly methods: ReadonlyMap<number, DebugMethod>;
}

/** As much as can be read. */
export function readDebugNames(cap: CapFile): DebugNames {
  const reader = new Reader(contentOf(cap, Component.Debug));
  const classes = new Map<number, string>();
  const methods = new Map<number, DebugMethod>();
  unlessMalformed(() => {
    const strings = reader.list(reader.u16(), () => reader.text(reader.u16()));
    const words = (count: number) => reader.list(count, () => reader.u16());
    const [, classCount = 0] = words(2);
    reader.list(classCount, () => {
      const [name = 0, , location = 0, , source = 0] = words(5);
      classes.set(location, strings[name] ?? "?");
      const [interfaceCount, fieldCount, methodCount] = [reader.u8(), reader.u16(), reader.u16()];
      reader.bytes(2 * interfaceCount + FIELD_SIZE * fieldCount);
      reader.list(methodCount, () => {
        const [methodName = 0, , , offset = 0] = words(4);
        reader.bytes(3);
        const [variableCount, lineCount] = [reader.u16(), reader.u16()];
        reader.bytes(VARIABLE_SIZE * variableCount);
        const lines = reader.list(lineCount, () => ({ start: reader.u16(), end: reader.u16(), line: reader.u16() }));
        methods.set(offset, { name: strings[methodName] ?? "?", sourceFile: strings[source], lines });
      });
    });
  });
  return { classes, methods };
}
