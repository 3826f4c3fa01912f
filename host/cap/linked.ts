// A package beside a platform: what each class_ref stands for, and the reverse.
import { EXTERNAL } from "../../assembly/format/cap.js";
import { CapType, PAYLOAD_SHIFT } from "../../assembly/format/cap-hints.js";
import type { Platform } from "../platform/image.js";
import { type CapFile, capCodeRegion, type PackageId, readImports } from "./cap-file.js";
import { type Descriptor, readDescriptor } from "./descriptor.js";
import { type PlatformPackage, packagesOf } from "./platform.js";
import { unlessMalformed } from "./reader.js";

export function ownType(offset: number): number {
  return CapType.Own | (offset << PAYLOAD_SHIFT);
}

export class LinkedPackage {
  readonly code: Uint8Array;
  readonly imports: readonly PackageId[];
  /** Absent if the component is missing or malformed. */
  readonly descriptor: Descriptor | undefined;
  /** A class_ref for each class that the package can name. */
  readonly references = new Map<number, number>();
  private readonly importedTypes = new Map<number, number>();

  constructor(
    readonly cap: CapFile,
    readonly platform: Platform,
  ) {
    this.code = capCodeRegion(cap);
    this.imports = readImports(cap);
    this.descriptor = unlessMalformed(() => readDescriptor(cap));
    for (const { offset } of this.descriptor?.classes ?? []) this.references.set(ownType(offset), offset);
    for (const [index, { aid }] of this.imports.entries()) {
      for (const { token, type } of this.packageFor(aid)?.classes ?? []) {
        this.references.set(type, EXTERNAL | (index << 8) | token);
        this.importedTypes.set(EXTERNAL | (index << 8) | token, type);
      }
    }
  }

  packageFor(aid: string | undefined): PlatformPackage | undefined {
    return packagesOf(this.platform).find((candidate) => candidate.aid === aid);
  }

  /** Top for an imported class that the platform lacks. */
  typeOf(reference: number): number {
    return reference & EXTERNAL ? (this.importedTypes.get(reference) ?? CapType.Top) : ownType(reference);
  }

  /** The checker's type for one in which a class is still a class_ref. */
  resolve({ word, reference }: PortableType): number {
    return reference === undefined ? word : word | this.typeOf(reference);
  }
}

/** A type that holds for any platform. With a class_ref, `word` is only the array bit. */
export interface PortableType {
  readonly word: number;
  readonly reference?: number;
}
