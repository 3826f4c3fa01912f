// Turns a fault's numbers into a sentence that says what is wrong and, where there is one, what to do next.
import { Access, MAX_CLASS_LENGTH, MAX_POOL_END, Tag } from "../../assembly/format/classfile.js";
import { Fault } from "../../assembly/format/faults.js";
import { Op } from "../../assembly/format/opcodes.js";
import { OFFSET_MASK, PAGE_SHIFT, REGION_SHIFT } from "../../assembly/format/regions.js";
import type { RawFault } from "../check/instance.js";
import type { ConstantPool } from "../classfile/pool.js";
import { spell } from "../classfile/words.js";
import { mnemonic, shorten } from "./disassemble.js";
import { PROOF_MESSAGES } from "./proof-faults.js";

/** What a message can ask about the place of a fault. */
export interface Scene extends RawFault {
  readonly pool: ConstantPool | undefined;
  /** The pool entry that the instruction at fault names. */
  readonly operand?: number;
  readonly isField: boolean;
  readonly maxLocals: number;
  /** The name of a type word. */
  type(word: number): string;
  /** The name of the class that the fault is about, other than the unit. */
  other(): string;
  /** Whether the input or the class path has a file for that class. */
  hasOther(): boolean;
  /** Such as " (loaded from local 1)", for the operand at this depth; empty if that is not plain from the code. */
  origin(depth: number): string;
}

const REGION_NAMES = ["code", "certificate", "platform image", "swapped-out state"];
const STALE_FRAMES = "If a tool rewrote this class, have it recompute the StackMapTable";

function entryText({ pool, detail }: Scene): string {
  const text = pool?.text(detail);
  return text === undefined ? `pool entry ${detail}` : `${JSON.stringify(shorten(text))} (pool entry ${detail})`;
}

function bitsOf(set: number): number[] {
  return Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (set >> bit) & 1);
}

function flagNames({ member, isField }: Scene, flags: number): string {
  const shared: Partial<Record<number, string>> = {
    [Access.Super]: member ? "synchronized" : "super",
    [Access.Volatile]: isField ? "volatile" : "bridge",
  };
  return bitsOf(flags)
    .map((bit) => shared[1 << bit] ?? Access[1 << bit]?.toLowerCase() ?? `bit ${bit}`)
    .join(" and ");
}

function badFlags(scene: Scene): string {
  const problems = [
    ...(scene.expected ? [`${flagNames(scene, scene.expected)} must be set`] : []),
    ...(scene.found ? [`${flagNames(scene, scene.found)} may not be set`] : []),
  ];
  const flags = (scene.detail >>> 0).toString(16).padStart(4, "0");
  return `the access flags 0x${flags} are illegal here${problems.length > 0 ? ": " : ""}${problems.join("; ")}`;
}

const tagName = (tag: number) => Tag[tag] ?? `constant of kind ${tag}`;

function badPoolReference({ expected, found, detail }: Scene): string {
  const actual = found === Tag.Unusable ? "does not exist" : `is a ${tagName(found)}`;
  const wanted = bitsOf(expected).map(tagName);
  return `pool entry ${detail} ${actual}, where ${wanted.join(" or ") || "no entry of any kind"} is allowed`;
}

function frameMismatch(scene: Scene): string {
  const slot = scene.detail >>> 16;
  const place = slot < scene.maxLocals ? `local ${slot}` : `stack slot ${slot - scene.maxLocals}`;
  const wanted = `the frame at pc ${scene.detail & 0xffff} has ${scene.type(scene.expected)} in ${place}`;
  return `${wanted}, but ${scene.type(scene.found)} arrives. ${STALE_FRAMES}`;
}

function wrongType(scene: Scene): string {
  const { detail } = scene;
  const place =
    detail === 0 ? "on top of the stack" : `${detail} ${detail === 1 ? "slot" : "slots"} below the top of the stack`;
  return `expected ${scene.type(scene.expected)} ${place}, found ${scene.type(scene.found)}${scene.origin(detail)}`;
}

function badOpcode({ found }: Scene): string {
  if (found === Op.Jsr || found === Op.Ret) return `${mnemonic(found)} is not allowed from class version 51 on`;
  return found in Op ? `wide cannot modify ${mnemonic(found)}` : `${mnemonic(found)} is not an opcode`;
}

