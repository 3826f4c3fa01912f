// What the certificate claims in place of the Descriptor; format/cap-hints.ts draws it. It gives each field and
// method one type, where that is defined. Uses have no types of their own, so they cannot disagree with it.
import { fail, failAt } from "../core/fault";
import { byteAt, u16At, uintAt } from "../core/read";
import { certificateSection, sectionStart } from "../core/session";
import { isBetween } from "../core/words";
import { EXTERNAL } from "../format/cap";
import {
  ARRAY,
  CapType,
  FIRST_NAME,
  HintHeader,
  KIND_MASK,
  MethodHint,
  PAYLOAD_SHIFT,
  THROWABLE,
} from "../format/cap-hints";
import { Fault } from "../format/faults";
import { CERTIFICATE, PLATFORM, Section } from "../format/regions";
import { refuse } from "./cursor";
import { importedClass } from "./imports";

export class Hint {
  static header: i32 = 0;
  static typeSize: i32 = 0;
  static ownCount: i32 = 0;
  static nameCount: i32 = 0;
  static methodCount: i32 = 0;
  static methods: i32 = 0;
  static tables: i32 = 0;
  static frames: i32 = 0;
  /** The stretches of the methods that are still to be checked. */
  static stretches: i32 = 0;
}

export function openHints(): void {
  const header = sectionStart(certificateSection(Section.CapHints), CERTIFICATE);
  Hint.header = header;
  Hint.typeSize = byteAt(header + HintHeader.TypeSize);
  Hint.ownCount = byteAt(header + HintHeader.OwnCount);
  Hint.nameCount = u16At(header + HintHeader.NameCount);
  Hint.methodCount = u16At(header + HintHeader.MethodCount);
  if (!isBetween(Hint.typeSize, 1, 2) || Hint.nameCount < Hint.ownCount) fail(Fault.BadCertificate);
  Hint.methods = header + HintHeader.Size + 2 * (Hint.nameCount + Hint.ownCount);
  Hint.tables = Hint.methods + Hint.methodCount * MethodHint.Size;
  Hint.frames = Hint.tables + u16At(header + HintHeader.TablesSize);
  Hint.stretches = Hint.frames + uintAt(header + HintHeader.FramesSize, 3);
}

/** The producer had no hints to give and says why. All it can choose is the wording of the refusal. */
export function passOnRefusal(): void {
  const reason = byteAt(Hint.header + HintHeader.Refusal);
  if (reason === Fault.None) return;
  const isKnown = reason === Fault.DescriptorMismatch || reason === Fault.FrameLimit || reason === Fault.UnsupportedCap;
  failAt(isKnown ? reason : Fault.BadHint, u16At(Hint.header + HintHeader.Detail));
}

export function nameAt(index: i32): i32 {
  return u16At(Hint.header + HintHeader.Size + 2 * index);
}

/** The index of the package's own class at this offset in the Class component. */
function ownIndex(offset: i32): i32 {
  let index = 0;
  while (index < Hint.ownCount && nameAt(index) !== offset) index++;
  if (index === Hint.ownCount) refuse(Fault.BadLink, offset << 8);
  return index;
}

export function ownType(offset: i32): i32 {
  return CapType.Own | (offset << PAYLOAD_SHIFT);
}

/** JCVM 6.8.1: the type for a class_ref. */
export function classOf(reference: i32): i32 {
  if (reference & EXTERNAL) return importedClass(reference);
  ownIndex(reference);
  return ownType(reference);
}

/** The table of one of the package's own classes or interfaces. */
export function tableOf(type: i32): i32 {
  return Hint.tables + nameAt(Hint.nameCount + ownIndex(type >> PAYLOAD_SHIFT));
}

export function typeSizeAt(address: i32): i32 {
  return address >= PLATFORM ? 2 : Hint.typeSize;
}

/** Any type, without the pc that may follow it. */
export function typeAt(address: i32): i32 {
  const code = typeSizeAt(address) === 1 ? byteAt(address) : u16At(address);
  if (address >= PLATFORM) return code;
  if (code < FIRST_NAME) return (code & KIND_MASK) === CapType.Own ? THROWABLE | (code & ARRAY) : code;
  const name = (code - FIRST_NAME) >> 1;
  if (name >= Hint.nameCount) failAt(Fault.BadHint, address);
  return classOf(nameAt(name)) | (code & 1 ? ARRAY : 0);
}

/** Whether a field or parameter may have this type. No other may come from a declaration: it would be forged. */
export function isValue(type: i32): bool {
  return isBetween(type & KIND_MASK, CapType.Boolean, CapType.Imported);
}

export function parameterCount(signature: i32): i32 {
  return byteAt(signature);
}

/** A parameter's type or, after the last, the result's. */
export function signatureType(signature: i32, index: i32): i32 {
  const type = typeAt(signature + 1 + index * typeSizeAt(signature));
  if (!isValue(type) && (type !== CapType.Void || index < parameterCount(signature))) failAt(Fault.BadHint, signature);
  return type;
}

export function sameSignature(a: i32, b: i32): bool {
  const count = parameterCount(a);
  if (count !== parameterCount(b)) return false;
  for (let index = 0; index <= count; index++) {
    if (signatureType(a, index) !== signatureType(b, index)) return false;
  }
  return true;
}
