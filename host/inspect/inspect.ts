// What is in a certificate, a platform image or code, as data.
import { Access } from "../../assembly/format/classfile.js";
import { Trait } from "../../assembly/format/hints.js";
import { CERTIFICATE_MAGIC, CONTAINER_VERSION, Section } from "../../assembly/format/regions.js";
import { FORM_MASK, Form, PAYLOAD_MASK } from "../../assembly/format/types.js";
import { Producer } from "../certify/producer.js";
import type { Program, ProgramClass } from "../check/program.js";
import { ClassFile, type Member, type Span, unlessTruncated } from "../classfile/class-file.js";
import { decodeAll } from "../classfile/instructions.js";
import { typeName } from "../classfile/type-names.js";
import { InputError } from "../errors.js";
import { type Block, namesSection, readBlocks } from "../format/certificate.js";
import { findDamage, readSections, requireKind } from "../format/container.js";
import {
  type ClassFrames,
  type FrameType,
  type Label,
  poolIndexOf,
  type Refusal,
  readFrames,
} from "../format/frames.js";
import { toHex } from "../format/merkle.js";
import type { Options } from "../operations.js";
import type { Platform } from "../platform/image.js";
import { buildReport } from "../report/build.js";
import { instructionText } from "../report/disassemble.js";
import { faultName } from "../report/messages.js";
import { isStale } from "../report/mismatch.js";
import type { FaultReport, UnitReport, Verdict } from "../report/report.js";

/** A label of the certificate, such as `locals [int] stack []`. */
export interface FrameView {
  readonly pc: number;
  readonly text: string;
}

export interface MethodView {
  /** Name and descriptor or, without the code, the method's index. */
  readonly name: string;
  readonly maxStack?: number;
  readonly maxLocals?: number;
  readonly instructions: readonly { readonly pc: number; readonly text: string }[];
  readonly handlers: readonly string[];
  readonly frames: readonly FrameView[];
}

export interface ClassView {
  readonly name: string;
  readonly superName?: string;
  /** A few words each, such as `version 52` or `inferred frames`. */
  readonly facts: readonly string[];
  /** For code shown without a certificate. */
  readonly verdict?: Verdict;
  readonly faults?: readonly FaultReport[];
  readonly methods: readonly MethodView[];
}

export interface Inspection {
  readonly kind: "certificate" | "platform image" | "code" | "export file";
  readonly formatVersion?: number;
  readonly bytes: number;
  readonly root?: string;
  /** Bytes by section or part. */
  readonly parts: Readonly<Record<string, number>>;
  /** Java Card packages, each shown as a class with no methods. */
  readonly packages?: readonly ClassView[];
  readonly classes: readonly ClassView[];
}

const NO_CODE = new ClassFile(new Uint8Array());

function sizeOf({ start, end }: Span): number {
  return end - start;
}

/** All the classes, or those named `only`. */
export function select<T extends { readonly name: string }>(classes: T[], only: string | undefined): T[] {
  const selected = only === undefined ? classes : classes.filter(({ name }) => name === only);
  if (only !== undefined && selected.length === 0) throw new InputError(`there is no class named ${only}`);
  return selected;
}

function labelText(label: Label, name: (type: FrameType) => string): string {
  if ("frame" in label) {
    const { locals, stack, thisUninitialized } = label.frame;
    const flag = thisUninitialized ? ", this is uninitialised" : "";
    return `locals [${locals.map(name).join(", ")}] stack [${stack.map(name).join(", ")}]${flag}`;
  }
  const kept = label.keepFor > 0 ? `, kept until pc ${label.pc + label.keepFor}` : "";
  return `carried${kept}${label.widened.map(([slot, type]) => `, slot ${slot} widened to ${name(type)}`).join("")}`;
}

function frameViews(labels: readonly Label[] | Refusal, file: ClassFile, names: Uint8Array): FrameView[] {
  if (typeof labels === "number") return [{ pc: 0, text: `no frames: ${faultName(labels)}` }];
  const name = (type: FrameType): string => {
    if (type < 0) return file.pool.className(poolIndexOf(type)) ?? `#${poolIndexOf(type)}`;
    const isInCode = (type & FORM_MASK) === Form.Utf8 || (type & FORM_MASK) === Form.Descriptor;
    return file === NO_CODE && isInCode ? `@${type & PAYLOAD_MASK}` : typeName(type, file, names);
  };
  return labels.map((label) => ({ pc: label.pc, text: labelText(label, name) }));
}

function methodView(file: ClassFile, method: Member, frames: FrameView[]): MethodView {
  const code = file.code(method);
  const handlers = (code ? file.handlers(code) : []).map(
    ({ start, end, target, catchType }) => `${start}..${end} -> ${target} ${file.pool.className(catchType) ?? "any"}`,
  );
  const instructions = (code ? decodeAll(file, code) : []).map((instruction) => ({
    pc: instruction.pc,
    text: instructionText(file.pool, instruction),
  }));
  return {
    name: file.signature(method),
    maxStack: code?.maxStack,
    maxLocals: code?.maxLocals,
    instructions,
    handlers,
    frames,
  };
}