const SESSION_MESSAGES: Partial<Record<Fault, string | ((fault: RawFault) => string)>> = {
  [Fault.None]: "the checker stopped without a reason",
  [Fault.BadPage]: ({ detail }) =>
    `page ${(detail & OFFSET_MASK) >> PAGE_SHIFT} of the ${REGION_NAMES[detail >>> REGION_SHIFT] ?? "unknown region"} does not match its root`,
  [Fault.BadCertificate]: "the certificate is malformed, or was made for other code. Certify this input again",
  [Fault.BadHint]:
    "the certificate does not describe this code. Certify this input again, with the class path that it is checked with",
  [Fault.BadCodeRegion]: "the code region is malformed, or holds class path classes that this device does not allow",
  [Fault.BadPlatform]: "the platform image is malformed, or of a version that this checker does not read",
  [Fault.OutOfFuel]: "the checker ran out of fuel before it could decide. Raise --fuel",
  [Fault.OutOfRam]: ({ expected, found }) =>
    `this needs at least ${expected} bytes of RAM, and the checker has ${found}`,
};

/** For the faults that every checker shares. */
export function sessionMessage(fault: RawFault): string {
  const message = SESSION_MESSAGES[fault.code] ?? `the checker stopped with fault ${fault.code}`;
  return typeof message === "string" ? message : message(fault);
}

