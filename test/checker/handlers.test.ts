// The checker passes over groups of handlers that cannot apply. It must never pass over one that does.
import { describe, expect, it } from "vitest";
import { FEW_HANDLERS, Trait } from "../../assembly/format/hints.js";
import { runInPlace } from "../../host/check/session.js";
import { type Label, readFrames } from "../../host/format/frames.js";
import { atVersion, inMethod } from "../rules/cases/case.js";
import { Random } from "../support/mutate/random.js";
import { forge } from "./lies/index.js";
import { inputOf, reducedRegionsOf, regionsOf, resultOf, runPaged, runResident } from "./support/run.js";

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/**
 * A row of blocks. Local 0 holds an int, but for a moment in each block of `floats`. The handler `strict` needs the int
 * and `lax` does not. `nesting` forward branches are open over the first half of the row.
 */
function randomMethod(random: Random, nesting: number) {
  const blocks = random.between(20, 200);
  const floats = new Set(range(3).map(() => random.below(blocks)));
  const meetsFloat = ({ from, to }) => [...floats].some((block) => from <= block && block < to);
  const handlers = range(random.pick([FEW_HANDLERS, FEW_HANDLERS + 1, 100, 300])).map(() => {
    const from = random.below(blocks);
    const to = Math.min(from + 1 + random.below(random.chance(0.05) ? blocks : 3), blocks);
    return { from, to, target: meetsFloat({ from, to }) ? "lax" : "strict" };
  });
  if (random.chance(0.5)) handlers.sort((a, b) => a.from - b.from);
  const isSafe = random.chance(0.3) || !handlers.some(meetsFloat);
  if (!isSafe) random.pick(handlers.filter(meetsFloat)).target = "strict";

  const body = (block: number) => (floats.has(block) ? "fconst_0 | fstore_0 | iconst_0 | istore_0" : "nop");
  const row = range(blocks).map((block) => `b${block}: ${body(block)}`);
  row.splice(blocks >> 1, 0, ...range(nesting).map((branch) => `j${branch}: .frame locals int | nop`));
  const code = [
    ...handlers.map(({ from, to, target }) => `.catch any from b${from} to b${to} using ${target}`),
    ...range(nesting).map((branch) => `iload_0 | ifeq j${branch}`),
    ...row,
    `b${blocks}: return`,
    "strict: .frame locals int stack java/lang/Throwable | athrow",
    "lax: .frame locals top stack java/lang/Throwable | athrow",
  ];
  return { source: inMethod("(I)V", code.join("\n")), expected: isSafe ? "accepted" : "frame-mismatch" };
}

describe("a long table of handlers", () => {
  it("is judged as if each were looked at for each instruction", () => {
    const results = range(60).map((seed) => {
      const { source, expected } = randomMethod(new Random(seed), 0);
      const regions = regionsOf(inputOf(source));
      expect([runInPlace(regions), runResident(regions)].map(resultOf), `seed ${seed}`).toEqual([expected, expected]);
      return expected;
    });
    expect(new Set(results).size).toBe(2);
  });

  it.each([8, 20, 60])("is judged so too while %i carried frames take the room of its alarms", (nesting) => {
    for (const seed of range(25)) {
      const { source, expected } = randomMethod(new Random(nesting, seed), nesting);
      const regions = forge({
        source,
        tell: (forgery) =>
          forgery.label((readFrames(forgery.plan("T").hints.declared).get(0) as Label[]).slice(-2), Trait.Reduced),
      });
      expect(resultOf(runResident(regions)), `seed ${seed}`).toBe(expected);
    }
  });

  it("is judged so too beside a frame that leaves no room for alarms", () => {
    for (const seed of range(10)) {
      const { source, expected } = randomMethod(new Random(seed), 0);
      const regions = regionsOf(inputOf(source.replace(".catch", `.limit locals ${200 + 10 * seed} | .catch`)));
      expect(resultOf(runResident(regions)), `seed ${seed}`).toBe(expected);
    }
  });

  it.each([
    ["iconst_0 | istore_0", "iconst_0 | istore_0", "accepted"],
    ["iconst_0 | istore_0", "fconst_0 | fstore_0", "wrong-local"],
    ["fconst_0 | fstore_0", "iconst_0 | istore_0", "wrong-local"],
  ])("applies to each caller of a subroutine: %s, then %s", (first, second, expected) => {
    const code = `${".catch any from early to middle using strict\n".repeat(FEW_HANDLERS)}
      .catch any from late to end using lax
      ${first} | jsr sub | ${second} | jsr sub | return
      sub: astore_1 | early: nop | middle: nop | late: nop | end: ret 1
      strict: iload_0 | pop | athrow | lax: athrow`;
    expect(resultOf(runResident(regionsOf(inputOf(atVersion(49, inMethod("()V", code))))))).toBe(expected);
  });

  it.each([
    ["i", "f"],
    ["f", "i"],
  ])("applies to each caller though the certificate was made for laxer handlers: %s, then %s", (first, second) => {
    // The load keeps the local's type in the subroutine's frames.
    const call = (type: string) => `${type}const_0 | ${type}store_0 | jsr sub | ${type}load_0 | pop`;
    const handledBy = (target: string) => {
      const code = `${`.catch any from early to middle using ${target}\n`.repeat(FEW_HANDLERS)}
        .catch any from late to end using lax | .catch any from start to calls using strict
        start: nop | calls: ${call(first)} | ${call(second)} | return
        sub: astore_1 | early: nop | middle: nop | late: nop | end: ret 1
        strict: iload_0 | pop | athrow | lax: athrow`;
      return regionsOf(inputOf(atVersion(49, inMethod("(I)V", code))));
    };
    const safe = handledBy("lax");
    expect(resultOf(runResident(safe))).toBe("accepted");
    expect(resultOf(runResident({ ...safe, code: handledBy("strict").code }))).toBe("frame-mismatch");
  });

  it.each([
    ["iconst_0 | istore 39", "accepted"],
    ["fconst_0 | fstore 39", "frame-mismatch"],
  ])("leaves whole a frame that is carried before its alarms are first cleared: %s", (store, expected) => {
    const code = `${".catch any from start to end using lax\n".repeat(FEW_HANDLERS + 1)}
      start: iload 39 | end: pop | ${store} | goto start
      lax: .frame locals top stack java/lang/Throwable | athrow`;
    const regions = forge({
      source: inMethod(`(${"I".repeat(40)})V`, code),
      tell(forgery) {
        const declared = readFrames(forgery.plan("T").hints.declared).get(0) as Label[];
        forgery.label([{ pc: 0, keepFor: 100, widened: [] }, ...declared], Trait.Reduced);
      },
    });
    expect(resultOf(runResident(regions))).toBe(expected);
  });

  it("costs the link far less than a hundred times as much when it is ten times as long", () => {
    const linkBytes = (count: number) => {
      const each = (i: number) =>
        `s${i}: iinc 0 1 | e${i}: goto n${i} | h${i}: .frame same java/lang/Throwable | pop | n${i}: .frame same | nop
        .catch any from s${i} to e${i} using h${i}`;
      const input = inputOf(inMethod("(I)V", `${range(count).map(each).join("\n")} | return`));
      const outcome = runPaged(reducedRegionsOf(input, 2048));
      expect(resultOf(outcome)).toBe("accepted");
      return outcome.footprint.linkBytes;
    };
    expect(linkBytes(3000) / linkBytes(300)).toBeLessThan(25);
  });
});
