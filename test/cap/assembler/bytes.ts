import type { Package } from "./source.js";

export const u16 = (value: number) => [(value >> 8) & 0xff, value & 0xff];
export const u32 = (value: number) => [...u16(value >> 16), ...u16(value)];
export const text = (value: string) => [...u16(value.length), ...Buffer.from(value)];
export const aidBytes = (aid: string) => [aid.length / 2, ...Buffer.from(aid, "hex")];

export function packageInfo({ version, aid }: Package): number[] {
  return [...version.split(".").map(Number).reverse(), ...aidBytes(aid)];
}

/** The index of an item in a list, to which it is added if it is new. */
export function intern<Item>(list: Item[], item: Item): number {
  if (!list.includes(item)) list.push(item);
  return list.indexOf(item);
}

export function flagBits(flags: ReadonlySet<string>, bits: Record<string, number>): number {
  return [...flags].reduce((sum, flag) => sum | (bits[flag] ?? 0), 0);
}
