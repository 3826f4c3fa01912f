// The least common supertype of two types. Only the producer joins; the checker then finds that both fit the result.
import { Access, Tag, Word } from "../../assembly/format/classfile.js";
import { ELEMENT_MASK, Form, ONE_DIMENSION, OUTSIDE_NAMES, PAYLOAD_MASK, Type } from "../../assembly/format/types.js";
import type { ClassFile } from "../classfile/class-file.js";
import { dimensionsOf, elementClass } from "../classfile/type-names.js";
import { KNOWN_CLASSES } from "../classfile/words.js";
import { type FrameType, poolType } from "../format/frames.js";
import type { ClassFacts } from "../platform/image.js";
import type { NameTable } from "./names.js";
import type { Tracer } from "./tracer.js";

const OBJECT = Form.Outside + Word.Object;

export type ClassFinder = (name: string) => ClassFacts | undefined;

function isReference(type: FrameType): boolean {
  return type > PAYLOAD_MASK || type === Type.Null;
}

/** Joins the types of one class's frames. */
export class Joiner {
  private readonly joined = new Map<string, FrameType>();

  constructor(
    private readonly file: ClassFile,
    private readonly findClass: ClassFinder,
    private readonly names: NameTable,
    private readonly tracer: Tracer,
  ) {}

  /** Top if the two have nothing in common. Keeps `old` whenever that will do, so that inference comes to rest. */
  join(old: FrameType, arriving: FrameType): FrameType {
    if (old === arriving) return old;
    if (!isReference(old) || !isReference(arriving)) return Type.Top;
    if (old === Type.Null || arriving === Type.Null) return old === Type.Null ? arriving : old;
    const key = `${old} ${arriving}`;
    const type = this.joined.get(key) ?? this.joinReferences(old, arriving);
    this.joined.set(key, type);
    return type;
  }

  private joinReferences(old: FrameType, arriving: FrameType): FrameType {
    const [oldName, newName] = [old, arriving].map((type) => elementClass(type, this.file, this.names.bytes));
    // An array of primitives is an object, but not an array of objects.
    const oldDepth = dimensionsOf(old) - (oldName === undefined ? 1 : 0);
    const newDepth = dimensionsOf(arriving) - (newName === undefined ? 1 : 0);
    const arrays = Math.min(oldDepth, newDepth) * ONE_DIMENSION;
    if (oldName === undefined || newName === undefined || oldDepth !== newDepth) return arrays + OBJECT;
    const name = this.commonSuperclass(oldName, newName);
    if (name === oldName) return old;
    return arrays + (name === newName ? arriving & ELEMENT_MASK : this.typeNamed(name));
  }

  /** A class and its superclasses, up to one that is missing. */
  private chain(name: string): Set<string> {
    const chain = new Set([name]);
    for (const link of chain) {
      const superName = this.findClass(link)?.superName;
      if (superName !== undefined) chain.add(superName);
    }
    return chain;
  }

  private commonSuperclass(old: string, arriving: string): string {
    const object = "java/lang/Object";
    if (old === arriving) return old;
    const isInterface = (name: string) => ((this.findClass(name)?.access ?? 0) & Access.Interface) !== 0;
    if (old === object || arriving === object || isInterface(old) || isInterface(arriving)) return object;
    const [oldChain, newChain] = [this.chain(old), this.chain(arriving)];
    const common = [...oldChain].find((name) => newChain.has(name));
    if (common !== undefined) return common;
    // A class is missing. Choose so that the checker has to ask for it, as a JVM would.
    if (this.findClass(old) === undefined) return old;
    if (this.findClass(arriving) === undefined) return arriving;
    return newChain.has(object) ? arriving : old;
  }

  private typeNamed(name: string): FrameType {
    const word = KNOWN_CLASSES.get(name);
    if (word !== undefined) return Form.Outside + word;
    const { pool } = this.file;
    const index = pool.tags.findIndex((tag, at) => tag === Tag.Class && pool.className(at) === name);
    if (index >= 0) return this.tracer.resolve(poolType(index));
    const length = this.names.bytes.length;
    const payload = OUTSIDE_NAMES + this.names.offsetOf(name);
    if (payload > PAYLOAD_MASK) return OBJECT;
    if (this.names.bytes.length > length) this.tracer.useNames(this.names.bytes);
    return Form.Outside + payload;
  }
}
