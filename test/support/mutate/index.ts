/** A seeded, structure-aware mutator of class files. A mutant keeps its name, and its version stays at most 61. */
import { TAGS } from "../assembler/pool.js";
import { CONSTANT_MUTATIONS } from "./constants.js";
import { DECLARATION_MUTATIONS, NEWEST_VERSION, OLDEST_VERSION } from "./declarations.js";
import { INSTRUCTION_MUTATIONS } from "./instructions.js";
import { METHOD_TABLE_MUTATIONS } from "./method-tables.js";
import { type ClassModel, textAt } from "./model.js";
import { NothingToPick, type Random } from "./random.js";
import { readClass } from "./read.js";
import { writeClass } from "./write.js";

export { Random } from "./random.js";

export interface Mutant {
  readonly bytes: Uint8Array;
  readonly version: number;
  /** The names of the mutations, in the order applied. */
  readonly changes: readonly string[];
}

const MUTATIONS = [
  ...INSTRUCTION_MUTATIONS,
  ...METHOD_TABLE_MUTATIONS,
  ...CONSTANT_MUTATIONS,
  ...DECLARATION_MUTATIONS,
];
const RAW_EDIT_SHARE = 0.03;
const LOWERED_SHARE = 0.15;
/** The versions at which stack map frames became optional and then required. */
const FRAMES_OPTIONAL = 50;
const FRAMES_REQUIRED = 51;

export function mutate(original: Uint8Array, random: Random): Mutant {
  for (;;) {
    const model = readClass(original);
    const name = ownName(model);
    const changes = shiftVersion(model, random);
    const unmutated = writeClass(model);
    const raw = random.chance(RAW_EDIT_SHARE);
    changes.push(...(raw ? ["raw bytes"] : applyMutations(model, random)));
    const bytes = raw ? editBytes(model, random) : writeClass(model);
    if (ownName(model) === name && Buffer.compare(bytes, unmutated) !== 0) {
      return { bytes, version: model.major, changes };
    }
  }
}

function ownName(model: ClassModel): string {
  const entry = model.pool[model.thisClass];
  return entry?.tag === TAGS.class ? textAt(model.pool, entry.body.readUInt16BE(0)) : "";
}

/** Moves some classes to another version that they can plausibly have, so that each version's rules are met. */
function shiftVersion(model: ClassModel, random: Random): string[] {
  const needsVersion51 = model.pool.some(({ tag }) => tag >= TAGS.handle);
  if (model.major >= FRAMES_OPTIONAL && !needsVersion51 && random.chance(LOWERED_SHARE)) {
    model.major = random.pick([OLDEST_VERSION, 48, 49, 49, FRAMES_OPTIONAL, FRAMES_OPTIONAL]);
    model.minor = model.major === OLDEST_VERSION ? 3 : 0;
    return ["lowered"];
  }
  if (model.major < FRAMES_OPTIONAL || !random.chance(model.major === FRAMES_OPTIONAL ? 0.7 : 0.25)) return [];
  model.major = random.between(FRAMES_REQUIRED, NEWEST_VERSION);
  return ["renumbered"];
}

function applyMutations(model: ClassModel, random: Random): string[] {
  const names: string[] = [];
  for (const wanted = random.pick([1, 1, 1, 1, 1, 1, 2, 2, 3]); names.length < wanted; ) {
    const mutation = random.weighted(MUTATIONS);
    try {
      mutation.apply(model, random);
      names.push(mutation.name);
    } catch (error) {
      // A RangeError is a read past the end of something that an earlier mutation cut short or retagged.
      const spoiled = error instanceof RangeError && names.length > 0;
      if (!(error instanceof NothingToPick || spoiled)) throw error;
    }
  }
  return names;
}

/** An edit that ignores the structure: a byte of one constant, or anything after `this_class`. */
function editBytes(model: ClassModel, random: Random): Uint8Array {
  const flipBit = (bytes: Uint8Array, at: number) => bytes.fill((bytes[at] ?? 0) ^ (1 << random.below(8)), at, at + 1);
  if (random.chance(0.25)) {
    const { body } = random.pick(model.pool.filter((entry) => entry.body.length > 2));
    flipBit(body, random.between(2, body.length - 1));
    return writeClass(model);
  }
  const bytes = writeClass(model);
  const poolSize = model.pool.reduce((sum, { body }) => sum + (body.length > 0 ? 1 + body.length : 0), 0);
  const superclassOffset = 10 + poolSize + 4;
  const at = random.between(superclassOffset, bytes.length - 1);
  if (random.chance(0.7)) return flipBit(bytes, at);
  const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
  const extra = Uint8Array.of(random.below(256));
  return Buffer.concat(random.pick([[head], [head, tail.subarray(1)], [head, extra, tail], [bytes, extra]]));
}
