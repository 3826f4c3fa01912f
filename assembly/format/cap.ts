// The compact CAP format. "JCVM" is the Java Card Virtual Machine Specification, with the section numbers of 3.1.

/** JCVM 6.2. */
export enum Component {
  Header = 1,
  Directory = 2,
  Applet = 3,
  Import = 4,
  ConstantPool = 5,
  Class = 6,
  Method = 7,
  StaticField = 8,
  RefLocation = 9,
  Export = 10,
  Descriptor = 11,
  Debug = 12,
  StaticResources = 13,
}
/** A component starts with its tag and a u16 size. Offsets count from after these. */
export const COMPONENT_PREFIX = 3;

export const CAP_MAGIC = 0xdecaffed | 0;
export const CAP_MAJOR = 2;
export const NEWEST_CAP_MINOR = 3;
export const MIN_AID = 5;
export const MAX_AID = 16;

/** JCVM 2.2.4. A card may count an instance's fields and a method's variables in a byte, and the rest in a short. */
export const MAX_CELLS = 255;
export const MAX_LENGTH = 32767;

/** JCVM 6.4. */
export enum HeaderFlag {
  Int = 1,
  Export = 2,
  Applet = 4,
  Extended = 8,
}

/** JCVM 6.8. An entry is a tag and three bytes. */
export enum PoolTag {
  Class = 1,
  InstanceField = 2,
  VirtualMethod = 3,
  SuperMethod = 4,
  StaticField = 5,
  StaticMethod = 6,
}
export const POOL_ENTRY_SIZE = 4;
/** In a class_ref: the rest is an import's index and a class token, not an offset in the Class component. */
export const EXTERNAL = 0x8000;
/** No superclass; in a method table, a method that another package defines. */
export const NONE = 0xffff;
/** In a virtual method's token: the method is package-visible. */
export const PACKAGE_TOKEN = 0x80;
export const NO_TOKEN = 0xff;

/** JCVM 6.9.2. An interface has only the first byte, and then its superinterfaces. */
export enum ClassInfo {
  Flags = 0,
  Super = 1,
  InstanceSize = 3,
  FirstReference = 4,
  ReferenceCount = 5,
  PublicBase = 6,
  PublicCount = 7,
  PackageBase = 8,
  PackageCount = 9,
  Tables = 10,
}

/** The first byte of a class_info. In a platform image the low four bits hold the last four flags instead. */
export enum ClassFlag {
  Interface = 0x80,
  Shareable = 0x40,
  Remote = 0x20,
  Reserved = 0x10,
  InterfaceCount = 0x0f,
  Present = 1,
  Final = 2,
  Abstract = 4,
  /** JCVM 5.7: it has methods that a subclass in a format before 2.3 does not inherit by their tokens. */
  Grown = 8,
}

/** JCVM 6.10.4: the first byte of a method's header. */
export enum MethodFlag {
  Extended = 0x80,
  Abstract = 0x40,
  Reserved = 0x30,
}

/** JCVM 6.10.3. */
export enum CapHandler {
  Start = 0,
  Length = 2,
  Target = 4,
  CatchType = 6,
  Size = 8,
}
export const STOP_BIT = 0x8000;

/** What `Fault.UnsupportedCap` may be about. */
export enum Unsupported {
  Version = 0,
  Extended = 1,
  Remote = 2,
  Imports = 3,
  RootClass = 4,
  TokenMapping = 5,
  Hints = 6,
}
/** The checker keeps two bytes for each import in `Arena.Memo`. */
export const MAX_IMPORTS = 32;
