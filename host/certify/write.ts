// Writes a certificate: a block for each class in the order of use, the class index, and the names.
import {
  BlockField,
  BY_NAME,
  CLASS_ENTRY_SIZE,
  CLASS_KEY_SIZE,
  RecordField,
  Trait,
} from "../../assembly/format/hints.js";
import { CERTIFICATE, CERTIFICATE_MAGIC, MAX_REGION_LENGTH, Section } from "../../assembly/format/regions.js";
import type { ProgramClass } from "../check/program.js";
import type { ByteWriter } from "../format/byte-writer.js";
import { ContainerWriter } from "../format/container.js";
import { type ClassFrames, writeFrames } from "../format/frames.js";
import { classKey, nameBytes, sortIndex, writeIndex, writeRecord } from "../format/records.js";
import { checkSize } from "../load/limits.js";
import type { Hints } from "./drafter.js";
import type { NameTable } from "./names.js";

/** What the certificate will say about one class. */
export interface Plan {
  readonly source: ProgramClass;
  readonly hints: Hints;
  /** Any of `Unlisted`, `Reduced` and `Inferred`. The other traits follow from the class. */
  traits: number;
  /** Without them, the frames are those that the class declares. */
  frames?: ClassFrames;
}

export interface Written {
  readonly bytes: Uint8Array;
  /** The offset of each class's record. */
  readonly records: ReadonlyMap<Plan, number>;
  readonly namesStart: number;
  readonly frameBytes: number;
}

/** The classes that others can rely on, by name. */
export function listedPlans(plans: readonly Plan[]): Map<string, Plan> {
  const listed = new Map<string, Plan>();
  for (const plan of plans) {
    if ((plan.traits & Trait.Unlisted) === 0 && !listed.has(plan.source.name)) listed.set(plan.source.name, plan);
  }
  return listed;
}

interface RankNode {
  readonly plan: Plan;
  readonly subtypes: RankNode[];
  /** Its supertypes that have no rank yet. */
  waiting: number;
  rank: number;
}

/**
 * Ranks each class above its supertypes. Classes on a cycle, and those below one, all get the top rank,
 * so the checker refuses each of them.
 */
function rankClasses(listed: ReadonlyMap<string, Plan>): Map<Plan, number> {
  const nodes = new Map<string | undefined, RankNode>();
  for (const [name, plan] of listed) nodes.set(name, { plan, subtypes: [], waiting: 0, rank: 0 });
  const ranked: RankNode[] = [];
  for (const node of nodes.values()) {
    const { superName, interfaces, pool } = node.plan.source.file;
    for (const name of [superName, ...interfaces.map((index) => pool.className(index))]) {
      const supertype = nodes.get(name);
      if (supertype === undefined) continue;
      supertype.subtypes.push(node);
      node.waiting++;
    }
    if (node.waiting === 0) ranked.push(node);
  }
  const ranks = new Map<Plan, number>();
  // The list grows as it is walked.
  for (const { plan, subtypes, rank } of ranked) {
    ranks.set(plan, rank);
    for (const subtype of subtypes) {
      subtype.rank = rank + 1;
      if (--subtype.waiting === 0) ranked.push(subtype);
    }
  }
  return ranks;
}

const TOP_RANK = 0xffff;

/** Writes a block up to its frames, and returns the offset of its record. */
function writeHints(out: ByteWriter, { source, hints, traits }: Plan, rank: number): number {
  const { file } = source;
  const { permitted } = file;
  const block = out.reserve(BlockField.Record);
  out.set(block + BlockField.ClassAddress, 4, source.address);
  out.set(block + BlockField.PoolCount, 2, file.pool.count);
  out.set(block + BlockField.Permitted, 3, permitted);

  const facts =
    (hints.hasFinalMethods ? Trait.HasFinalMethods : 0) |
    (permitted ? Trait.Sealed : 0) |
    (hints.offsetSize === 3 ? Trait.WideOffsets : 0);
  const record = writeRecord(out, file, traits | facts, rank, hints.memberCount);
  out.append(hints.memberIndex);
  out.append(hints.poolHints);
  return record;
}

/** `further` has the sections of other checkers, by id. They hold no offset from the start of the file. */
export function writeCertificate(
  plans: readonly Plan[],
  names: NameTable,
  further: ReadonlyMap<number, Uint8Array> = new Map(),
): Written {
  const listed = listedPlans(plans);
  const ranks = rankClasses(listed);
  const records = new Map<Plan, number>();
  const container = new ContainerWriter(CERTIFICATE_MAGIC, 3 + further.size, (plans.at(-1)?.source.address ?? 0) >> 3);
  let frameBytes = 0;
  container.section(Section.Classes, (out) => {
    for (const plan of plans) {
      const block = out.length;
      records.set(plan, writeHints(out, plan, Math.min(ranks.get(plan) ?? TOP_RANK, TOP_RANK)));
      frameBytes -= out.length;
      if (plan.frames) writeFrames(out, plan.frames);
      else out.append(plan.hints.declared);
      frameBytes += out.length;
      out.set(block + BlockField.Size, 4, out.length - block);
      checkSize("the certificate would take at least", out.length, MAX_REGION_LENGTH);
    }
  });
  container.section(Section.ClassIndex, (out) => {
    const index = [...listed.values()].map((plan) => {
      const { file } = plan.source;
      return { key: classKey(nameBytes(file, file.thisClass)), value: CERTIFICATE + (records.get(plan) ?? 0) };
    });
    writeIndex(out, sortIndex(index), CLASS_KEY_SIZE, CLASS_ENTRY_SIZE - CLASS_KEY_SIZE);
  });
  const namesStart = container.out.length;
  container.section(Section.Names, (out) => {
    for (const [plan, record] of records) {
      const { superName } = plan.source.file;
      if (superName === undefined) continue;
      const parent = listed.get(superName);
      const link = parent ? (records.get(parent) ?? 0) : BY_NAME + namesStart + names.offsetOf(superName);
      out.set(record + RecordField.Super, 4, CERTIFICATE + link);
    }
    out.append(names.bytes);
  });
  for (const [id, bytes] of further) container.section(id, (out) => out.append(bytes));
  return { bytes: container.finish(), records, namesStart, frameBytes };
}
