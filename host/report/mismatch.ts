// Says how a certificate differs from the code that it was given with. Only words depend on this, never a verdict.
import { BlockField } from "../../assembly/format/hints.js";
import type { Program, ProgramClass } from "../check/program.js";
import { unlessTruncated } from "../classfile/class-file.js";
import { type Block, readBlocks } from "../format/certificate.js";
import { findDamage } from "../format/container.js";
import { readUint } from "../format/records.js";

/** In the code region, each class follows its length. */
const LENGTH_SIZE = 4;

/** Whether the block at `index` was plainly made for other bytes than this class's. */
export function isStale(
  certificate: Uint8Array,
  blocks: readonly Block[],
  index: number,
  { file }: ProgramClass,
): boolean {
  const [block, next] = [blocks[index], blocks[index + 1]];
  if (block === undefined) return true;
  if (next && next.classAddress - block.classAddress !== LENGTH_SIZE + file.bytes.length) return true;
  return readUint(certificate, block.start + BlockField.PoolCount, 2) !== file.pool.count;
}

function some(names: readonly string[]): string {
  return names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names.join();
}

/** Notes for a certificate that the checker refused. None if it is damaged, or the difference is not plain. */
export function describeMismatch({ classes }: Program, certificate: Uint8Array): string[] {
  const blocks = findDamage(certificate) === undefined ? unlessTruncated(() => readBlocks(certificate)) : undefined;
  if (blocks === undefined) return [];
  const named = classes.filter(({ file }) => file.name !== undefined);
  const present = new Set(named.map(({ name }) => name));
  const places = new Map(blocks.map(({ name }, index) => [name, index]));
  const absent = [...places.keys()].filter((name) => name !== "" && !present.has(name));
  const added = [...present].filter((name) => !places.has(name));
  const changed = named
    .filter((source) => places.has(source.name) && isStale(certificate, blocks, places.get(source.name) ?? 0, source))
    .map(({ name }) => name);
  return [
    ...(absent.length ? [`the certificate was made with ${some(absent)}, not in this input or class path`] : []),
    ...(added.length ? [`the certificate was made without ${some(added)}`] : []),
    ...(changed.length ? [`${some(changed)} changed after the certificate was made`] : []),
  ];
}
