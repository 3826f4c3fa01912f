import { describe, expect, it } from "vitest";
import { PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import type { Regions, Terminal } from "../../host/terminal/terminal.js";
import { inMethod } from "../rules/cases/case.js";
import { answering, flipped, liar } from "./support/liar.js";
import { inputOf, regionsOf, resultOf, runPaged } from "./support/run.js";

/** Local 1000 holds an int and then a float. Each use of local 2000 swaps its page out. */
function overwriting(load: string): Regions {
  const stores = "iconst_0 | istore 1000 | iconst_0 | istore 2000 | fconst_0 | fstore 1000 | fconst_0 | fstore 2000";
  return regionsOf(inputOf(inMethod("()V", `${stores} | ${load} 1000 | return`)));
}

const [safe, unsafe] = [overwriting("fload"), overwriting("iload")];
const WRITES = [0, 1, 2, 3];

function run(regions: Regions, terminal?: Terminal): string {
  return resultOf(runPaged(regions, { terminal }));
}

describe("a frame that is swapped out", () => {
  it("keeps its types", () => {
    expect([run(safe), run(unsafe)]).toEqual(["accepted", "wrong-local"]);
  });

  it("is refused if a page comes back changed", () => {
    const terminal = answering(safe, ({ region, truth }) =>
      region === Region.Private ? flipped(truth, 0) : undefined,
    );
    expect(run(safe, terminal)).toBe("bad-page");
  });

  it("is refused if a page comes back as it was first written, with today's path", () => {
    const terminal = liar(unsafe, (honest) => {
      const first = new Map<number, Uint8Array>();
      return {
        writeSwap(page, bytes) {
          if (!first.has(page)) first.set(page, bytes.slice());
          return honest.writeSwap(page, bytes);
        },
        readPage(region, page, siblings) {
          const answer = honest.readPage(region, page, siblings);
          if (region === Region.Private) answer.set(first.get(page) ?? []);
          return answer;
        },
      };
    });
    expect(run(unsafe, terminal)).toBe("bad-page");
  });

  it.each(WRITES)(
    "is refused if write %i and all later ones are dropped, which leaves a tree that was once true",
    (from) => {
      let writes = 0;
      const terminal = liar(unsafe, (honest) => ({
        writeSwap: (page, bytes) =>
          honest.writeSwap(page, writes++ < from ? bytes : honest.readPage(Region.Private, page, 0)),
      }));
      expect(run(unsafe, terminal)).toBe("bad-page");
    },
  );

  it("is refused if the path given for a write would bring back an older page", () => {
    const terminal = liar(unsafe, (honest) => {
      let oldest: [number, Uint8Array] | undefined;
      return {
        writeSwap(page, bytes) {
          oldest ??= [page, bytes.slice()];
          honest.writeSwap(...oldest);
          return honest.writeSwap(page, bytes);
        },
      };
    });
    expect(run(unsafe, terminal)).toBe("bad-page");
  });

  it.each(WRITES)("is refused if the path for write %i has a flipped bit", (target) => {
    let writes = 0;
    const terminal = liar(safe, (honest) => ({
      writeSwap: (page, bytes) => flipped(honest.writeSwap(page, bytes), writes++ === target ? 0 : -1),
    }));
    expect(run(safe, terminal)).toBe("bad-page");
  });

  it("is refused if the swap region does not start empty", () => {
    const terminal = liar(safe, (honest) => ({
      resetSwap(depth) {
        honest.resetSwap(depth);
        honest.writeSwap(1, new Uint8Array(PAGE_SIZE).fill(1));
      },
    }));
    expect(run(safe, terminal)).toBe("bad-page");
  });
});
