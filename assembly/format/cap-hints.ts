// What a certificate and a platform image say about Java Card packages. docs/java-card.md has the whole picture.

/**
 * A verification type is one word.
 *
 *   | payload | array | kind |      payload: Own: the offset in the Class component
 *    31      5    4    3    0                Imported: the class's number in the platform image
 *                                            Uninitialized, ReturnAddress: a pc
 */
export enum CapType {
  Top = 0,
  // These five are numbered as in JCVM 6.9.1. In a frame, Boolean and Byte are Short.
  Void = 1,
  Boolean = 2,
  Byte = 3,
  Short = 4,
  Int = 5,
  Own = 6,
  Imported = 7,
  Null = 8,
  IntHigh = 9,
  UninitializedThis = 10,
  Uninitialized = 11,
  ReturnAddress = 12,
  // What a fault may say was expected.
  AnyReference = 13,
  AnyArray = 14,
  WholeValue = 15,
}
export const KIND_MASK = 15;
export const ARRAY = 16;
export const PAYLOAD_SHIFT = 5;
/** A platform image starts with java.lang, whose first two tokens these are. */
export const OBJECT = 7;
export const THROWABLE = OBJECT | (1 << PAYLOAD_SHIFT);

/**
 * The section CapHints of a certificate (v: an unsigned LEB128 number):
 *
 *   header | u16 class_ref for each name | u16 table for each own class | methods | tables | frames | stretches
 *
 *   names:      the package's own classes in the order of the Class component, then imported ones
 *   tables:     the static fields, then own classes' tables and signatures in any order
 *   statics:    a type for each reference, then one for each byte of the rest of the image: Top inside a field
 *   class:      u8 is abstract | a type for each instance field token: Top for the second of an int
 *   interface:  u8 count | u16 signature for each method token
 *   signature:  u8 parameters | a type for each | the result type
 *   frame:      v locals << 1 | this is uninitialised | v depth | a type for each slot
 *   stretches:  for each method: v size | { v distance from the pc before, or from -1 | v 1 + frame, or 0 }
 *
 * A stretch gives the frame of every branch target and handler from its pc up to the next stretch; 0 says that no
 * edge may lead there. A distance of 0 adds a further frame to the stretch.
 *
 * A type takes `TypeSize` bytes. Below FIRST_NAME it is the type's word, with Own standing for Throwable, and a u16
 * pc following where it needs one. From there on it is FIRST_NAME + (name << 1 | is an array).
 */
export enum HintHeader {
  /** A Fault, if the producer could give no true hints; `Detail` goes with it. */
  Refusal = 0,
  Detail = 1,
  TypeSize = 3,
  OwnCount = 4,
  NameCount = 5,
  MethodCount = 7,
  TablesSize = 9,
  FramesSize = 11,
  Size = 14,
}
export const FIRST_NAME = 32;

/** One for each method, in the order of the Method component. A method ends where the next one starts. */
export enum MethodHint {
  Offset = 0,
  /** The offset in the tables, below the flags Static and Constructor shifted by METHOD_FLAG_SHIFT. */
  Signature = 2,
  /** The name of its class. */
  Owner = 4,
  Size = 5,
}
export const METHOD_FLAG_SHIFT = 14;
export const MAX_TABLES_SIZE = 1 << METHOD_FLAG_SHIFT;

export enum MemberFlag {
  Static = 1,
  Constructor = 2,
  Abstract = 4,
  Final = 8,
  Protected = 16,
  /** Clear for a token that no export file assigns. */
  Present = 32,
}

/** The section CapPackages of a platform image. It starts as a package_info does, with the AID padded. */
export enum PackageRecord {
  Minor = 0,
  Major = 1,
  AidLength = 2,
  Aid = 3,
  /** The number of the class with token 0. */
  FirstClass = 19,
  Size = 21,
}

/** The section CapClasses, indexed by class number. */
export enum ClassRecord {
  Flags = 0,
  Token = 1,
  /** A type, or Top. */
  Super = 2,
  /** The offset in the image of the first of its members, which stand table after table in CapMembers. */
  Members = 4,
  /** A u8 for each MemberTable. */
  Counts = 7,
  Size = 12,
}

export enum MemberTable {
  Methods = 0,
  StaticMethods = 1,
  Fields = 2,
  StaticFields = 3,
  Interfaces = 4,
}

/** u8 MemberFlag | u24 a type, or the offset in the image of a signature whose types are words of two bytes. */
export const MEMBER_SIZE = 4;
export const MAX_PLATFORM_CLASSES = 1 << (16 - PAYLOAD_SHIFT);