const MESSAGES: Partial<Record<Fault, string | ((scene: Scene) => string)>> = {
  ...PROOF_MESSAGES,
  [Fault.BadMagic]: "this is not a class file: it does not start with 0xCAFEBABE",
  [Fault.BadVersion]: ({ found, detail }) => `${found}.${detail} is not a class file version`,
  [Fault.UnsupportedVersion]: ({ expected, found }) =>
    found > expected
      ? `class version ${found} is past the newest that Pinhole knows, ${expected}`
      : "the class depends on preview features, which Pinhole does not check",
  [Fault.ClassTooLarge]: `the class is past the limit of ${(MAX_CLASS_LENGTH + 1) >> 20} MiB, or its pool past ${(MAX_POOL_END + 1) >> 20} MiB`,
  [Fault.Truncated]: "the class file is truncated: it ends in the middle of a structure",
  [Fault.TrailingBytes]: "there are bytes after the end of the class",
  [Fault.BadPoolTag]: ({ detail }) =>
    `pool entry ${detail} is of a kind that is unknown, too new for this class, or does not fit`,
  [Fault.BadUtf8]: "a string in the constant pool is not well-formed modified UTF-8",
  [Fault.BadPoolReference]: badPoolReference,
  [Fault.BadName]: (scene) => `${entryText(scene)} is not a legal name here`,
  [Fault.BadDescriptor]: (scene) => `${entryText(scene)} is not a legal descriptor here`,
  [Fault.BadFlags]: badFlags,
  [Fault.DuplicateMember]: "the class declares this member twice",
  [Fault.BadAttribute]: ({ expected }) =>
    `the ${spell(expected)} attribute has the wrong length or content, or is not allowed here`,
  [Fault.DuplicateAttribute]: ({ expected }) => `there is more than one ${spell(expected)} attribute`,
  [Fault.MissingAttribute]: ({ expected }) => `a ${spell(expected)} attribute is needed and absent`,

  [Fault.DuplicateClass]: (scene) => `the input has two different classes named ${scene.other()}. Remove one`,
  [Fault.ShadowsPlatform]: (scene) =>
    `${scene.other()} or its package belongs to the platform, and an input class never replaces that. To verify a JDK's own classes, use --platform none`,
  [Fault.MissingClass]: (scene) =>
    scene.hasOther()
      ? `class ${scene.other()} is needed, but cannot be loaded. Verify it to see why`
      : `class ${scene.other()} is needed and missing. Add it with --classpath`,
  [Fault.CyclicClass]: (scene) => `the supertypes form a cycle, through ${scene.other()}`,
  [Fault.BadSuperclass]: (scene) =>
    scene.found
      ? `${scene.other()} cannot be the superclass of this class`
      : "only java/lang/Object may have no superclass",
  [Fault.FinalSuperclass]: (scene) => `the superclass ${scene.other()} is final`,
  [Fault.BadInterface]: (scene) => `${scene.other()} is not an interface, or is listed twice`,
  [Fault.InaccessibleSupertype]: (scene) =>
    `the supertype ${scene.other()} is neither public nor in this run-time package`,
  [Fault.SealedSupertype]: (scene) => `the supertype ${scene.other()} is sealed and does not permit this class`,
  [Fault.FinalOverride]: (scene) => `this overrides a final method of ${scene.other()}`,

  [Fault.BadCodeLength]: ({ pc, found }) =>
    pc < 0
      ? `the code has ${found >>> 0} bytes; it must have 1 to 65535`
      : "the code ends in the middle of this instruction",
  [Fault.BadOpcode]: badOpcode,
  [Fault.BadOperand]: "this instruction's operands are not allowed (JVMS 4.9.1)",
  [Fault.BadLocal]: ({ pc, expected, detail }) =>
    `${pc < 0 ? "the arguments need" : "this uses"} local ${detail}, but max_locals is ${expected}`,
  [Fault.BadBranch]: ({ detail }) => `the branch goes to pc ${detail}, which is not the start of an instruction`,
  [Fault.BadHandler]: ({ detail }) =>
    `an exception handler has an empty range or is not at an instruction, at pc ${detail}`,
  [Fault.BadDebugTable]:
    "a line number or local variable table does not fit the code. Strip the tables, or recompute them",
  [Fault.BadFrame]: ({ pc, detail }) => {
    if (detail < 0) return `the frame here is larger than max_locals or max_stack. ${STALE_FRAMES}`;
    if (detail === pc) return `there is a frame at pc ${pc}, which is not the start of an instruction. ${STALE_FRAMES}`;
    return `the frame here has uninitialized(${detail}), but there is no \`new\` at pc ${detail}. ${STALE_FRAMES}`;
  },
  [Fault.MalformedStackMap]: `the StackMapTable cannot be decoded. ${STALE_FRAMES}`,
  [Fault.FrameLimit]:
    "the frames of this class are past the producer's limit on their number, size or the work to infer them",
  [Fault.RecursiveSubroutine]: "a subroutine calls itself (JVMS 4.9.2)",

  [Fault.WrongType]: wrongType,
  [Fault.WrongLocal]: (scene) =>
    `expected ${scene.type(scene.expected)} in local ${scene.detail}, found ${scene.type(scene.found)}`,
  [Fault.StackOverflow]: ({ expected }) => `the stack grows past max_stack, which is ${expected}`,
  [Fault.StackUnderflow]: "the stack holds fewer values than this instruction takes",
  [Fault.MissingFrame]: ({ detail }) => `pc ${detail} needs a frame and has none. ${STALE_FRAMES}`,
  [Fault.FrameMismatch]: frameMismatch,
  [Fault.FrameDepth]: ({ expected, found, detail }) =>
    `the stack has depth ${expected} in the frame at pc ${detail}, but arrives with depth ${found}`,
  [Fault.FallsOffEnd]: "execution runs past the end of the code",
  [Fault.UninitializedThis]: ({ detail }) =>
    detail < 0
      ? "the constructor returns without having called super(...) or this(...)"
      : `the frame at pc ${detail} takes \`this\` as initialised before super(...) or this(...) has returned`,
  [Fault.WrongConstructor]: (scene) =>
    `a constructor of ${scene.type(scene.found)} cannot initialise a ${scene.type(scene.expected)}`,
  [Fault.BadInvokespecial]: (scene) =>
    `${scene.type(scene.found)} is not this class, a superclass or a direct superinterface`,
  [Fault.ProtectedAccess]: (scene) =>
    `the member is protected in another package, so the object must be a ${scene.type(scene.expected)}; found ${scene.type(scene.found)}`,
  [Fault.WrongReturn]: (scene) =>
    `the method returns ${scene.type(scene.expected)}, but this instruction returns ${scene.type(scene.found)}`,
  [Fault.BadCatchType]: (scene) => `a handler catches ${scene.type(scene.found)}, which is not a Throwable`,
};

export function messageFor(scene: Scene): string {
  const message = MESSAGES[scene.code] ?? sessionMessage(scene);
  return typeof message === "string" ? message : message(scene);
}

/** `WrongType` is `wrong-type`. */
export function faultName(code: Fault): string {
  return (Fault[code] ?? "").replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase();
}

const UNDECIDED: ReadonlySet<Fault> = new Set([
  Fault.OutOfFuel,
  Fault.OutOfRam,
  Fault.UnsupportedVersion,
  Fault.ClassTooLarge,
  Fault.ShadowsPlatform,
  Fault.MissingClass,
  Fault.FrameLimit,
  Fault.UnsupportedCap,
  Fault.MissingPackage,
  Fault.PackageVersion,
]);

export function verdictFor(code: Fault): "rejected" | "undecided" {
  return UNDECIDED.has(code) ? "undecided" : "rejected";
}
