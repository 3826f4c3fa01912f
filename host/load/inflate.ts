import { Inflate as InflateStream, inflateSync } from "fflate/browser";

/** Inflates a raw DEFLATE stream that should hold `size` bytes. Throws, or returns another length, if it does not. */
export type Inflate = (compressed: Uint8Array, size: number) => Uint8Array;

/** A raw DEFLATE stream, with the size and the CRC-32 that it should inflate to. */
export interface Deflated {
  readonly compressed: Uint8Array;
  readonly size: number;
  readonly crc: number;
}

/** Inflates and checks streams together, one after another in the result. Undefined means: take them one by one. */
export type InflateMany = (streams: readonly Deflated[]) => Uint8Array | undefined;

/** fflate decodes all that it is given, even past the end of its output, so it is given this much at a time. */
const STEP_BYTES = 16 * 1024;

function inflateInSteps(compressed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let filled = 0;
  const stream = new InflateStream((chunk) => {
    if (filled + chunk.length > size) throw new RangeError("more data than declared");
    output.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < compressed.length; at += STEP_BYTES) {
    stream.push(compressed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= compressed.length);
  }
  return output.subarray(0, filled);
}

/** An `Inflate` in plain JavaScript. */
export const portableInflate: Inflate = (compressed, size) => {
  if (compressed.length > STEP_BYTES) return inflateInSteps(compressed, size);
  // fflate drops what does not fit, so only a spare byte shows that there was more.
  return inflateSync(compressed, { out: new Uint8Array(size + 1) });
};
