// Bounds and preconditions in the words of the source: `14*len(a) + 12`, `lo >= 0`.
import { CREDIT_SCALE } from "../../assembly/format/proofs.js";
import { typeConditions } from "./conditions.js";
import { type Contract, firstGhostOf } from "./contract.js";
import { hasLength, isReference, referenceAt } from "./methods.js";
import { atomsOf, constantOf, factorsOf, keyOf, negate, type Poly, shift, withoutConstant } from "./polynomial.js";
import { conditionsOf } from "./reasoner.js";

/** In whole units. Rounding a coefficient up is safe, as no ghost is negative. */
export function wholeBound(parts: Poly): Poly {
  return new Map([...parts].map(([monomial, coefficient]) => [monomial, Math.ceil(coefficient / CREDIT_SCALE)]));
}

function inputAt({ method, cells }: Contract, name: number): { name: string; type: string } {
  const parameter = method.parameters.find(({ atom }) => atom === name);
  const cell = cells[name - 1 - method.argumentSlots];
  if (parameter || cell === undefined) return parameter ?? { name: "this", type: `L${method.owner};` };
  const field = referenceAt(method.file, cell >> 1);
  return { name: `${cell & 1 ? method.owner : "this"}.${field.name}`, type: field.descriptor };
}

function atomName(contract: Contract, name: number): string {
  const size = contract.sizes[name - firstGhostOf(contract)];
  if (size === undefined) {
    const input = inputAt(contract, name);
    return hasLength(input.type) ? `len(${input.name})` : input.name;
  }
  // As in a policy, a plain argument counts as 0 if it is negative.
  const text = formatSum(contract, size);
  return size.size === 1 && [...size.values()][0] === 1 ? text : `max(0, ${text})`;
}

export function formatSum(contract: Contract, sum: Poly): string {
  const terms = [...sum].map(([monomial, coefficient]) => ({ factors: factorsOf(monomial).reverse(), coefficient }));
  const isNegative = ({ coefficient }: (typeof terms)[number]) => Number(coefficient < 0);
  terms.sort(
    (a, b) => b.factors.length - a.factors.length || isNegative(a) - isNegative(b) || (a.factors < b.factors ? -1 : 1),
  );
  const texts = terms.map(({ factors, coefficient }) => {
    const powers = [...new Set(factors)].map((factor) => {
      const power = factors.filter((other) => other === factor).length;
      return atomName(contract, factor) + (power > 1 ? `^${power}` : "");
    });
    const digits = Math.abs(coefficient) === 1 && powers.length > 0 ? [] : [BigInt(Math.abs(coefficient))];
    return (coefficient < 0 ? "-" : "") + [...digits, ...powers].join("*");
  });
  return texts.join(" + ").replaceAll("+ -", "- ") || "0";
}

function formatCondition(contract: Contract, condition: Poly): string {
  const [first = 0] = atomsOf(condition);
  const input = inputAt(contract, first);
  if (condition.size === 1 && condition.get(first) === 1 && isReference(input.type)) return `${input.name} != null`;
  const part = (sign: number): Poly => new Map([...withoutConstant(condition)].filter(([, value]) => value * sign > 0));
  const [larger, smaller, offset] = [part(1), negate(part(-1)), constantOf(condition)];
  if (smaller.size === 0) return `${formatSum(contract, larger)} >= ${0 - offset}`;
  if (larger.size > 0 && offset === -1) return `${formatSum(contract, smaller)} < ${formatSum(contract, larger)}`;
  return `${formatSum(contract, smaller)} <= ${formatSum(contract, shift(larger, offset))}`;
}

/** Those that only repeat a declared type are left out. */
export function formatConditions(contract: Contract): string[] {
  const declared = typeConditions(contract.method).map(keyOf);
  return conditionsOf(contract)
    .filter((condition) => !declared.includes(keyOf(condition)))
    .map((condition) => formatCondition(contract, condition));
}
