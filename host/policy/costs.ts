// The sizes that follow from a cost table.
import type { CostTable } from "./policy.js";

const PRIMITIVE_BYTES: Readonly<Record<string, number>> = { Z: 1, B: 1, C: 2, S: 2, I: 4, F: 4, J: 8, D: 8 };

/** The size of a field or an array element with this descriptor. */
export function valueBytes(cost: CostTable, descriptor: string): number {
  return PRIMITIVE_BYTES[descriptor] ?? cost.reference;
}

/** `fields` has the descriptors of the instance fields, inherited ones included. */
export function objectBytes(cost: CostTable, fields: readonly string[]): number {
  const bytes = fields.reduce((sum, field) => sum + valueBytes(cost, field), cost.objectHeader);
  return Math.ceil(bytes / cost.align) * cost.align;
}

export function arrayBytes(cost: CostTable, element: string, length: number): number {
  return cost.arrayHeader + valueBytes(cost, element) * length;
}

export function frameCharge(cost: CostTable, code: { maxLocals: number; maxStack: number }): number {
  return cost.frame + cost.slot * (code.maxLocals + code.maxStack);
}
