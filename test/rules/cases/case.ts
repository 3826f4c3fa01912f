export interface RuleCase {
  readonly name: string;
  /** Assembly for the classes that are judged; the syntax is in test/support/assembler/index.ts. */
  readonly source: string;
  /** "accepted", or the one fault code that the classes give. */
  readonly expected: string;
  /** Assembly for classes on the class path, which are not judged. */
  readonly library?: string;
  /** Damage that assembly cannot express, done to the first class. */
  readonly edit?: (bytes: Uint8Array) => Uint8Array;
  /** Why HotSpot 17 links what Pinhole does not accept, or the other way round. */
  readonly hotspotDiffers?: string;
  /** Past 128 slots or a stated limit: slow to check. */
  readonly large?: boolean;
}

type Extras = Omit<RuleCase, "name" | "source" | "expected">;

export function accepted(name: string, source: string, extras: Extras = {}): RuleCase {
  return { name, source, expected: "accepted", ...extras };
}

export function fault(code: string, name: string, source: string, extras: Extras = {}): RuleCase {
  return { name, source, expected: code, ...extras };
}

/** The class T with these declarations. */
export const inClass = (declarations: string) => `.class public super T\n${declarations}`;

/** The class T with one static method. */
export const inMethod = (descriptor: string, code: string) => inClass(`.method static m${descriptor}\n${code}`);

/** The class T with one instance method. */
export const inInstanceMethod = (descriptor: string, code: string) => inClass(`.method m${descriptor}\n${code}`);

/** Gives every class of the source this version. */
export function atVersion(major: number, source: string): string {
  return source.replace(/\.(class|interface) [^|\n]*/g, `$& | .version ${major}`);
}

export const OBJECT = "Ljava/lang/Object;";
export const STRING = "Ljava/lang/String;";
export const OBJECT_INIT = "invokespecial java/lang/Object.<init>()V";
