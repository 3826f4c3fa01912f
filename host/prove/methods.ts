// The methods with bytecode, as proofs name them.
import { Access } from "../../assembly/format/classfile.js";
import { Section } from "../../assembly/format/regions.js";
import type { Program } from "../check/program.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { splitDescriptor } from "../classfile/descriptors.js";
import { decodeAll, type Instruction } from "../classfile/instructions.js";
import { readBlocks } from "../format/certificate.js";
import { readSections } from "../format/container.js";

export interface Parameter {
  readonly atom: number;
  /** A field descriptor. */
  readonly type: string;
  /** From the LocalVariableTable, or else `argN`. */
  readonly name: string;
}

export interface MethodInfo {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
  /** Its class's place in the code region, and whether that class is judged. */
  readonly unit: number;
  readonly isUnit: boolean;
  readonly file: ClassFile;
  readonly code: Code;
  readonly address: number;
  /** The offset of its class's record in the certificate's Classes section. */
  readonly record: number;
  readonly isStatic: boolean;
  /** With the receiver. */
  readonly argumentSlots: number;
  readonly parameters: readonly Parameter[];
}

const VARIABLE_SIZE = 10;

/** JVMS 4.7.13. */
function nameAtEntry(file: ClassFile, code: Code, slot: number): string | undefined {
  for (const { start, end } of file.findAttributes(code.attributes, "LocalVariableTable")) {
    for (let at = start + 2; at + VARIABLE_SIZE <= end; at += VARIABLE_SIZE) {
      if (file.view.getUint16(at) === 0 && file.view.getUint16(at + 8) === slot) {
        return file.pool.text(file.view.getUint16(at + 4));
      }
    }
  }
  return undefined;
}

/** By address in the code region. `certificate` is one that the class checker has accepted. */
export function listMethods(program: Program, certificate: Uint8Array): Map<number, MethodInfo> {
  const methods = new Map<number, MethodInfo>();
  const blocks = readBlocks(certificate);
  const firstBlock = readSections(certificate).get(Section.Classes)?.start ?? 0;
  for (const [unit, { file, name: owner, address: start }] of program.classes.entries()) {
    const record = (blocks[unit]?.record ?? 0) - firstBlock;
    for (const member of file.methods) {
      const code = file.code(member);
      if (!code) continue;
      const [name = "", descriptor = ""] = [member.name, member.descriptor].map((index) => file.pool.text(index));
      const isStatic = (file.methodAccess(member) & Access.Static) !== 0;
      let argumentSlots = isStatic ? 0 : 1;
      const parameters = splitDescriptor(descriptor).parameters.map((type, index) => {
        const slot = argumentSlots;
        argumentSlots += type === "J" || type === "D" ? 2 : 1;
        return { atom: slot + 1, type, name: nameAtEntry(file, code, slot) ?? `arg${index}` };
      });
      const address = start + member.offset;
      const place = { unit, isUnit: unit < program.unitCount, file, code, address, record };
      methods.set(address, { owner, name, descriptor, ...place, isStatic, argumentSlots, parameters });
    }
  }
  return methods;
}

export function instructionsOf({ file, code }: MethodInfo): Instruction[] {
  return decodeAll(file, code);
}

export function isIntegral(type: string): boolean {
  return /^[BCISZ]$/.test(type);
}

export function isReference(type: string): boolean {
  return type.length > 1;
}

export function hasLength(type: string): boolean {
  return type.startsWith("[") || type === "Ljava/lang/String;";
}

/** The class, name and descriptor in a field or method reference. */
export function referenceAt({ pool }: ClassFile, index: number): { owner: string; name: string; descriptor: string } {
  const part = (position: 0 | 1) => pool.text(pool.reference(pool.reference(index, 1), position)) ?? "?";
  return { owner: pool.className(pool.reference(index, 0)) ?? "?", name: part(0), descriptor: part(1) };
}
