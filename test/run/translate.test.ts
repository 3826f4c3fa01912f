// A translated loop must do exactly what the inner loop does, which differential.test.ts holds against a JVM.
import { expect, it, vi } from "vitest";
import { Op } from "../../assembly/format/opcodes.js";
import { CONDITIONS, FORMULAS } from "../../host/run/formulas.js";
import type { RunOptions } from "../../host/run/index.js";
import { EXPECTATIONS, TAG_BITS, TAG_MASK } from "../../host/run/operands.js";
import { Slot } from "../../host/run/values.js";
import { constructorOf, limit, make, program, runSource } from "./support.js";

const SPECIAL = [0, "-0.0", 1, -2.5, 0.1, 3e9, -1e19, 1e-45, 3.4e38, "NaN", "Infinity"];
const TYPES: Partial<Record<Slot, { letter: string; prefix: string; values: unknown[] }>> = {
  [Slot.Int]: { letter: "I", prefix: "i", values: [1, -1, 33, -65, 200, 40000, 16777217, 2 ** 31 - 1, -(2 ** 31), 0] },
  [Slot.Long]: {
    letter: "J",
    prefix: "l",
    values: [1n, -1n, 2n ** 32n, 2n ** 60n + 2n ** 36n + 1n, 2n ** 63n - 1n, -(2n ** 63n), 0n],
  },
  [Slot.Float]: { letter: "F", prefix: "f", values: SPECIAL },
  [Slot.Double]: { letter: "D", prefix: "d", values: [...SPECIAL, 1e300] },
  [Slot.Reference]: { letter: "Ljava/lang/String;", prefix: "a", values: [null, "a"] },
};

/** Returns the report, having checked that it is the same both ways, and that a translation was made. */
function bothWays(source: string, policy: string, options: Partial<RunOptions>) {
  const generated = vi.spyOn(globalThis, "Function");
  const interpreted = runSource(source, policy, { ...options, hotLaps: Infinity });
  expect(generated).not.toHaveBeenCalled();
  expect(runSource(source, policy, { ...options, hotLaps: 0 })).toEqual(interpreted);
  expect(generated).toHaveBeenCalled();
  generated.mockRestore();
  return interpreted;
}

function operandsOf(op: Op) {
  const types = [];
  for (let word = EXPECTATIONS[op].pattern; word !== 0; word >>>= TAG_BITS)
    types.unshift(TYPES[(word & TAG_MASK) as Slot]);
  return types.filter((type) => type !== undefined);
}

it.each([...FORMULAS.keys(), ...CONDITIONS.keys()].map((op) => [Op[op].toLowerCase(), op] as const))(
  "%s",
  (mnemonic, op) => {
    const [left, right = left] = operandsOf(op);
    const result = TYPES[FORMULAS.get(op)?.result ?? Slot.Int];
    const pairs = right.values.flatMap((b) => left.values.map((a) => [a, b]));
    const loads = operandsOf(op).map(({ prefix }, index) => `aload_${index} | iload_3 | ${prefix}aload`);
    const operation = FORMULAS.has(op) ? mnemonic : `${mnemonic} yes | iconst_0 | goto store | yes: iconst_1 | store:`;
    const source = program(
      `([${left.letter}[${right.letter}[${result.letter})[${result.letter}`,
      `iconst_0 | istore_3 | goto test
    top: aload_2 | iload_3 | ${loads.join(" | ")} | ${operation}\n${result.prefix}astore | iinc 3 1
    test: iload_3 | aload_2 | arraylength | if_icmplt top | aload_2 | areturn
    zero: aload_2 | areturn | .catch java/lang/ArithmeticException from top to test using zero`,
    );
    const args = [pairs.map(([a]) => a), pairs.map(([, b]) => b), pairs.map(() => 0)];
    expect(bothWays(source, "", { args }).result).toHaveLength(pairs.length);
  },
);

const MOVES = program(
  "([B[Z[C[S[Ljava/lang/String;)J",
  `.limit stack 10 | ${make("T")} | astore 5 | iconst_m1 | istore 6 | lconst_0 | lstore 7 | goto end
  top: nop | iinc 6 1
  ${["b", "b", "c", "s"].map((kind, array) => `aload_${array} | iload 6 | dup2 | ${kind}aload | sipush -3001 | iadd | ${kind}astore | aload_${array} | iload 6 | ${kind}aload`).join("\n")}
  iadd | iadd | iadd | dup | putstatic T.small:B | getstatic T.small:B | iadd | istore 9
  aload 5 | iload 9 | putfield T.half:S | aload 5 | aconst_null | putfield T.next:LT; | aload 4 | iload 6 | ldc "x" | aastore
  ldc 2.5F | fstore 10 | ldc2_w -0.5D | fload 10 | f2d | dmul | d2l | ldc2_w 31L | lload 7 | lmul | ladd
  aload 5 | getfield T.half:S | i2l | ladd | dup2 | ladd | lstore 7
  end: goto top
  done: lload 7 | lreturn | .catch any from top to end using done
  .field static small:B | .field half:S | .field next:LT; | ${constructorOf()}`,
);
const ARRAYS = {
  args: [
    [1, 2, 3],
    [true, false, true],
    [1, 2, 3],
    [1, 2, 3],
    ["a", "b", "c"],
  ],
};

it("moves values through locals, fields and arrays, up to an exception", () => {
  expect(bothWays(MOVES, "", ARRAYS).outcome).toBe("returned");
});

it.each([30, 99, 100, 101, 102, 200])("stops at exactly %d instructions", (instructions) => {
  expect(bothWays(MOVES, limit(`instructions = ${instructions}`), ARRAYS).used.instructions).toBe(instructions);
});
