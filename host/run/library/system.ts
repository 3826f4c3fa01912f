// System, and its two output streams.
import { Access } from "../../../assembly/format/classfile.js";
import type { JavaClass } from "../classes.js";
import type { Machine, Stream } from "../machine.js";
import { Exit, type JavaObject, type Reference, type Value } from "../values.js";
import { copyElements } from "./arrays.js";
import { forEach, type Methods } from "./define.js";
import { primitiveText } from "./primitives.js";
import { charsText, PRINTABLE } from "./strings.js";

export function systemMethods(machine: Machine, type: JavaClass): Methods {
  const { heap, loader } = machine;
  const printStream = loader.core("java/io/PrintStream");
  for (const stream of ["out", "err"] satisfies Stream[]) {
    const field = type.addField(stream, printStream.descriptor, Access.Public | Access.Static | Access.Final);
    field.value = heap.gratis(() => heap.object(printStream, stream));
  }
  return {
    "static void arraycopy(Object, int, Object, int, int)": (...args: Parameters<typeof copyElements>) => {
      copyElements(...args);
      machine.work(args[4]);
    },
    "static int identityHashCode(Object?)": (object: Reference) => (object ? machine.identityHash(object) : 0),
    "static long currentTimeMillis()": () => BigInt(Date.now()),
    "static long nanoTime()": () => BigInt(Math.round(performance.now() * 1e6)),
    "static String lineSeparator()": () => heap.intern("\n"),
    "static void gc()": () => {},
    "static void exit(int)": (status: number) => {
      throw new Exit(status);
    },
  };
}

export function printStreamMethods(machine: Machine): Methods {
  const printers = forEach(Object.entries({ print: "", println: "\n" }), ([name, end]) => {
    const write = (self: JavaObject, text: string) => machine.print(self.data as Stream, text + end);
    return {
      ...forEach(PRINTABLE, ([letter, type]) => ({
        [`void ${name}(${type})`]: (self: JavaObject, value: Value) => write(self, primitiveText(letter, value)),
      })),
      [`void ${name}(String?)`]: (self: JavaObject, string: Reference) => write(self, String(string?.data ?? null)),
      [`void ${name}(char[])`]: (self: JavaObject, chars: JavaObject) => write(self, charsText(chars)),
      *[`void ${name}(Object?) calls toString`](self: JavaObject, object: Reference) {
        write(self, yield* machine.text(object));
      },
    };
  });
  return {
    ...printers,
    "void println()": (self: JavaObject) => machine.print(self.data as Stream, "\n"),
    "void flush()": () => {},
    "void close()": () => {},
  };
}
