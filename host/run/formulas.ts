// The instructions that are pure functions of their operands, as JavaScript for translate.ts.
// `$0` and `$1` are the operands. test/run/translate.test.ts holds each formula against the inner loop.
import { Op } from "../../assembly/format/opcodes.js";
import { longToFloat, toInt, toLong } from "./arithmetic.js";
import { Slot } from "./values.js";

/** The functions that formulas call. */
export const HELPERS = { toInt, toLong, longToFloat };

export interface Formula {
  readonly result: Slot;
  readonly source: string;
}

const int = (source: string): Formula => ({ result: Slot.Int, source: `(${source}) | 0` });
const long = (source: string): Formula => ({ result: Slot.Long, source: `BigInt.asIntN(64, ${source})` });
const float = (source: string): Formula => ({ result: Slot.Float, source: `Math.fround(${source})` });
const double = (source: string): Formula => ({ result: Slot.Double, source });
const compare = (unordered: number) => int(`$0 < $1 ? -1 : $0 > $1 ? 1 : $0 === $1 ? 0 : ${unordered}`);

/** JVMS chapter 7 lists these for int, long, float and double in turn, from `iadd` on. */
const ARITHMETIC = ["$0 + $1", "$0 - $1", "$0 * $1", "$0 / $1", "$0 % $1", "-$0"];
/** For int and long in turn, from `iand` on. */
const BITWISE = ["$0 & $1", "$0 | $1", "$0 ^ $1"];

export const FORMULAS: ReadonlyMap<Op, Formula> = new Map([
  ...ARITHMETIC.flatMap((source) => [int, long, float, double].map((type) => type(source))).map(
    (formula, index) => [Op.Iadd + index, formula] as const,
  ),
  ...BITWISE.flatMap((source) => [int(source), long(source)]).map(
    (formula, index) => [Op.Iand + index, formula] as const,
  ),
  // The product of two ints does not fit a double.
  [Op.Imul, int("Math.imul($0, $1)")],
  [Op.Ishl, int("$0 << $1")],
  [Op.Ishr, int("$0 >> $1")],
  [Op.Iushr, int("$0 >>> $1")],
  [Op.Lshl, long("$0 << BigInt($1 & 63)")],
  [Op.Lshr, long("$0 >> BigInt($1 & 63)")],
  [Op.Lushr, long("BigInt.asUintN(64, $0) >> BigInt($1 & 63)")],
  [Op.I2l, long("BigInt($0)")],
  [Op.I2f, float("$0")],
  [Op.I2d, double("$0")],
  [Op.L2i, int("Number(BigInt.asIntN(32, $0))")],
  [Op.L2f, float("longToFloat($0)")],
  [Op.L2d, double("Number($0)")],
  [Op.F2i, int("toInt($0)")],
  [Op.F2l, long("toLong($0)")],
  [Op.F2d, double("$0")],
  [Op.D2i, int("toInt($0)")],
  [Op.D2l, long("toLong($0)")],
  [Op.D2f, float("$0")],
  [Op.I2b, int("$0 << 24 >> 24")],
  [Op.I2c, int("$0 & 0xffff")],
  [Op.I2s, int("$0 << 16 >> 16")],
  [Op.Lcmp, compare(0)],
  [Op.Fcmpl, compare(-1)],
  [Op.Fcmpg, compare(1)],
  [Op.Dcmpl, compare(-1)],
  [Op.Dcmpg, compare(1)],
]);

const RELATIONS = ["===", "!==", "<", ">=", ">", "<="];

/** When each branch is taken. */
export const CONDITIONS: ReadonlyMap<Op, string> = new Map([
  ...RELATIONS.map((relation, index) => [Op.Ifeq + index, `$0 ${relation} 0`] as const),
  ...RELATIONS.map((relation, index) => [Op.If_icmpeq + index, `$0 ${relation} $1`] as const),
  [Op.If_acmpeq, "$0 === $1"],
  [Op.If_acmpne, "$0 !== $1"],
  [Op.Ifnull, "$0 === null"],
  [Op.Ifnonnull, "$0 !== null"],
]);
