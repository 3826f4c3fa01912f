import { ClassFile } from "../../host/classfile/class-file.js";
import { decodeAll, isJsr } from "../../host/classfile/instructions.js";
import type { Disagreement } from "./compare.js";

export interface KnownDifference {
  readonly title: string;
  readonly result: "false acceptance" | "false rejection";
  /** As `run.ts` prints it: HotSpot's normalised message for an acceptance, our fault code for a rejection. */
  readonly kind: RegExp;
  /** The first and last class version that it can occur in. */
  readonly versions: readonly [number, number];
  /** Keeps a broad kind from hiding a new difference. */
  readonly only?: (disagreement: Disagreement) => boolean;
  /** Why the difference is safe. */
  readonly reason: string;
}

const saying = (pattern: RegExp) => (disagreement: Disagreement) => pattern.test(disagreement.message);

function hasSubroutine({ trial }: Disagreement): boolean {
  const file = new ClassFile(trial.bytes);
  const codes = file.methods.flatMap((method) => file.code(method) ?? []);
  return codes.some((code) => decodeAll(file, code).some(({ op }) => isJsr(op)));
}

function hasNameWithOuterSlash({ trial, message }: Disagreement): boolean {
  const index = Number(/pool entry (\d+)/.exec(message)?.[1]);
  return /^\/|\/$|L\/|\/;/.test(new ClassFile(trial.bytes).pool.text(index) ?? "");
}

const SUBROUTINE_REFUSALS = [
  "Inconsistent stack height",
  "Mismatched stack types",
  "Illegal return from subroutine",
  "Constructor must call super",
  // At version 50, HotSpot reports its first verifier's objection to the jsr when its second refuses too.
  "Bad instruction: (a8|c9)",
];

/** The ways in which Pinhole may differ from HotSpot on classes older than version 51. */
export const KNOWN_DIFFERENCES: readonly KnownDifference[] = [
  {
    title: "names that are not Java identifiers",
    result: "false acceptance",
    kind: /^ClassFormatError: (Illegal (class|field|method) name|(Field|Method) _ has illegal signature)/,
    versions: [45, 48],
    reason: "Pinhole applies the wider rule of version 49 and later. Types do not depend on how a name is spelled.",
  },
  {
    title: "subroutines whose callers do not merge",
    result: "false acceptance",
    kind: new RegExp(`^VerifyError: (${SUBROUTINE_REFUSALS.join("|")})`),
    versions: [45, 50],
    only: hasSubroutine,
    reason:
      "HotSpot merges the states of all callers and refuses if they clash. Pinhole checks the code once for each " +
      "set of return addresses, so every path is still checked with the types that it really has.",
  },
  {
    title: "subroutines that HotSpot cannot make garbage collection maps for",
    result: "false acceptance",
    kind: /^LinkageError: Illegal class file encountered/,
    versions: [45, 50],
    only: hasSubroutine,
    reason:
      "HotSpot's verifier passes these too. A later pass also follows the code after a jsr that never returns, " +
      "which no run reaches.",
  },
  {
    title: "a missing class that safety does not depend on",
    result: "false acceptance",
    kind: /^NoClassDefFoundError: missing class$/,
    versions: [45, 50],
    reason:
      "HotSpot's old verifier loads more classes than typing needs, and at version 50 it stops at a frame that " +
      "names a missing one. Pinhole infers frames, and asks for every class that those frames rely on.",
  },
  {
    title: "overlong UTF-8",
    result: "false rejection",
    kind: /^bad-utf8$/,
    versions: [45, 47],
    reason: "JVMS 4.4.7 allows one encoding of each character. With two, one name could pass for two classes.",
  },
  {
    title: "a class name that starts or ends with a slash",
    result: "false rejection",
    kind: /^bad-(name|descriptor)$/,
    versions: [45, 48],
    only: hasNameWithOuterSlash,
    reason: "JVMS 4.2.1 allows no empty part in a name. HotSpot checks that only from version 49.",
  },
  {
    title: "an InnerClasses attribute of the wrong length",
    result: "false rejection",
    kind: /^bad-attribute$/,
    versions: [45, 48],
    only: saying(/the InnerClasses attribute/),
    reason: "JVMS 4.8 requires the proper length. HotSpot checks it only from version 49.",
  },
  {
    title: "illegal flags on an interface method",
    result: "false rejection",
    kind: /^bad-flags$/,
    versions: [45, 48],
    only: saying(/"method":.*(private|protected) may not be set/),
    reason: "JVMS 4.6 allows one of public, protected and private. HotSpot lets old interface methods have more.",
  },
  {
    title: "an array of primitives used as an interface",
    result: "false rejection",
    kind: /^wrong-type$/,
    versions: [45, 50],
    only: saying(/, found (boolean|byte|char|short|int|long|float|double)\[\]/),
    reason:
      "JVMS 4.10.1.2 lets an array be only Cloneable or Serializable. HotSpot's old verifier allows any interface.",
  },
  {
    title: "`this` stored before it is initialised",
    result: "false rejection",
    kind: /^wrong-type$/,
    versions: [45, 50],
    only: saying(/on top of the stack, found uninitializedThis.*"putfield [^"]*"\}\]/),
    reason: "JVMS 4.10.1.9 requires an initialised value for putfield. HotSpot's old verifier lets `this` through.",
  },
  {
    title: "a StackMapTable that cannot be decoded",
    result: "false rejection",
    kind: /^malformed-stack-map$/,
    versions: [50, 50],
    reason:
      "JVMS 4.10 permits a fallback to inference and does not require one. HotSpot takes it if it meets another " +
      "error before the damage. Pinhole never does for a table that it cannot decode.",
  },
];

export function knownDifference(disagreement: Disagreement): KnownDifference | undefined {
  const { version } = disagreement.trial;
  return KNOWN_DIFFERENCES.find(
    ({ result, kind, versions: [first, last], only }) =>
      result === disagreement.result &&
      kind.test(disagreement.kind) &&
      version >= first &&
      version <= last &&
      (only?.(disagreement) ?? true),
  );
}

export function isKnownDifference(disagreement: Disagreement): boolean {
  return knownDifference(disagreement) !== undefined;
}
