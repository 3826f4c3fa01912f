// Files in this folder are compiled as AssemblyScript and as TypeScript, so they import nothing and use no types.

/** Why a checker stopped. The numbers, and their kebab-case names in reports, never change. */
export enum Fault {
  None = 0,

  // The session. Shared by all checkers.
  /** A page or its Merkle path does not lead to the region's root. */
  BadPage = 1,
  /** The certificate's header or section table is wrong. */
  BadCertificate = 2,
  /** A hint disagrees with the code, or points outside its region. */
  BadHint = 3,
  /** The code region's framing is wrong, or it holds unjudged classes that the embedder did not allow. */
  BadCodeRegion = 4,
  /** The platform image's header is wrong. */
  BadPlatform = 5,
  /** Undecided. */
  OutOfFuel = 6,
  /** Undecided. `expected` is the RAM that would do. */
  OutOfRam = 7,

  // Class file format, JVMS 4.8. Where a pool entry is at fault, `detail` is its index.
  BadMagic = 16,
  /** A major version below 45, or a minor version that its major version forbids. */
  BadVersion = 17,
  /** Undecided: a major version above 69, or preview features. */
  UnsupportedVersion = 18,
  /** Undecided: the class file or its constant pool is past the size limit. */
  ClassTooLarge = 19,
  Truncated = 20,
  TrailingBytes = 21,
  /** An unknown tag, one too new for the class version, or a long or double in the last slot. */
  BadPoolTag = 22,
  BadUtf8 = 23,
  /** A pool index, in the pool, an attribute, a frame or an instruction, names the wrong kind of entry. */
  BadPoolReference = 24,
  BadName = 25,
  /** Also: more than 255 argument slots, or an initialiser with the wrong descriptor. */
  BadDescriptor = 26,
  BadFlags = 27,
  DuplicateMember = 28,
  /** An attribute with the wrong length or content, or where it may not be. `expected` is its Word. */
  BadAttribute = 29,
  DuplicateAttribute = 30,
  /** Code, or BootstrapMethods, is needed and absent. */
  MissingAttribute = 31,

  // The class among other classes, JVMS 5.3.5 and 4.10.1. `found` is the address of the other class's name.
  DuplicateClass = 40,
  /** Undecided: the platform has a class of this name, or owns its package (`java/`). */
  ShadowsPlatform = 41,
  /** Undecided. `found` and `detail` are the address and length of the name. */
  MissingClass = 42,
  CyclicClass = 43,
  /** No superclass, an interface or array as superclass, or an interface whose superclass is not Object. */
  BadSuperclass = 44,
  FinalSuperclass = 45,
  /** A listed interface is a class or an array, or is listed twice. */
  BadInterface = 46,
  InaccessibleSupertype = 47,
  SealedSupertype = 48,
  FinalOverride = 49,

  // Static constraints on code, JVMS 4.7.3 and 4.9.1.
  /** The code is empty or longer than 65,535 bytes, or its last instruction is cut short. */
  BadCodeLength = 56,
  /** An unknown opcode, a bad `wide`, or jsr or ret at version 51 or later. */
  BadOpcode = 57,
  /** An array type, dimension, count, padding byte or switch table is wrong, or an initialiser is misused. */
  BadOperand = 58,
  /** A local, or the arguments, past max_locals. */
  BadLocal = 59,
  /** A branch leaves the code or lands inside an instruction. */
  BadBranch = 60,
  /** A handler's range or target is empty, leaves the code or lies inside an instruction. */
  BadHandler = 61,
  /** LineNumberTable, LocalVariableTable or LocalVariableTypeTable does not fit the code. */
  BadDebugTable = 62,
  /** A frame is not at an instruction, exceeds the method's limits, or has an uninitialized(pc) without a `new`. */
  BadFrame = 63,
  /** The producer could not decode the StackMapTable. */
  MalformedStackMap = 64,
  /** Undecided: the producer gave up on this method's frames at a stated limit. */
  FrameLimit = 65,
  /** The producer found a subroutine that calls itself, JVMS 4.9.2. */
  RecursiveSubroutine = 66,

