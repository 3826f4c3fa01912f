// Turns the numbers of the CAP checker's faults into sentences.
import {
  Component,
  EXTERNAL,
  MAX_CELLS,
  MAX_IMPORTS,
  MAX_LENGTH,
  POOL_ENTRY_SIZE,
  PoolTag,
  Unsupported,
} from "../../assembly/format/cap.js";
import { MAX_TABLES_SIZE, OBJECT } from "../../assembly/format/cap-hints.js";
import { Fault } from "../../assembly/format/faults.js";
import type { RawFault } from "../check/instance.js";
import { sessionMessage } from "../report/messages.js";
import { contentOf, type PackageId, readHeader } from "./cap-file.js";
import { Mismatch } from "./descriptor.js";
import { MAX_VARIANTS } from "./infer.js";
import { codeStart } from "./instructions.js";
import { ownType } from "./linked.js";
import type { CapNames } from "./names.js";

type Message = string | ((fault: RawFault, names: CapNames) => string);

/** The AIDs that the Java Card API gives its core packages, to name one whose export file is missing. */
const API_PACKAGES: Partial<Record<string, string>> = {
  A0000000620001: "java/lang",
  A0000000620101: "javacard/framework",
  A0000000620102: "javacard/security",
  A0000000620201: "javacardx/crypto",
};

const UNSUPPORTED: Record<Unsupported, string> = {
  [Unsupported.Version]: "this version of the CAP format; it reads 2.1 to 2.3",
  [Unsupported.Extended]: "the extended CAP format. Convert the package to the compact format",
  [Unsupported.Remote]: "remote classes and interfaces (Java Card RMI)",
  [Unsupported.Imports]: `a package with more than ${MAX_IMPORTS} imports`,
  [Unsupported.RootClass]: "a package that defines a class with no superclass",
  [Unsupported.TokenMapping]:
    "a class that maps its method tokens to others, as one does whose superclass has gained methods. Use the export files that the package was converted with",
  [Unsupported.Hints]: `a package whose field types and signatures take more than ${MAX_TABLES_SIZE} bytes`,
};

const MISMATCHES: Partial<Record<number, string>> = {
  [Mismatch.Unreadable]: "is missing or malformed, and it alone gives the package's types",
  [Mismatch.Size]: "has another tag or size than it, or the Directory, says",
  [Mismatch.Classes]: "does not describe the classes of the Class component",
  [Mismatch.Methods]: "gives a method other code or handlers than it has in the Method component",
};

export function versionOf({ major, minor }: PackageId): string {
  return `${major}.${minor}`;
}

function badImport({ detail }: RawFault, { linked }: CapNames): string {
  const needed = linked.imports[detail] ?? { aid: "?", major: 0, minor: 0 };
  const found = linked.packageFor(needed.aid);
  const name = found?.name ?? API_PACKAGES[needed.aid] ?? "a package";
  const wanted = `it imports ${name} (AID ${needed.aid}) version ${versionOf(needed)}`;
  return found
    ? `${wanted}, and the export files have version ${versionOf(found)}. The major versions must be equal, and the minor one no lower`
    : `${wanted}, and no export file for it was found. Point --exports at a folder that has one`;
}

const componentName = (tag: number) => Component[tag] ?? `unknown (tag ${tag})`;

function badComponent({ expected, detail }: RawFault, { linked }: CapNames): string {
  const name = `the ${componentName(expected)} component`;
  if (expected === Component.StaticResources && !linked.cap.components.has(expected)) {
    return "bytes follow the last component, or the Header's flags leave a component out";
  }
  if (detail >= 0) return `${name} is malformed near offset ${detail}`;
  return `${name} is missing or cut short, or the one before it has a wrong size or is not in the Header's flags`;
}

function badLink({ expected, found, detail }: RawFault, names: CapNames): string {
  if (expected === Component.ConstantPool) {
    const index = (detail - 2) / POOL_ENTRY_SIZE;
    return `pool entry ${index} (${names.poolEntry(index)}) leads to no class, field or start of a method`;
  }
  const reference = found >> 8;
  if ((reference & EXTERNAL) === 0) return `no class starts at offset ${reference} of the Class component`;
  const aid = names.linked.imports[(reference ^ EXTERNAL) >> 8]?.aid;
  const from = names.linked.packageFor(aid)?.name ?? `import ${(reference ^ EXTERNAL) >> 8}, which does not exist,`;
  return `${from} exports no class with token ${reference & 0xff}`;
}

/** The class whose entry in the Class component the checker had reached. */
function classAt({ detail }: RawFault, names: CapNames): string {
  const described = names.linked.descriptor?.classes.findLast(({ offset }) => offset <= detail);
  return names.type(ownType(described?.offset ?? detail));
}