function traitFacts(traits: number): string[] {
  const words = { "not loadable": Trait.Unlisted, "inferred frames": Trait.Inferred, "reduced frames": Trait.Reduced };
  return Object.entries(words).flatMap(([word, trait]) => (traits & trait ? word : []));
}

function openCertificate(certificate: Uint8Array, path: string): { block: Block; frames: ClassFrames }[] {
  requireKind(certificate, CERTIFICATE_MAGIC, "certificate", path);
  const damage = findDamage(certificate);
  const read = () =>
    readBlocks(certificate).map((block) => ({
      block,
      frames: readFrames(certificate.subarray(block.frames.start, block.frames.end)),
    }));
  const blocks = damage === undefined ? unlessTruncated(read) : undefined;
  if (blocks === undefined) throw new InputError(`${path} is damaged: ${damage ?? "it cannot be decoded"}`);
  return blocks;
}

function sectionSizes(container: Uint8Array): Record<string, number> {
  const name = (id: Section) => Section[id]?.replace("ClassIndex", "class index").toLowerCase() ?? `section ${id}`;
  return Object.fromEntries([...readSections(container)].map(([id, span]) => [name(id), sizeOf(span)]));
}

/** Without its code, a type shows as `#` and a pool index, or `@` and the offset of its name. */
export function inspectClassCertificate(certificate: Uint8Array, path: string, only?: string): Inspection {
  const blocks = openCertificate(certificate, path);
  const names = namesSection(certificate);
  const total = (size: (block: Block) => number) => blocks.reduce((sum, { block }) => sum + size(block), 0);
  const { classes: _, ...others } = sectionSizes(certificate);
  const parts = {
    records: total((block) => block.members.start - block.start),
    "member indexes": total((block) => sizeOf(block.members)),
    "pool hints": total((block) => sizeOf(block.poolHints)),
    frames: total((block) => sizeOf(block.frames)),
    ...others,
  };
  const classes = blocks.map(({ block, frames }) => {
    const methods = [...frames].map(([index, labels]) => {
      return { name: `method ${index}`, instructions: [], handlers: [], frames: frameViews(labels, NO_CODE, names) };
    });
    return { name: block.name, superName: block.superName, facts: traitFacts(block.traits), methods };
  });
  return {
    kind: "certificate",
    formatVersion: CONTAINER_VERSION,
    bytes: certificate.length,
    parts,
    classes: select(classes, only),
  };
}

export function inspectClassPlatform(platform: Platform, only?: string): Inspection {
  const flags = { public: Access.Public, final: Access.Final, interface: Access.Interface };
  const classes = [...platform.classes()].map(([name, { access, superName }]) => {
    return {
      name,
      superName,
      facts: Object.entries(flags).flatMap(([word, flag]) => (access & flag ? word : [])),
      methods: [],
    };
  });
  const [bytes, root, parts] = [platform.file.length, toHex(platform.root), sectionSizes(platform.region)];
  return {
    kind: "platform image",
    formatVersion: CONTAINER_VERSION,
    bytes,
    root,
    parts,
    classes: select(classes, only),
  };
}

/** For each unit, the index of its block. The certificate may cover more classes than are shown. */
function matchBlocks(units: readonly ProgramClass[], certificate: Uint8Array, blocks: readonly Block[]): number[] {
  const places = new Map(blocks.map(({ name }, index) => [name, index]));
  return units.map((unit, index) => {
    const isInPlace = blocks[index]?.classAddress === unit.address && (unit.file.name ?? "") === blocks[index]?.name;
    const place = isInPlace ? index : places.get(unit.name);
    if (place === undefined) throw new InputError(`the certificate was made without ${unit.name}`);
    if (isStale(certificate, blocks, place, unit)) {
      throw new InputError(`${unit.name} changed after the certificate was made`);
    }
    return place;
  });
}

export function inspectProgram(
  program: Program,
  options: Options & { only?: string },
  certificate?: Uint8Array,
): Inspection {
  const { platform, fuel, onProgress, only } = options;
  const units = program.classes.slice(0, program.unitCount);
  let used = certificate;
  let verdicts: readonly UnitReport[] = [];
  if (used === undefined) {
    const { written, outcome } = new Producer(program, platform, fuel, onProgress).full();
    used = written.bytes;
    verdicts = buildReport(program, { code: program.code, certificate: used, platform }, outcome, []).units;
  }
  const opened = openCertificate(used, "the certificate");
  const blocks = opened.map(({ block }) => block);
  const places = certificate && matchBlocks(units, certificate, blocks);
  const names = namesSection(used);
  const shown = select(
    units.map((unit, index) => ({ ...unit, index })),
    only,
  );
  const classes = shown.map(({ name, file, index }): ClassView => {
    const { block, frames } = opened[places?.[index] ?? index] ?? {};
    const methods = file.methods.map((method, at) =>
      methodView(file, method, frameViews(frames?.get(at) ?? [], file, names)),
    );
    const facts = [`version ${file.major}`, ...traitFacts(block?.traits ?? 0)];
    const { verdict, faults } = verdicts[index] ?? {};
    return { name, superName: file.superName, facts, verdict, faults, methods };
  });
  return { kind: "code", bytes: shown.reduce((sum, { file }) => sum + file.bytes.length, 0), parts: {}, classes };
}
