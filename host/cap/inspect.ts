// What is in a CAP file, its certificate, an export file or a platform image made of export files.
import { CapHandler, ClassFlag, Component, STOP_BIT } from "../../assembly/format/cap.js";
import { CapType, MemberTable } from "../../assembly/format/cap-hints.js";
import { CONTAINER_VERSION } from "../../assembly/format/regions.js";
import { InputError } from "../errors.js";
import { findDamage } from "../format/container.js";
import { toHex } from "../format/merkle.js";
import { readUint } from "../format/records.js";
import type { ClassView, Inspection, MethodView } from "../inspect/inspect.js";
import type { Platform } from "../platform/image.js";
import type { UnitReport } from "../report/report.js";
import { buildCapPlatform } from "./build-platform.js";
import { contentOf, loadFileOf, type PackageId, readHeader } from "./cap-file.js";
import { isCapCertificate, readMethodClaims } from "./certificate.js";
import { type DescribedMethod, isInterface } from "./descriptor.js";
import type { ExportFile } from "./export-file.js";
import type { CapFrame, MethodClaim } from "./hints.js";
import { codeStart } from "./instructions.js";
import { LinkedPackage, ownType, type PortableType } from "./linked.js";
import { versionOf } from "./messages.js";
import { CapNames } from "./names.js";
import { packagesOf } from "./platform.js";
import { unlessMalformed } from "./reader.js";

function bare(name: string): MethodView {
  return { name, instructions: [], handlers: [], frames: [] };
}

function idFacts(id: PackageId): string[] {
  return [`AID ${id.aid}`, `version ${versionOf(id)}`];
}

function openClaims(certificate: Uint8Array, path: string): ReturnType<typeof readMethodClaims> {
  const damage = findDamage(certificate);
  if (damage !== undefined) throw new InputError(`${path} is damaged: ${damage}`);
  const claims = isCapCertificate(certificate) ? unlessMalformed(() => readMethodClaims(certificate)) : undefined;
  if (claims === undefined) throw new InputError(`${path} is malformed, or is not for a Java Card package`);
  return claims;
}

function frameViews(claim: MethodClaim | undefined, names: CapNames): MethodView["frames"] {
  const typeText = (type: PortableType) => {
    const word = names.linked.resolve(type);
    if (type.reference === undefined) return word === CapType.Top ? "top" : names.type(word);
    return names.linked.typeOf(type.reference)
      ? names.type(word)
      : `class 0x${type.reference.toString(16)}${word ? "[]" : ""}`;
  };
  const text = ({ locals, stack }: CapFrame) =>
    `locals [${locals.map(typeText).join(", ")}] stack [${stack.map(typeText).join(", ")}]`;
  return (claim?.stretches ?? []).flatMap(({ pc, frames }) =>
    (frames.length > 0 ? frames.map(text) : ["unreached"]).map((line) => ({ pc, text: line })),
  );
}

function methodView(method: DescribedMethod, claims: readonly MethodClaim[], names: CapNames): MethodView {
  const content = contentOf(names.linked.cap, Component.Method);
  const start = codeStart(content, method.offset);
  const handlers = Array.from({ length: Math.min(method.handlerCount, content[0] ?? 0) }, (_, index) => {
    const item = (field: CapHandler) =>
      readUint(content, 1 + (method.firstHandler + index) * CapHandler.Size + field, 2);
    const from = item(CapHandler.Start) - start;
    const caught = item(CapHandler.CatchType) ? names.poolEntry(item(CapHandler.CatchType)) : "any";
    return `${from} to ${from + (item(CapHandler.Length) & ~STOP_BIT)}: ${caught} at ${item(CapHandler.Target) - start}`;
  });
  const frames = frameViews(
    claims.find(({ offset }) => offset === method.offset),
    names,
  );
  return { name: names.method(method), instructions: names.listing(method.offset), handlers, frames };
}

/** `unit` is the checker's word on it, if it was asked. */
export function inspectPackage(linked: LinkedPackage, certificate: Uint8Array, unit?: UnitReport): Inspection {
  const names = new CapNames(linked);
  const { methods } = openClaims(certificate, "the certificate");
  const header = readHeader(linked.cap);
  const imports = linked.imports.map((id) => `imports ${linked.packageFor(id.aid)?.name ?? id.aid} ${versionOf(id)}`);
  const facts = [...(header ? [...idFacts(header), `CAP format ${header.format}`] : []), ...imports];
  const classes = (linked.descriptor?.classes ?? []).map((entry): ClassView => {
    const name = names.type(ownType(entry.offset));
    if (isInterface(entry))
      return {
        name,
        facts: ["interface"],
        methods: entry.methods.map(({ token, signature }) => bare(`token${token}${names.signature(signature)}`)),
      };
    const superType = names.superOf(entry.offset);
    const views = entry.methods.map((method) => methodView(method, methods, names));
    return { name, superName: superType ? names.type(superType) : undefined, facts: [], methods: views };
  });
  return {
    kind: "code",
    bytes: loadFileOf(linked.cap).length,
    parts: Object.fromEntries([...linked.cap.components].map(([tag, { length }]) => [Component[tag], length])),
    packages: [{ name: names.packageName, facts, verdict: unit?.verdict, faults: unit?.faults, methods: [] }],
    classes,
  };
}

export function inspectCapCertificate(certificate: Uint8Array, path: string): Inspection {
  const { classOffsets, methods, frameBytes } = openClaims(certificate, path);
  const names = new CapNames(
    new LinkedPackage({ path, folder: "", components: new Map() }, buildCapPlatform([]).platform),
  );
  const classes = classOffsets.map((offset, index) => ({
    name: names.type(ownType(offset)),
    facts: [],
    methods: methods
      .filter(({ owner }) => owner === index)
      .map((claim) => ({ ...bare(`method@${claim.offset}`), frames: frameViews(claim, names) })),
  }));
  const parts = { declarations: certificate.length - frameBytes, frames: frameBytes };
  return { kind: "certificate", formatVersion: CONTAINER_VERSION, bytes: certificate.length, parts, classes };
}

export function inspectCapPlatform(platform: Platform): Inspection {
  const packages = packagesOf(platform);
  const all = packages.flatMap(({ classes }) => classes);
  return {
    kind: "platform image",
    formatVersion: CONTAINER_VERSION,
    bytes: platform.file.length,
    root: toHex(platform.root),
    parts: {},
    packages: packages.map((entry) => ({ name: entry.name, facts: idFacts(entry), methods: [] })),
    classes: all.map(({ name, token, flags, superType, members }) => ({
      name,
      superName: all.find(({ type }) => type === superType)?.name,
      facts: [`token ${token}`, ...(flags & ClassFlag.Interface ? ["interface"] : [])],
      methods: members.slice(0, MemberTable.Fields).flat().filter(Boolean).map(bare),
    })),
  };
}

export function inspectExportFile(file: ExportFile, bytes: number): Inspection {
  const classes = file.classes.map(({ name, token, fields, methods }) => ({
    name,
    facts: [`token ${token}`],
    methods: [
      ...fields.map((field) => bare(`${field.name}:${field.descriptor}  (token ${field.token})`)),
      ...methods.map((method) => bare(`${method.name}${method.descriptor}  (token ${method.token})`)),
    ],
  }));
  return {
    kind: "export file",
    bytes,
    parts: {},
    packages: [{ name: file.name, facts: idFacts(file), methods: [] }],
    classes,
  };
}
