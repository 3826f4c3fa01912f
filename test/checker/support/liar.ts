// Terminals that lie.
import type { Region } from "../../../assembly/format/regions.js";
import { HonestTerminal, type Regions, type Terminal } from "../../../host/terminal/terminal.js";
import { Random } from "../../support/mutate/random.js";

export interface Read {
  /** How many reads came before this one. */
  readonly number: number;
  readonly region: Region;
  readonly page: number;
  readonly siblings: number;
  /** The honest answer. */
  readonly truth: Uint8Array;
}

/** An honest terminal, but for the methods that `lies` returns. Its advice is seeded noise, which fills the node cache. */
export function liar(regions: Regions, lies: (honest: Terminal) => Partial<Terminal>): Terminal {
  const honest = new HonestTerminal(regions);
  const random = new Random(1);
  return {
    advise: () => Uint8Array.from({ length: 24 }, () => random.below(random.below(4) ? 14 : 256)),
    length: (region) => honest.length(region),
    root: (region) => honest.root(region),
    readPage: (region, page, siblings) => honest.readPage(region, page, siblings),
    resetSwap: (depth) => honest.resetSwap(depth),
    writeSwap: (page, bytes) => honest.writeSwap(page, bytes),
    ...lies(honest),
  };
}

/** A terminal that gives `answer` for each read, or the truth where that is undefined. */
export function answering(regions: Regions, answer: (read: Read) => Uint8Array | undefined): Terminal {
  let reads = 0;
  return liar(regions, (honest) => ({
    readPage(region, page, siblings) {
      const truth = honest.readPage(region, page, siblings);
      return answer({ number: reads++, region, page, siblings, truth }) ?? truth;
    },
  }));
}

export function flipped(bytes: Uint8Array, at: number): Uint8Array {
  return bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
}