  // Type checking, JVMS 4.10.1. `expected` and `found` are types.
  /** An operand has the wrong type. `detail` is its depth in the stack. */
  WrongType = 72,
  /** A local has the wrong type. `detail` is its index. */
  WrongLocal = 73,
  StackOverflow = 74,
  StackUnderflow = 75,
  /** A branch target, a handler or the code after a jump has no frame. `detail` is its pc. */
  MissingFrame = 76,
  /** A slot does not fit the frame at the target. `detail` is slot << 16 | target; stack slots follow locals. */
  FrameMismatch = 77,
  /** The stack's depth differs from that of the frame at `detail`. */
  FrameDepth = 78,
  FallsOffEnd = 79,
  /** A constructor returns, or reaches a frame that forgets it, before `this` is initialised. */
  UninitializedThis = 80,
  /** `<init>` is called on an object of another class. */
  WrongConstructor = 81,
  /** invokespecial names neither this class, a superclass nor a direct superinterface. */
  BadInvokespecial = 82,
  ProtectedAccess = 83,
  /** The return instruction is not the one for the method's return type. */
  WrongReturn = 84,
  /** A catch type is not a Throwable. */
  BadCatchType = 85,

  // CAP files, JCVM chapter 6. They also use the codes above where those mean the same. Outside a method's code,
  // `expected` is the component's tag and `detail` the offset that the checker had reached in it.
  /** A component is missing, out of order, cut short or too long, or has an item that its format forbids. */
  BadComponent = 96,
  /** Undecided. `detail` is the Unsupported feature. */
  UnsupportedCap = 97,
  /** The Directory disagrees with the component in `expected`. */
  BadDirectory = 98,
  /** Undecided. `detail` is the import's index. */
  MissingPackage = 99,
  /** Undecided. `detail` is the import's index. */
  PackageVersion = 100,
  /** A reference leads to no class, field or method. `found` is the class_ref << 8 | token, or the offset. */
  BadLink = 101,
  /** A class's flags, or the sizes of its fields, are wrong. */
  BadClassInfo = 102,
  /** A virtual method table has a hole, or an entry that is no instance method of the class. `found` is the token. */
  BadMethodTable = 103,
  /** A superinterface is not listed, or an interface's methods are not all mapped. `found` is the interface. */
  BadInterfaceTable = 104,
  /** A method has another signature than one that it overrides or implements. `found` is its token. */
  BadOverride = 105,
  /** A method's flags, size or number of arguments is wrong. */
  BadMethodHeader = 106,
  BadStaticImage = 107,
  BadApplet = 108,
  BadExport = 109,
  /** `expected` is the offset of the next operand to patch and `found` the next one listed; -1 stands for none. */
  BadReferenceLocation = 110,
  /** The instruction is for fields of the type in `expected`. */
  WrongFieldType = 111,
  /** An abstract class is instantiated, or an abstract method could be run. */
  AbstractUse = 112,
  /** The producer found that the Descriptor disagrees with the other components. */
  DescriptorMismatch = 113,
  /** The code uses `int`, and the Header does not say so. */
  UndeclaredInt = 114,
  /** A final field of another package is written. */
  FinalField = 115,
  /** A static method is called as an instance method, or the reverse. */
  WrongInvoke = 116,
  /** The package differs from its own export file: in the class `expected`, MemberTable `found` or -1, token `detail`. */
  ExportFileMismatch = 117,

  // Resource proofs. `member` is the address of the method in the code region.
  /** The class checker's receipt for these regions is not in the arena. */
  NoReceipt = 160,
  /** The certificate has no policy, or one whose digest is not the device's. */
  WrongPolicy = 161,
  /** A contract, a label or a step is malformed, or names something that is not there. */
  BadProof = 162,
  /** The multipliers do not prove a claim, or one that is needed has none. `detail` is a Claim. */
  FalseClaim = 163,
  /** A coefficient, a degree or the number of atoms is past what the checker computes exactly. */
  ProofOverflow = 164,
  /** No proof can cover an instruction. `detail` is an Obstacle. */
  Unprovable = 165,
  /** A call relies on a contract for another method or resource, or on one that promises less safety. */
  WrongContract = 166,
  /** Code may throw, write a field or run an initialiser, and its contract does not say so. */
  UndeclaredEffect = 167,
  /** The code has no method that a limit names. */
  MissingEntry = 168,
  /** `detail` is the pool index of a reference that the policy forbids. */
  ForbiddenCall = 169,
}
