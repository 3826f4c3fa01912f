/** 0xCAFEBABE as a signed word. */
export const CLASS_MAGIC = -0x35014542;
export const POOL_COUNT_OFFSET = 8;
export const MAX_CLASS_LENGTH = (1 << 24) - 1;
export const MAX_POOL_END = (1 << 22) - 1;
export const MAX_CODE_LENGTH = 65535;
export const MAX_ARGUMENT_SLOTS = 255;
export const MAX_DIMENSIONS = 255;

/** JVMS 4.7.4: the first frame_type of each kind of frame. Below SameExtended come chops, and above it appends. */
export enum FrameTag {
  SameWithStack = 64,
  Reserved = 128,
  SameWithStackExtended = 247,
  SameExtended = 251,
  Full = 255,
}

/** JVMS 4.7.4: the tags of verification_type_info that have an operand. The others are numbered as types are. */
export enum FrameItem {
  Object = 7,
  Uninitialized = 8,
}

/** Major versions, JVMS 4.1. */
export enum Java {
  V1 = 45,
  V5 = 49,
  V6 = 50,
  V7 = 51,
  V8 = 52,
  V9 = 53,
  V11 = 55,
  V12 = 56,
  V16 = 60,
  V17 = 61,
  Newest = 69,
}

/** JVMS 4.4. `Unusable` stands for index 0, the slot after a long or double, and indices past the end. */
export enum Tag {
  Unusable = 0,
  Utf8 = 1,
  Integer = 3,
  Float = 4,
  Long = 5,
  Double = 6,
  Class = 7,
  String = 8,
  Fieldref = 9,
  Methodref = 10,
  InterfaceMethodref = 11,
  NameAndType = 12,
  MethodHandle = 15,
  MethodType = 16,
  Dynamic = 17,
  InvokeDynamic = 18,
}

/** JVMS 5.4.3.5. The four kinds below `InvokeVirtual` read and write fields. */
export enum Reference {
  GetField = 1,
  InvokeVirtual = 5,
  InvokeStatic = 6,
  InvokeSpecial = 7,
  NewInvokeSpecial = 8,
  InvokeInterface = 9,
}

/** JVMS 4.1, 4.5 and 4.6. Some bits mean one thing on a class and another on a member. */
export enum Access {
  Public = 0x0001,
  Private = 0x0002,
  Protected = 0x0004,
  Static = 0x0008,
  Final = 0x0010,
  Super = 0x0020,
  Synchronized = 0x0020,
  Volatile = 0x0040,
  Bridge = 0x0040,
  Transient = 0x0080,
  Native = 0x0100,
  Interface = 0x0200,
  Abstract = 0x0400,
  Strict = 0x0800,
  Synthetic = 0x1000,
  Annotation = 0x2000,
  Enum = 0x4000,
  Module = 0x8000,
}

/** JVMS 4.5 and 4.6: field_info and method_info. */
export enum MemberInfo {
  Access = 0,
  Name = 2,
  Descriptor = 4,
  Attributes = 6,
}

/** JVMS 4.7.3: an entry of the exception table. */
export enum HandlerInfo {
  Start = 0,
  End = 2,
  Target = 4,
  CatchType = 6,
  Size = 8,
}

/** The characters of names and descriptors, JVMS 4.2 and 4.3. */
export enum Char {
  Open = 0x28,
  Close = 0x29,
  Dot = 0x2e,
  Slash = 0x2f,
  Semicolon = 0x3b,
  Less = 0x3c,
  Greater = 0x3e,
  B = 0x42,
  C = 0x43,
  D = 0x44,
  F = 0x46,
  I = 0x49,
  J = 0x4a,
  L = 0x4c,
  S = 0x53,
  V = 0x56,
  Z = 0x5a,
  Bracket = 0x5b,
}

/**
 * The strings that the checker knows. Attributes come first, ordered by the version that introduced them (JVMS 4.7),
 * and are spelled as here. tools/vocabulary.ts spells the rest and turns all of them into code.
 */
export enum Word {
  None = -1,
  ConstantValue = 0,
  Code = 1,
  Exceptions = 2,
  SourceFile = 3,
  SourceDebugExtension = 4,
  InnerClasses = 5,
  Synthetic = 6,
  Deprecated = 7,
  LineNumberTable = 8,
  LocalVariableTable = 9,
  MethodParameters = 10,
  Signature = 11,
  EnclosingMethod = 12,
  LocalVariableTypeTable = 13,
  RuntimeVisibleAnnotations = 14,
  RuntimeInvisibleAnnotations = 15,
  RuntimeVisibleTypeAnnotations = 16,
  RuntimeInvisibleTypeAnnotations = 17,
  RuntimeVisibleParameterAnnotations = 18,
  RuntimeInvisibleParameterAnnotations = 19,
  AnnotationDefault = 20,
  StackMapTable = 21,
  BootstrapMethods = 22,
  NestHost = 23,
  NestMembers = 24,
  Record = 25,
  PermittedSubclasses = 26,
  Init = 27,
  Clinit = 28,
  Clone = 29,
  Object = 30,
  String = 31,
  Class = 32,
  Throwable = 33,
  Cloneable = 34,
  Serializable = 35,
  MethodHandle = 36,
  MethodType = 37,
  Count = 38,
}
