// Writes and reads the certificate of a package. assembly/format/cap-hints.ts draws it.

import { Unsupported } from "../../assembly/format/cap.js";
import {
  ARRAY,
  CapType,
  FIRST_NAME,
  KIND_MASK,
  MAX_TABLES_SIZE,
  METHOD_FLAG_SHIFT,
  PAYLOAD_SHIFT,
  THROWABLE,
} from "../../assembly/format/cap-hints.js";
import { Fault } from "../../assembly/format/faults.js";
import { CERTIFICATE_MAGIC, Section } from "../../assembly/format/regions.js";
import { unlessTruncated } from "../classfile/class-file.js";
import { ByteWriter } from "../format/byte-writer.js";
import { ContainerWriter, readSections } from "../format/container.js";
import type { Signature } from "./descriptor.js";
import { type CapFrame, type CapHints, type ClassHint, type MethodClaim, refusing, type Stretch } from "./hints.js";
import type { PortableType } from "./linked.js";
import { Reader } from "./reader.js";

const MAX_NARROW_NAMES = (256 - FIRST_NAME) / 2;

function hasPc(word: number): boolean {
  return (word & KIND_MASK) === CapType.Uninitialized || (word & KIND_MASK) === CapType.ReturnAddress;
}

/** Holds each distinct item once. */
class Pool {
  readonly out = new ByteWriter();
  private readonly offsets = new Map<string, number>();

  add(write: (out: ByteWriter) => void): number {
    const item = new ByteWriter();
    write(item);
    const key = item.bytes.join();
    const offset = this.offsets.get(key) ?? this.out.length;
    if (!this.offsets.has(key)) this.out.append(item.bytes);
    this.offsets.set(key, offset);
    return offset;
  }
}

class HintWriter {
  readonly names: number[];
  readonly tables = new Pool();
  readonly frames = new Pool();
  /** The own classes' table offsets, then the methods. */
  private readonly index = new ByteWriter();
  readonly stretches = new ByteWriter();

  constructor(
    private readonly hints: CapHints,
    private readonly typeSize: number,
  ) {
    this.names = hints.classes.map(({ offset }) => offset);
    this.tables.add((out) => this.types(out, hints.statics));
    for (const hint of hints.classes) this.index.uint(2, this.classTable(hint));
    for (const method of hints.methods) this.method(method);
  }

  private types(out: ByteWriter, types: readonly PortableType[]): void {
    for (const { word, reference } of types) {
      if (reference === undefined) {
        out.uint(this.typeSize, (word & ~ARRAY) === THROWABLE ? CapType.Own | (word & ARRAY) : word % FIRST_NAME);
        if (hasPc(word)) out.uint(2, word >> PAYLOAD_SHIFT);
        continue;
      }
      if (!this.names.includes(reference)) this.names.push(reference);
      out.uint(this.typeSize, FIRST_NAME + 2 * this.names.indexOf(reference) + (word & ARRAY ? 1 : 0));
    }
  }

  private signature(signature: Signature): number {
    return this.tables.add((out) => {
      out.byte(signature.length - 1);
      this.types(out, signature);
    });
  }

  private classTable(hint: ClassHint): number {
    return this.tables.add((out) => {
      out.byte("fields" in hint ? Number(hint.isAbstract) : hint.signatures.length);
      if ("fields" in hint) this.types(out, hint.fields);
      else for (const signature of hint.signatures) out.uint(2, this.signature(signature));
    });
  }

  private frame({ locals, stack, thisUninitialized }: CapFrame): number {
    return this.frames.add((out) => {
      out.varint(2 * locals.length + Number(thisUninitialized));
      out.varint(stack.length);
      this.types(out, [...locals, ...stack]);
    });
  }

  private method({ offset, flags, owner, signature, stretches }: MethodClaim): void {
    this.index.uint(2, offset);
    this.index.uint(2, (flags << METHOD_FLAG_SHIFT) | this.signature(signature));
    this.index.byte(owner);
    const out = new ByteWriter();
    let previous = -1;
    for (const { pc, frames } of stretches) {
      for (const number of frames.length > 0 ? frames.map((frame) => 1 + this.frame(frame)) : [0]) {
        out.varint(pc - previous);
        out.varint(number);
        previous = pc;
      }
    }
    this.stretches.varint(out.length);
    this.stretches.append(out.bytes);
  }

