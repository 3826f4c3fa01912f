// Reads a certificate back, for people to look at. The checker has its own reader and takes nothing on trust.
import { BlockField, BY_NAME, MEMBER_KEY_SIZE, POOL_GROUP, RecordField, Trait } from "../../assembly/format/hints.js";
import { OFFSET_MASK, Section } from "../../assembly/format/regions.js";
import { type Span, unlessTruncated } from "../classfile/class-file.js";
import { viewOf } from "../load/bytes.js";
import { readSections } from "./container.js";
import { readText, readUint } from "./records.js";

/** One class's block, with the places of its parts. */
export interface Block extends Span {
  readonly name: string;
  readonly superName: string | undefined;
  readonly traits: number;
  readonly classAddress: number;
  readonly record: number;
  readonly members: Span;
  readonly poolHints: Span;
  readonly frames: Span;
}

/** The name of the superclass in a record of a certificate or a platform image. */
export function superNameOf(bytes: Uint8Array, record: number): string | undefined {
  const link = readUint(bytes, record + RecordField.Super, 4);
  return link === 0 ? undefined : readText(bytes, (link & OFFSET_MASK) + (link & BY_NAME ? 0 : RecordField.Name));
}

function readBlock(bytes: Uint8Array, start: number): Block {
  const view = viewOf(bytes);
  const end = start + view.getUint32(start + BlockField.Size);
  const record = start + BlockField.Record;
  const traits = view.getUint8(record + RecordField.Traits);
  const offsetSize = traits & Trait.WideOffsets ? 3 : 2;
  const members = record + RecordField.Name + 2 + view.getUint16(record + RecordField.Name);
  const poolHints = members + readUint(bytes, record + RecordField.MemberCount, 3) * (MEMBER_KEY_SIZE + offsetSize);
  const groups = Math.floor(view.getUint16(start + BlockField.PoolCount) / POOL_GROUP) + 1;
  const frames = poolHints + groups * (POOL_GROUP + offsetSize);
  if (frames > end) throw new RangeError("a block is shorter than its parts");
  return {
    start,
    end,
    name: readText(bytes, record + RecordField.Name) ?? "?",
    superName: superNameOf(bytes, record),
    traits,
    classAddress: view.getUint32(start + BlockField.ClassAddress),
    record,
    members: { start: members, end: poolHints },
    poolHints: { start: poolHints, end: frames },
    frames: { start: frames, end },
  };
}

/** Throws a RangeError if the certificate is malformed. */
export function readBlocks(certificate: Uint8Array): Block[] {
  const { start = 0, end = 0 } = readSections(certificate).get(Section.Classes) ?? {};
  const blocks: Block[] = [];
  for (let at = start; at < end; at = blocks.at(-1)?.end ?? end) blocks.push(readBlock(certificate, at));
  return blocks;
}

/** Empty if the certificate is malformed. */
export function namesSection(certificate: Uint8Array): Uint8Array {
  const span = unlessTruncated(() => readSections(certificate).get(Section.Names));
  return span ? certificate.subarray(span.start, span.end) : new Uint8Array();
}
