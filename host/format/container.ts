// The header and section table that certificates and platform images share. assembly/format/regions.ts draws it.
import { CONTAINER_VERSION, Container, type Section, SectionEntry } from "../../assembly/format/regions.js";
import type { Span } from "../classfile/class-file.js";
import { InputError } from "../errors.js";
import { viewOf } from "../load/bytes.js";
import { crc32 } from "../native.js";
import { ByteWriter } from "./byte-writer.js";

/** Writes sections one after another into `out`, so that their content can hold offsets from the file's start. */
export class ContainerWriter {
  readonly out: ByteWriter;
  private written = 0;

  constructor(magic: number, sectionCount: number, capacity?: number) {
    this.out = new ByteWriter(capacity);
    this.out.reserve(Container.Sections + sectionCount * SectionEntry.Size);
    this.out.set(Container.Magic, 4, magic);
    this.out.set(Container.Version, 2, CONTAINER_VERSION);
    this.out.set(Container.SectionCount, 2, sectionCount);
  }

  section(id: Section, write: (out: ByteWriter) => void): void {
    const entry = Container.Sections + this.written++ * SectionEntry.Size;
    const start = this.out.length;
    write(this.out);
    this.out.set(entry + SectionEntry.Id, 4, id);
    this.out.set(entry + SectionEntry.Offset, 4, start);
    this.out.set(entry + SectionEntry.Length, 4, this.out.length - start);
  }

  finish(): Uint8Array {
    this.out.set(Container.Length, 4, this.out.length);
    return seal(this.out.bytes);
  }
}

function checksum(container: Uint8Array): number {
  return crc32(container.subarray(Container.Sections));
}

/** Writes the checksum, in place. It tells damage from intent; checkers rely on Merkle roots instead. */
export function seal(container: Uint8Array): Uint8Array {
  viewOf(container).setUint32(Container.Checksum, checksum(container));
  return container;
}

export function hasMagic(bytes: Uint8Array, magic: number): boolean {
  return bytes.length >= 4 && viewOf(bytes).getUint32(Container.Magic) === magic;
}

/** Throws unless the bytes are, or start to be, a container of a kind and version that we read. */
export function requireKind(bytes: Uint8Array, magic: number, kind: string, path: string): void {
  if (!hasMagic(bytes, magic)) throw new InputError(`${path} is ${bytes.length ? `not a Pinhole ${kind}` : "empty"}`);
  const version =
    bytes.length < Container.SectionCount ? CONTAINER_VERSION : viewOf(bytes).getUint16(Container.Version);
  if (version !== CONTAINER_VERSION) {
    throw new InputError(`${path} is a version ${version} ${kind}; this Pinhole reads version ${CONTAINER_VERSION}`);
  }
}

/** What has happened to a container since it was written, if anything. */
export function findDamage(bytes: Uint8Array): string | undefined {
  if (bytes.length < Container.Sections) return "it is cut short";
  const length = viewOf(bytes).getUint32(Container.Length);
  if (length !== bytes.length) return `it has ${bytes.length} bytes where its header says ${length}`;
  return viewOf(bytes).getUint32(Container.Checksum) === checksum(bytes) ? undefined : "its checksum is wrong";
}

export function readSections(bytes: Uint8Array): Map<Section, Span> {
  const view = viewOf(bytes);
  const sections = new Map<Section, Span>();
  for (let index = 0; index < view.getUint16(Container.SectionCount); index++) {
    const entry = Container.Sections + index * SectionEntry.Size;
    const start = view.getUint32(entry + SectionEntry.Offset);
    sections.set(view.getUint32(entry + SectionEntry.Id), {
      start,
      end: start + view.getUint32(entry + SectionEntry.Length),
    });
  }
  return sections;
}