  write(out: ByteWriter): void {
    const { refusal, classes, methods } = this.hints;
    out.byte(refusal?.code ?? Fault.None);
    out.uint(2, refusal?.detail ?? 0);
    out.byte(this.typeSize);
    out.byte(classes.length);
    for (const count of [this.names.length, methods.length, this.tables.out.length]) out.uint(2, count);
    out.uint(3, this.frames.out.length);
    for (const name of this.names) out.uint(2, name);
    for (const part of [this.index, this.tables.out, this.frames.out, this.stretches]) out.append(part.bytes);
  }
}

export function writeCapCertificate(hints: CapHints): { bytes: Uint8Array; frameBytes: number } {
  const narrow = new HintWriter(hints, 1);
  const writer = narrow.names.length <= MAX_NARROW_NAMES ? narrow : new HintWriter(hints, 2);
  if (writer.tables.out.length > MAX_TABLES_SIZE)
    return writeCapCertificate(refusing(Fault.UnsupportedCap, Unsupported.Hints));
  const container = new ContainerWriter(CERTIFICATE_MAGIC, 1);
  container.section(Section.CapHints, (out) => writer.write(out));
  return { bytes: container.finish(), frameBytes: writer.frames.out.length + writer.stretches.length };
}

export function isCapCertificate(certificate: Uint8Array): boolean {
  return unlessTruncated(() => readSections(certificate).has(Section.CapHints)) ?? false;
}

/** The methods of a certificate that is whole. Throws `Malformed`. */
export function readMethodClaims(certificate: Uint8Array): {
  classOffsets: number[];
  methods: MethodClaim[];
  frameBytes: number;
} {
  const reader = new Reader(certificate, readSections(certificate).get(Section.CapHints)?.start);
  reader.bytes(3);
  const [typeSize, ownCount, nameCount, methodCount] = [reader.u8(), reader.u8(), reader.u16(), reader.u16()];
  const [tablesSize, framesSize] = [reader.u16(), reader.uint(3)];
  const names = reader.list(nameCount, () => reader.u16());
  reader.bytes(2 * ownCount);
  const index = reader.list(methodCount, () => ({ offset: reader.u16(), word: reader.u16(), owner: reader.u8() }));
  const [tables, framePool] = [reader.bytes(tablesSize), reader.bytes(framesSize)];
  const frameBytes = framesSize + certificate.length - reader.at;

  const types = (from: Reader, count: number) =>
    from.list(count, (): PortableType => {
      const code = from.uint(typeSize);
      if (code >= FIRST_NAME) return { word: code & 1 ? ARRAY : 0, reference: names[(code - FIRST_NAME) >> 1] };
      if ((code & KIND_MASK) === CapType.Own) return { word: THROWABLE | (code & ARRAY) };
      return { word: hasPc(code) ? code | (from.u16() << PAYLOAD_SHIFT) : code };
    });
  const frameAt = (offset: number): CapFrame => {
    const from = new Reader(framePool, offset);
    const [header, depth] = [from.varint(), from.varint()];
    return { locals: types(from, header >> 1), stack: types(from, depth), thisUninitialized: (header & 1) !== 0 };
  };
  const methods = index.map(({ offset, word, owner }): MethodClaim => {
    const stretches: (Stretch & { frames: CapFrame[] })[] = [];
    for (const from = new Reader(reader.bytes(reader.varint())); !from.isAtEnd; ) {
      const [distance, number] = [from.varint(), from.varint()];
      if (distance > 0) stretches.push({ pc: (stretches.at(-1)?.pc ?? -1) + distance, frames: [] });
      if (number > 0) stretches.at(-1)?.frames.push(frameAt(number - 1));
    }
    const from = new Reader(tables, word % MAX_TABLES_SIZE);
    return { offset, flags: word >> METHOD_FLAG_SHIFT, owner, signature: types(from, from.u8() + 1), stretches };
  });
  return { classOffsets: names.slice(0, ownCount), methods, frameBytes };
}
