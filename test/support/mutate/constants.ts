/** Mutations of pool entries in place, which reach every use of the entry. */
import { words } from "../assembler/bytes.js";
import { TAGS } from "../assembler/pool.js";
import { damagedText, type Mutation, nearbyDescriptor, someClassName, someIndex } from "./choices.js";
import { addConstant, addText, type ClassModel, type Constant, setWord, textAt, textBody } from "./model.js";
import type { Random } from "./random.js";
import { bodySize } from "./read.js";

const MODULE_TAG = 19;
const PACKAGE_TAG = 20;
const ALL_TAGS: number[] = Object.values(TAGS);
const LITERAL_TAGS: number[] = [TAGS.utf8, TAGS.int, TAGS.float, TAGS.long, TAGS.double];
const REFERRING_TAGS = ALL_TAGS.filter((tag) => !LITERAL_TAGS.includes(tag));

/** Chooses the kind first, so that rare kinds get their turn. */
function pickConstant(model: ClassModel, random: Random, tags: number[]): Constant {
  const tag = random.pick(tags.filter((wanted) => model.pool.some((entry) => entry.tag === wanted)));
  return random.pick(model.pool.filter((entry) => entry.tag === tag));
}

const textOf = (entry: Constant) => entry.body.toString("latin1", 2);

export const CONSTANT_MUTATIONS: readonly Mutation[] = [
  {
    name: "pool tag",
    weight: 3,
    apply(model, random) {
      const entry = pickConstant(model, random, ALL_TAGS);
      const sameSize = ALL_TAGS.filter((tag) => tag !== TAGS.utf8 && bodySize(tag) === entry.body.length);
      entry.tag = random.chance(0.85) ? random.pick(sameSize) : random.below(22);
    },
  },
  {
    name: "pool index",
    weight: 5,
    apply(model, random) {
      const { body } = pickConstant(model, random, REFERRING_TAGS);
      const field = body.length === 4 ? random.pick([0, 2]) : body.length - 2;
      setWord(body, field, someIndex(model, random, body.readUInt16BE(field)));
    },
  },
  {
    name: "method handle kind",
    weight: 1,
    apply(model, random) {
      pickConstant(model, random, [TAGS.handle]).body[0] = random.below(11);
    },
  },
  {
    name: "pool text",
    weight: 6,
    apply(model, random) {
      const entry = pickConstant(model, random, [TAGS.utf8]);
      entry.body = textBody(damagedText(random, textOf(entry)));
    },
  },
  {
    name: "pool descriptor",
    weight: 5,
    apply(model, random) {
      const isDescriptor = (entry: Constant) => entry.tag === TAGS.utf8 && /^([([].*|L.*;|[A-Z])$/.test(textOf(entry));
      const entry = random.pick(model.pool.filter(isDescriptor));
      entry.body = textBody(nearbyDescriptor(model, random, textOf(entry)));
    },
  },
  {
    name: "pool class",
    weight: 4,
    apply(model, random) {
      const { body } = pickConstant(model, random, [TAGS.class]);
      const current = textAt(model.pool, body.readUInt16BE(0));
      const name = random.chance(0.7) ? someClassName(model, random) : damagedText(random, current);
      setWord(body, 0, addText(model, name));
    },
  },
  {
    name: "unused constant",
    weight: 2,
    apply(model, random) {
      const tag = random.pick([...REFERRING_TAGS, MODULE_TAG, PACKAGE_TAG]);
      const like = model.pool.find((entry) => entry.tag === tag)?.body;
      const text = () => random.pick([addText(model, "()V"), addText(model, "I"), someIndex(model, random, -1)]);
      const size = tag >= MODULE_TAG ? 2 : bodySize(tag);
      const body = Buffer.from(like ?? words(text(), text()).subarray(0, size));
      setWord(body, size - 2, size === 2 ? text() : someIndex(model, random, body.readUInt16BE(size - 2)));
      addConstant(model, tag, body);
    },
  },
];
