// What a certificate and a platform image say about classes. docs/formats.md has the whole picture.

/**
 * A class record, in a certificate or a platform image. The name is followed by the member index.
 *
 *   u16 access | u8 traits | u16 rank | u32 super | u24 members | u16 name length | name | member index
 *
 * `super` is 0, the address of a record, or BY_NAME plus the address of a name to look up in the platform.
 * `rank` is above that of every supertype in the certificate, which rules out cycles.
 */
export enum RecordField {
  Access = 0,
  Traits = 2,
  Rank = 3,
  Super = 5,
  MemberCount = 9,
  Name = 12,
}
export const BY_NAME = 1 << 31;

/**
 * In a certificate a record stands in a block, one for each class of the code region and in the same order.
 *
 *   u32 size | u32 class address | u16 pool count | u24 PermittedSubclasses offset | record | pool hints | frames
 */
export enum BlockField {
  Size = 0,
  ClassAddress = 4,
  PoolCount = 8,
  Permitted = 10,
  Record = 13,
}

export enum Trait {
  HasFinalMethods = 1,
  Sealed = 2,
  /** Offsets into the class take three bytes, not two. */
  WideOffsets = 4,
  /** The class is not in the index, so nothing relies on its record. It cannot be accepted. */
  Unlisted = 8,
  /** A target that has no label takes the frame of the first edge that reaches it. */
  Reduced = 16,
  /** Code that no edge reaches needs no frame. Honoured below version 51, as on a JVM. */
  Inferred = 32,
  /** Only in a platform image: a subclass of Throwable. Saves the commonest walk up the superclasses. */
  Throwable = 64,
}

/**
 * An index is an array of { key, value } sorted by key. The key is the top of a name's hash.
 * Classes: u24 key, u32 record address. Members: u16 key, and the member's offset in its class file or,
 * in a platform image, from its record to { u16 access, u16 length, name, u16 length, descriptor }.
 */
export const CLASS_KEY_SIZE = 3;
export const CLASS_ENTRY_SIZE = 7;
export const MEMBER_KEY_SIZE = 2;
/** hash = (hash + byte) * HASH_MULTIPLIER, from 0, over a name and then a member's descriptor. */
export const HASH_MULTIPLIER = 0x2f0b4c47;

/**
 * A platform image may have a Shortcuts section, which is then its first. The filter holds the first bytes of every
 * class's name, and the index repeats the entries of the classes that are looked up most.
 *
 *   filter | an index of COMMON_CLASSES entries
 */
export const FILTER_SIZE = 64;
export const PREFIX_LENGTH = 6;
export const COMMON_CLASSES = 36;

/** Shifts that take from a prefix's hash a byte of the filter, and the numbers of two bits that are set in it. */
export enum FilterShift {
  Byte = 26,
  FirstBit = 23,
  SecondBit = 20,
}

/** Pool hints come in groups: one kind for each of four entries, then the offset of the first of them. */
export const POOL_GROUP_SHIFT = 2;
export const POOL_GROUP = 1 << POOL_GROUP_SHIFT;

/**
 * The kind of a pool entry says all that the format checks need to know of it, so that each string is read once.
 *
 *   0 0 0 t t t t t   not Utf8: the tag
 *   0 0 1 s s s s s   Utf8: Shape bits
 *   0 1 w w w w w w   Utf8: a Word
 *   1 n v a a a a a   Utf8: a method descriptor; n: also a legal name; v: returns void; a: argument slots
 */
export enum Kind {
  Text = 0x20,
  Word = 0x40,
  MethodDescriptor = 0x80,
  AlsoName = 0x40,
  ReturnsVoid = 0x20,
  /** A mask, and the value that stands for this many slots or more. */
  ManySlots = 0x1f,
}

export enum Shape {
  FieldName = 1,
  MethodName = 2,
  /** What a Class entry may name, arrays included. */
  ClassName = 4,
  FieldDescriptor = 8,
  /** The descriptor `J` or `D`. */
  Wide = 16,
  AnyName = 7,
}

/**
 * The frames of a class, for each method that has labels (v: an unsigned LEB128 number):
 *
 *   v method index | v label count | skip list | labels          or          v method index | 0 | u8 Fault
 *
 * The skip list has { u16 pc, u32 offset from the first label } for labels 16, 32 and so on. Labels are sorted by pc.
 *
 *   label:    v pc | v size << 1 | carried | payload of that size
 *   stated:   v locals << 1 | this is uninitialised | v depth | a type for each slot
 *   carried:  v distance to the last edge that comes back | { v slot, type } to widen the first arriving frame
 *   type:     v basic type below RAW_TYPE    or    RAW_TYPE, u32 type    or    v POOL_TYPE + index of a Class entry
 */
export const SKIP_SHIFT = 4;
export const SKIP_ENTRY_SIZE = 6;
export const RAW_TYPE = 14;
export const POOL_TYPE = 15;

/** A carried frame takes this much scratch, and four bytes for each slot. */
export const CARRIED_HEADER_SIZE = 8;
/** For all carried frames together. Keeps the search among them short, and their counts within their fields. */
export const MAX_CARRIED_BYTES = 8192;
/** A method with more handlers than this is slow to check if its carried frames take more than this many bytes. */
export const FEW_HANDLERS = 32;
export const CARRIED_BESIDE_ALARMS = 128;
