/** Mutations of the class's header, its members and its attributes. */
import { words } from "../assembler/bytes.js";
import {
  damagedText,
  flippedFlags,
  type Mutation,
  nearbyDescriptor,
  someClass,
  someIndex,
  someMemberName,
} from "./choices.js";
import { type Attribute, addText, attributeLists, attributesNamed, type ClassModel, setWord, textAt } from "./model.js";
import type { Random } from "./random.js";
import { attributeContent } from "./write.js";

export const OLDEST_VERSION = 45;
/** The newest that HotSpot 17 reads. */
export const NEWEST_VERSION = 61;

const ATTRIBUTE_NAMES = [
  ...["ConstantValue", "Code", "StackMapTable", "Exceptions", "InnerClasses", "EnclosingMethod", "Synthetic"],
  ...["Signature", "SourceFile", "SourceDebugExtension", "LineNumberTable", "LocalVariableTable", "Deprecated"],
  ...["LocalVariableTypeTable", "AnnotationDefault", "BootstrapMethods", "MethodParameters", "Module", "NestHost"],
  ...["NestMembers", "Record", "PermittedSubclasses", "Unknown"],
  ...["Visible", "Invisible"].flatMap((seen) =>
    ["", "Parameter", "Type"].map((of) => `Runtime${seen}${of}Annotations`),
  ),
];

/** Chooses the name first, so that Code and LineNumberTable do not crowd out the rest. */
function pickAttribute(model: ClassModel, random: Random) {
  const sites = attributeLists(model).flatMap((list) => list.map((attribute) => ({ list, attribute })));
  const name = random.pick([...new Set(sites.map(({ attribute }) => attribute.name))]);
  return random.pick(sites.filter(({ attribute }) => attribute.name === name));
}

/** Gives up the attribute's structure so that its bytes can be edited. */
function flatten(attribute: Attribute): Buffer {
  attribute.data = Buffer.from(attributeContent(attribute));
  attribute.code = undefined;
  attribute.frames = undefined;
  return attribute.data;
}

const pickMember = (model: ClassModel, random: Random) => random.pick([...model.fields, ...model.methods]);

export const DECLARATION_MUTATIONS: readonly Mutation[] = [
  {
    name: "version",
    weight: 3,
    apply(model, random) {
      model.major = random.between(OLDEST_VERSION - 1, NEWEST_VERSION);
      if (random.chance(0.25)) model.minor = random.pick([1, 3, 0xffff]);
    },
  },
  {
    name: "class flags",
    weight: 2,
    apply(model, random) {
      model.flags = flippedFlags(random, model.flags);
    },
  },
  {
    name: "member flags",
    weight: 6,
    apply(model, random) {
      const member = random.pick(random.chance(0.3) ? model.fields : model.methods);
      member.flags = flippedFlags(random, member.flags);
    },
  },
  {
    name: "inner class flags",
    weight: 2,
    apply(model, random) {
      const { data } = random.pick(attributesNamed(model, "InnerClasses").filter((table) => table.data.length >= 10));
      const field = 8 * random.between(1, Math.floor((data.length - 2) / 8));
      setWord(data, field, flippedFlags(random, data.readUInt16BE(field)));
    },
  },
  {
    name: "superclass",
    weight: 3,
    apply(model, random) {
      model.superclass = random.chance(0.9) ? someClass(model, random) : someIndex(model, random, 0);
    },
  },
  {
    name: "interfaces",
    weight: 3,
    apply(model, random) {
      const { interfaces } = model;
      const added = random.chance(0.15) ? [random.pick(interfaces)] : [someClass(model, random)];
      interfaces.splice(random.below(interfaces.length), random.below(2), ...(random.chance(0.7) ? added : []));
    },
  },
  {
    name: "member name",
    weight: 3,
    apply(model, random) {
      const member = pickMember(model, random);
      const current = textAt(model.pool, member.name);
      member.name = addText(model, random.chance(0.7) ? someMemberName(model, random) : damagedText(random, current));
    },
  },
  {
    name: "member descriptor",
    weight: 5,
    apply(model, random) {
      const member = pickMember(model, random);
      member.descriptor = addText(model, nearbyDescriptor(model, random, textAt(model.pool, member.descriptor)));
    },
  },
  {
    name: "member list",
    weight: 2,
    apply(model, random) {
      const members = random.pick([model.fields, model.fields, model.methods]);
      const member = random.pick(members);
      if (random.chance(0.3)) members.push(member);
      else members.splice(members.indexOf(member), 1);
    },
  },
  {
    name: "attribute name",
    weight: 3,
    apply(model, random) {
      const { attribute } = pickAttribute(model, random);
      attribute.name = random.chance(0.85) ? addText(model, random.pick(ATTRIBUTE_NAMES)) : someIndex(model, random, 0);
    },
  },
  {
    name: "attribute length",
    weight: 3,
    apply(model, random) {
      const { attribute } = pickAttribute(model, random);
      const step = random.nudge();
      if (random.chance(0.3)) attribute.lengthError = random.chance(0.8) ? step : 2 ** 31;
      else if (step < 0) attribute.data = flatten(attribute).subarray(0, step);
      else attribute.data = Buffer.concat([flatten(attribute), Buffer.alloc(step)]);
    },
  },
  {
    name: "attribute content",
    weight: 6,
    apply(model, random) {
      const data = flatten(pickAttribute(model, random).attribute);
      const field = random.pick([...data.keys()].filter((offset) => offset % 2 === 0 && offset + 2 <= data.length));
      const current = data.readUInt16BE(field);
      setWord(data, field, random.chance(0.7) ? someIndex(model, random, current) : current + random.nudge());
    },
  },
  {
    name: "attribute list",
    weight: 4,
    apply(model, random) {
      const { list, attribute } = pickAttribute(model, random);
      const change = random.pick(["remove", "repeat", "copy elsewhere"]);
      if (change === "remove") list.splice(list.indexOf(attribute), 1);
      else if (change === "repeat") list.push(attribute);
      else {
        const copy = { name: attribute.name, data: Buffer.from(attributeContent(attribute)), lengthError: 0 };
        random.pick(attributeLists(model)).push(copy);
      }
    },
  },
  {
    name: "added attribute",
    weight: 3,
    apply(model, random) {
      const contents = [[], [0], [someIndex(model, random, -1)], [model.superclass], [1, someClass(model, random)]];
      const list = random.chance(0.4) ? model.attributes : random.pick(attributeLists(model));
      const name = addText(model, random.pick(ATTRIBUTE_NAMES));
      list.push({ name, data: Buffer.from(words(...random.pick(contents))), lengthError: 0 });
    },
  },
];
