// A producer that writes whatever it is told to.
import { MEMBER_KEY_SIZE, POOL_GROUP, RecordField, type Trait } from "../../../assembly/format/hints.js";
import { Drafter } from "../../../host/certify/drafter.js";
import { NameTable } from "../../../host/certify/names.js";
import { type Plan, writeCertificate } from "../../../host/certify/write.js";
import type { Program } from "../../../host/check/program.js";
import type { ClassFile, Member } from "../../../host/classfile/class-file.js";
import { ByteWriter } from "../../../host/format/byte-writer.js";
import { type Block, readBlocks } from "../../../host/format/certificate.js";
import { seal } from "../../../host/format/container.js";
import type { Label, Refusal } from "../../../host/format/frames.js";
import { memberKey, readUint, sortIndex, writeIndex } from "../../../host/format/records.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import { platform } from "./run.js";

export interface Lie {
  readonly name: string;
  /** Classes that an honest certificate does not get accepted. */
  readonly source: string;
  readonly library?: string;
  readonly tell: (forgery: Forgery) => void;
  /** The fault of the check that the lie is aimed at. Any other would mean that the lie never got that far. */
  readonly caughtAs: string;
}

/**
 * Starts with every class listed, true hints and the declared frames. Change the plans first: the first use of
 * `certificate` writes them out, and from then on only its bytes can be changed.
 */
export class Forgery {
  readonly plans: Plan[];
  private written: Uint8Array | undefined;

  constructor(readonly program: Program) {
    const drafter = new Drafter();
    this.plans = program.classes.map((source) => ({ source, hints: drafter.draft(source.file, true), traits: 0 }));
  }

  plan(name: string): Plan {
    const plan = this.plans.find(({ source }) => source.name === name);
    if (plan === undefined) throw new Error(`there is no class ${name}`);
    return plan;
  }

  file(name: string): ClassFile {
    return this.plan(name).source.file;
  }

  /** The index of the first pool entry of a class that passes a test. */
  private poolIndex(name: string, isWanted: (pool: ClassFile["pool"], index: number) => boolean): number {
    const { pool } = this.file(name);
    const index = pool.tags.findIndex((_, at) => isWanted(pool, at));
    if (index < 0) throw new Error(`${name} has no such pool entry`);
    return index;
  }

  textIndex(name: string, text: string): number {
    return this.poolIndex(name, (pool, index) => pool.text(index) === text);
  }

  classIndex(name: string, named: string): number {
    return this.poolIndex(name, (pool, index) => pool.className(index) === named);
  }

  /** The offset in a class file of the last place where these u16 values stand together. */
  offsetOf(name: string, ...values: number[]): number {
    const bytes = Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
    return Buffer.from(this.file(name).bytes).lastIndexOf(bytes);
  }

  /** Writes the hints of a class as if its file said this. */
  pretend(name: string, facts: Partial<ClassFile>): void {
    const plan = this.plan(name);
    const file = Object.create(plan.source.file, Object.getOwnPropertyDescriptors(facts));
    Object.assign(plan, { source: { ...plan.source, file } });
  }

  /** Writes the member index of a class as if these were its members. */
  pretendMembers(name: string, members: readonly Member[]): void {
    const plan = this.plan(name);
    const index = new ByteWriter();
    const entries = members.map((member) => ({ key: memberKey(plan.source.file, member), value: member.offset }));
    writeIndex(index, sortIndex(entries), MEMBER_KEY_SIZE, plan.hints.offsetSize);
    Object.assign(plan.hints, { memberCount: members.length, memberIndex: index.bytes });
  }

  /** Where the kind of one entry of T's pool stands in its hints. */
  private kindPlace(index: number): number {
    return Math.floor(index / POOL_GROUP) * this.plan("T").hints.offsetSize + index;
  }

  kindOf(index: number): number {
    return this.plan("T").hints.poolHints[this.kindPlace(index)];
  }

  setKind(index: number, kind: number): void {
    this.plan("T").hints.poolHints[this.kindPlace(index)] = kind;
  }

  /** Replaces the labels of the first method of T. */
  label(labels: readonly Label[] | Refusal, traits = 0): void {
    Object.assign(this.plan("T"), {
      traits,
      frames: new Map(Array.isArray(labels) && !labels[0] ? [] : [[0, labels]]),
    });
  }

  get certificate(): Uint8Array {
    this.written ??= writeCertificate(this.plans, new NameTable()).bytes;
    return this.written;
  }

  set certificate(bytes: Uint8Array) {
    this.written = bytes;
  }

  block(name: string): Block {
    return readBlocks(this.certificate).find((block) => block.name === name) as Block;
  }

  get(offset: number, size: number): number {
    return readUint(this.certificate, offset, size);
  }

  set(offset: number, size: number, value: number): void {
    for (let at = 0; at < size; at++) this.certificate[offset + at] = value >> (8 * (size - 1 - at));
  }

  flipTrait(name: string, trait: Trait): void {
    const { record, traits } = this.block(name);
    this.set(record + RecordField.Traits, 1, traits ^ trait);
  }

  rank(ranks: Record<string, number>): void {
    for (const [name, rank] of Object.entries(ranks)) this.set(this.block(name).record + RecordField.Rank, 2, rank);
  }

  get regions(): Regions {
    return { code: this.program.code, certificate: seal(this.certificate), platform };
  }
}
