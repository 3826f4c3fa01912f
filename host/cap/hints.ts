// What a certificate says about a package, as data, and how the Descriptor is turned into that.
import { ClassInfo, Component } from "../../assembly/format/cap.js";
import { CapType, MemberFlag } from "../../assembly/format/cap-hints.js";
import type { Fault } from "../../assembly/format/faults.js";
import { readUint } from "../format/records.js";
import { type CapFile, contentOf } from "./cap-file.js";
import {
  ABSTRACT_CLASS,
  type DescribedClass,
  type DescribedField,
  type Descriptor,
  DescriptorAccess,
  isInterface,
  type Signature,
} from "./descriptor.js";
import type { PortableType } from "./linked.js";

export interface CapFrame<Type = PortableType> {
  readonly locals: readonly Type[];
  readonly stack: readonly Type[];
  readonly thisUninitialized: boolean;
}

/** The frames of the targets from `pc` up to the next stretch. With none, no edge may lead there. */
export interface Stretch<Type = PortableType> {
  readonly pc: number;
  readonly frames: readonly CapFrame<Type>[];
}

export type ClassHint =
  | { readonly offset: number; readonly isAbstract: boolean; readonly fields: readonly PortableType[] }
  | { readonly offset: number; readonly signatures: readonly Signature[] };

export interface MethodClaim {
  readonly offset: number;
  /** Static, Constructor or 0. */
  readonly flags: number;
  /** The index of its class. */
  readonly owner: number;
  readonly signature: Signature;
  readonly stretches: readonly Stretch[];
}

export interface CapHints {
  readonly refusal?: { readonly code: Fault; readonly detail: number };
  readonly classes: readonly ClassHint[];
  readonly statics: readonly PortableType[];
  readonly methods: readonly MethodClaim[];
}

export function refusing(code: Fault, detail: number): CapHints {
  return { refusal: { code, detail }, classes: [], statics: [], methods: [] };
}

/** A type for each of `size` places, Top where no field starts. A field that has no place spoils the table. */
function typesByPlace(
  size: number,
  fields: readonly DescribedField[],
  indexOf = (place: number) => place,
): PortableType[] {
  const types = new Map(fields.map(({ place, type }) => [indexOf(place), type]));
  const fit =
    types.size === fields.length && [...types.keys()].every((index) => Number.isInteger(index) && index < size);
  return Array.from({ length: size }, (_, index) => (fit && types.get(index)) || { word: CapType.Top });
}

function classHint(cap: CapFile, described: DescribedClass): ClassHint {
  const { offset, access, fields, methods } = described;
  if (isInterface(described)) {
    return { offset, signatures: methods.toSorted((a, b) => a.token - b.token).map(({ signature }) => signature) };
  }
  const size = contentOf(cap, Component.Class)[offset + ClassInfo.InstanceSize] ?? 0;
  const instanceFields = fields.filter(({ isStatic }) => !isStatic);
  return {
    offset,
    isAbstract: (access & ABSTRACT_CLASS) !== 0,
    fields: typesByPlace(size, instanceFields),
  };
}

function staticTypes(cap: CapFile, { classes }: Descriptor): PortableType[] {
  const image = contentOf(cap, Component.StaticField);
  const [size, references] = [readUint(image, 0, 2), readUint(image, 2, 2)];
  const fields = classes.flatMap((entry) => entry.fields).filter(({ isStatic }) => isStatic);
  const indexOf = (offset: number) => (offset < 2 * references ? offset / 2 : offset - references);
  return typesByPlace(Math.max(size - references, 0), fields, indexOf);
}

/** Translates without judging, and gives no frames yet. */
export function declaredHints(cap: CapFile, descriptor: Descriptor): CapHints {
  const methods = descriptor.methods.map(({ offset, access, owner, signature }) => ({
    offset,
    flags:
      access & DescriptorAccess.Constructor
        ? MemberFlag.Constructor
        : access & DescriptorAccess.Static
          ? MemberFlag.Static
          : 0,
    owner: descriptor.classes.findIndex((entry) => entry.offset === owner),
    signature,
    stretches: [],
  }));
  return {
    classes: descriptor.classes.map((entry) => classHint(cap, entry)),
    statics: staticTypes(cap, descriptor),
    methods,
  };
}
