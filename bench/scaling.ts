// How time and RAM grow when the input grows tenfold.
import { type ClassEntry, check, type Input, verify } from "../host/index.js";
import { assemble } from "../test/support/assembler/index.js";
import { bestTime, certificateFor, library, platform, type Row, type Table, times } from "./measure.js";

const ROUNDS = 3;

/** Copies of Commons Lang, each in packages of its own. The new names are as long as the old. */
function copies(count: number): ClassEntry[] {
  const { classes } = library("Commons Lang");
  return Array.from({ length: count }, (_, copy) =>
    classes.map(({ path, bytes }) => {
      const text = Buffer.from(bytes).toString("latin1").replaceAll("org/apache/", `or${copy}/apache/`);
      return { path, bytes: Buffer.from(text, "latin1") };
    }),
  ).flat();
}

function method(count: number, each: (index: number) => string): ClassEntry[] {
  const body = Array.from({ length: count }, (_, index) => each(index)).join("\n");
  return assemble(`.class public T\n.method static m(I)V\n${body}\nreturn`);
}

const branch = (i: number) => `iload_0 | ifeq a${i} | iinc 0 1 | a${i}: .frame same | nop`;
const handler = (i: number) =>
  `s${i}: iinc 0 1 | e${i}: goto n${i} | h${i}: .frame same java/lang/Throwable | pop | n${i}: .frame same | nop
  .catch any from s${i} to e${i} using h${i}`;

function measure(input: Input): { roomy: number; paged: number; ram: number } {
  const certificate = certificateFor(input);
  let ram = 0;
  const paged = bestTime(ROUNDS, () => {
    const { verdict, footprint } = check(input, certificate, { platform });
    if (verdict !== "accepted") throw new Error(`a benchmark's input is ${verdict}`);
    ram = footprint.ramBytes;
  });
  return { roomy: bestTime(ROUNDS, () => verify(input, { platform })), paged, ram };
}

function compare(name: string, make: (scale: number) => ClassEntry[]): Row {
  const [small, large] = [measure({ classes: make(1) }), measure({ classes: make(10) })];
  return [
    name,
    large.roomy,
    times(large.roomy, small.roomy),
    large.paged,
    times(large.paged, small.paged),
    small.ram,
    large.ram,
  ];
}

export function scaling(): Table[] {
  const rows = [
    compare("Commons Lang, 1 and 10 copies", copies),
    compare("A method with 700 and 7,000 branches", (scale) => method(700 * scale, branch)),
    compare("A method with 500 and 5,000 handlers", (scale) => method(500 * scale, handler)),
  ];
  const heading = [
    "Input",
    "`verify` of the larger, ms",
    "Growth",
    "`check` at 2,048, ms",
    "Growth",
    "RAM, smaller",
    "RAM, larger",
  ];
  return [{ title: "Ten times the input", heading, rows }];
}
