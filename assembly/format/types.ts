// A verification type (JVMS 4.10.1.2) is one word. A class is known by where its name is written, so the checker
// builds no tables, and looks a class up only where a JVM would load it.
//
//   31        24 23  22 21                          0
//   | dimensions | form |          payload           |
//
//   Basic        pc << 4 | Type. The pc belongs to Uninitialized and ReturnAddress.
//   Utf8         offset in the unit of a u16 length and the name
//   Descriptor   offset in the unit of a name that ends at ';'
//   Outside      a Word, or OUTSIDE_NAMES + offset in the certificate's Names section of a u16 length and the name

export const DIMENSION_SHIFT = 24;
export const ONE_DIMENSION = 1 << DIMENSION_SHIFT;
export const ELEMENT_MASK = ONE_DIMENSION - 1;
export const FORM_MASK = 3 << 22;
export const PAYLOAD_MASK = (1 << 22) - 1;
export const PC_SHIFT = 4;
export const BASIC_MASK = (1 << PC_SHIFT) - 1;
export const OUTSIDE_NAMES = 64;

export enum Form {
  Basic = 0,
  Utf8 = 1 << 22,
  Descriptor = 2 << 22,
  Outside = 3 << 22,
}

/** The first seven are numbered as in JVMS 4.7.4. */
export enum Type {
  Top = 0,
  Int = 1,
  Float = 2,
  Double = 3,
  Long = 4,
  Null = 5,
  UninitializedThis = 6,
  DoubleHigh = 7,
  LongHigh = 8,
  // These four are only the elements of arrays; in a slot they are Int.
  Boolean = 9,
  Byte = 10,
  Char = 11,
  Short = 12,
  Void = 13,
  Uninitialized = 14,
  ReturnAddress = 15,

  // What a fault may say was expected. No value has these types.
  AnyReference = 0x10,
  AnyArray = 0x20,
  AnyUninitialized = 0x30,
  WholeValue = 0x40,
}

/** Added to Double or Long, gives the type of its second slot. */
export const HIGH_HALF = 4;