/** For a fault in reading an entry, after which the checker may stand at the start of the next. */
function classBefore(fault: RawFault, names: CapNames): string {
  return classAt({ ...fault, detail: fault.detail - 1 }, names);
}

function frameMismatch({ expected, found, detail, member }: RawFault, names: CapNames): string {
  const header = contentOf(names.linked.cap, Component.Method).subarray(member);
  const [, second = 0, third = 0, fourth = 0] = header;
  const locals = codeStart(header, 0) === 2 ? (second >> 4) + (second & 15) : third + fourth;
  const slot = detail >>> 16;
  const place = slot < locals ? `local ${slot}` : `stack slot ${slot - locals}`;
  return `the frame at pc ${detail & 0xffff} has ${names.type(expected)} in ${place}, but ${names.type(found)} arrives`;
}

function badLocation({ expected, found }: RawFault): string {
  return expected >= 0 && (found < 0 || found > expected)
    ? `the RefLocation component does not list the pool index at offset ${expected} of the Method component`
    : `the RefLocation component lists offset ${found} of the Method component, where no further pool index stands`;
}

const MESSAGES: Partial<Record<Fault, Message>> = {
  [Fault.BadHint]: "the certificate does not describe this package. Certify it again",
  [Fault.BadCodeRegion]: "the code region is malformed",
  [Fault.BadPoolReference]: ({ expected, found, detail }) =>
    `pool entry ${detail} ${found in PoolTag ? `is a ${PoolTag[found]}` : "does not exist"}, where a ${PoolTag[expected] ?? `constant of kind ${expected}`} is needed`,
  [Fault.CyclicClass]: (fault, names) =>
    `${classBefore(fault, names)} does not come after its supertype ${names.type(fault.found)}`,
  [Fault.BadSuperclass]: (fault, names) =>
    `${classBefore(fault, names)} extends the interface ${names.type(fault.found)}`,
  [Fault.BadInterface]: (fault, names) =>
    `${classBefore(fault, names)} lists the class ${names.type(fault.found)} as an interface`,
  [Fault.FinalSuperclass]: (fault, names) =>
    `${classAt(fault, names)} extends the final class ${names.type(fault.found)}`,
  [Fault.FinalOverride]: (fault, names) =>
    `${classAt(fault, names)} overrides the final method with token ${fault.found}`,
  [Fault.BadCodeLength]: "the instruction runs past the end of the method",
  [Fault.BadOpcode]: ({ detail }) => `0x${detail.toString(16)} is not an opcode`,
  [Fault.BadOperand]: "the instruction cannot have these operands here",
  [Fault.BadLocal]: ({ expected, detail }) => `local ${detail} is past the method's ${expected} arguments and locals`,
  [Fault.BadBranch]: ({ detail }) =>
    `a jump or handler leads to pc ${detail}, which is outside this method or inside an instruction`,
  [Fault.BadHandler]: ({ member, detail }) =>
    member
      ? `a handler's range or target, at pc ${detail}, is empty, leaves the method or lies inside an instruction`
      : `the handler at offset ${detail} of the Method component is out of order, leads to no method or has a wrong stop bit`,
  [Fault.BadFrame]: "a frame in the certificate has more locals than the method, or a type that does not exist",
  [Fault.FrameLimit]: ({ detail }, names) =>
    `${names.qualifiedMethod(detail)} needs more than ${MAX_VARIANTS} frames at one pc, or more fuel to infer them`,
  [Fault.WrongType]: ({ expected, found, detail }, names) =>
    `expected ${names.type(expected)} ${detail === 0 ? "on top of the stack" : `at depth ${detail} of the stack`}, found ${names.type(found)}`,
  [Fault.WrongLocal]: ({ expected, found, detail }, names) =>
    `expected ${names.type(expected)} in local ${detail}, found ${names.type(found)}`,
  [Fault.StackOverflow]: ({ expected }) => `the stack grows past the method's max_stack of ${expected}`,
  [Fault.StackUnderflow]: "the instruction needs more operands than the stack holds",
  [Fault.MissingFrame]: ({ detail }) => `the certificate has no frame for pc ${detail}`,
  [Fault.FrameMismatch]: frameMismatch,
  [Fault.FrameDepth]: ({ expected, found, detail }) =>
    `the stack holds ${found} words here, and ${expected} at pc ${detail}, to which this leads`,
  [Fault.FallsOffEnd]: "execution runs past the end of the method",
  [Fault.UninitializedThis]: "the constructor can return before it has called another constructor on `this`",
  [Fault.WrongConstructor]: ({ expected, found }, names) =>
    `a constructor of ${names.type(found)} is called on a ${names.type(expected)}`,
  [Fault.BadInvokespecial]: ({ expected, found }, names) =>
    `the call is for the superclass of ${names.type(found)}, but is made in ${names.type(expected)}`,
  [Fault.ProtectedAccess]: ({ expected }, names) =>
    `the member is protected in ${names.type(expected)}, so only a subclass may use it, on objects of its own`,
  [Fault.WrongReturn]: ({ expected, found }, names) =>
    `the method returns ${names.type(expected)}, but this instruction returns ${names.type(found)}`,
  [Fault.BadCatchType]: ({ found }, names) => `a handler catches ${names.type(found)}, which is not a Throwable`,

  [Fault.BadComponent]: badComponent,
  [Fault.UnsupportedCap]: ({ detail }, { linked }) =>
    `the CAP format is ${readHeader(linked.cap)?.format ?? "unknown"}, and Pinhole does not check ${UNSUPPORTED[detail as Unsupported] ?? "this package"}`,
  [Fault.BadDirectory]: ({ expected, found, detail }) =>
    `the Directory gives ${detail} as a size or count of the ${componentName(expected)} component, which has ${found}`,
  [Fault.MissingPackage]: badImport,
  [Fault.PackageVersion]: badImport,
  [Fault.BadLink]: badLink,
  [Fault.BadClassInfo]: ({ detail }) =>
    `the class at offset ${detail} of the Class component has wrong flags, an instance size or reference tokens that do not fit its fields, or more than ${MAX_CELLS} fields with the inherited ones`,
  [Fault.BadMethodTable]: (fault, names) =>
    fault.found < 0
      ? `a method table of ${classAt(fault, names)} does not cover the tokens that it inherits. If its superclass has gained methods since the package was converted, a card would look for them past the end of the table. Convert the package again, or use the export files of the card that it is for`
      : `the entry for token ${fault.found} in the method table of ${classAt(fault, names)} is not the start of an instance method of that class`,
  [Fault.BadInterfaceTable]: (fault, names) =>
    `${classAt(fault, names)} does not list ${names.type(fault.found)} with a method for each of its tokens`,
  [Fault.BadOverride]: (fault, names) =>
    `the method with token ${fault.found} of ${classAt(fault, names)} has another signature than one that it overrides or implements`,
  [Fault.BadMethodHeader]: ({ member, expected, found, detail }) => {
    if (member === 0) return `no method that fits the Descriptor starts at offset ${detail} of the Method component`;
    return expected === found
      ? `the method's flags are wrong or do not fit the length of its code, or it has more than ${MAX_CELLS} variables or ${MAX_LENGTH} bytes`
      : `the header gives ${found} words of arguments, and the signature ${expected}`;
  },
  [Fault.BadStaticImage]: ({ found }) =>
    found < 0
      ? "the sizes in the StaticField component do not add up, or a package without applets has initial arrays"
      : `the static field at offset ${found} does not fit its segment of the image, its neighbours or its initial value`,
  [Fault.BadApplet]:
    "an applet lacks an AID of its own with the package's RID, or a static install(byte[], short, byte)",
  [Fault.BadExport]: ({ detail }) =>
    `the entry before offset ${detail} of the Export component is not something that this package can export`,
  [Fault.BadReferenceLocation]: badLocation,
  [Fault.WrongFieldType]: ({ expected, found }, names) =>
    `the instruction is for a ${expected === OBJECT ? "reference" : names.type(expected)} field, and this one is a ${names.type(found)}`,
  [Fault.AbstractUse]: ({ member, found }, names) => {
    if (member === 0) return `${names.type(found)} has an abstract method, and is not abstract`;
    return found
      ? `${names.type(found)} is abstract or an interface, so it has no instances`
      : "the method that is called is abstract";
  },
  [Fault.DescriptorMismatch]: ({ detail }, names) => {
    const index = detail - Mismatch.FirstPoolEntry;
    const lie =
      MISMATCHES[detail] ??
      `gives pool entry ${index} (${names.poolEntry(index)}) another type than its definition has`;
    return `the Descriptor component ${lie}`;
  },
  [Fault.ExportFileMismatch]: ({ expected, found, detail }, names) => {
    const member = found < 0 ? "" : `.${names.memberName(expected, found, detail) ?? `token${detail}`}`;
    return `${names.type(expected)}${member} is not as the package's own export file says. Use the export file that was made with this CAP file`;
  },
  [Fault.UndeclaredInt]:
    "the package uses int, or a form of dup_x or swap_x that comes with it, and the Header does not have the flag ACC_INT",
  [Fault.FinalField]: "the field is final, and belongs to another package",
  [Fault.WrongInvoke]: "invokestatic is for static methods, and invokespecial for constructors and instance methods",
};

export function capMessageFor(fault: RawFault, names: CapNames): string {
  const message = MESSAGES[fault.code] ?? sessionMessage(fault);
  return typeof message === "string" ? message : message(fault, names);
}
