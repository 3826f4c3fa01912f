// The interpreter's values, and the ways in which an instruction can fail.
import type { UnitReport } from "../report/report.js";
import type { JavaClass } from "./classes.js";

/** What a slot holds. A long or a double has its value in the first of its two slots; the second is `High`. */
export enum Slot {
  None = 0,
  Int = 1,
  Float = 2,
  Long = 3,
  Double = 4,
  High = 5,
  Reference = 6,
  /** Differs from `Reference` in the lowest bit alone, so that one mask lets `astore` take either. */
  ReturnAddress = 7,
}

const SLOTS: Readonly<Record<string, Slot>> = {
  V: Slot.None,
  F: Slot.Float,
  J: Slot.Long,
  D: Slot.Double,
  L: Slot.Reference,
  "[": Slot.Reference,
};

export function slotOf(descriptor: string): Slot {
  return SLOTS[descriptor.charAt(0)] ?? Slot.Int;
}

export function widthOf(slot: Slot): number {
  return slot === Slot.Long || slot === Slot.Double ? 2 : slot === Slot.None ? 0 : 1;
}

export type Reference = JavaObject | null;
/** A long is a bigint. The other primitives are numbers. */
export type Value = number | bigint | Reference;
export type Primitives =
  Int8Array | Uint16Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

export function zeroOf(descriptor: string): Value {
  return descriptor === "J" ? 0n : slotOf(descriptor) === Slot.Reference ? null : 0;
}

/** JVMS 6.5 `putfield` and `ireturn`: an int is cut to the declared type. */
export function narrow(descriptor: string, value: number): number {
  switch (descriptor) {
    case "Z":
      return value & 1;
    case "B":
      return (value << 24) >> 24;
    case "C":
      return value & 0xffff;
    case "S":
      return (value << 16) >> 16;
    default:
      return value;
  }
}

/** Objects and arrays have one shape, which keeps the interpreter's property reads monomorphic. */
export class JavaObject {
  constructor(
    readonly type: JavaClass,
    /** An object's fields, or the elements of an array of references. */
    readonly fields: Value[],
    /** The elements of an array of primitives, or a library class's own state. */
    public data: unknown,
    /** False from `new` until the first platform constructor has run. */
    public ready: boolean,
    /** Of an array. */
    readonly length = 0,
  ) {}
}

export function elementsOf(array: JavaObject): Primitives | Value[] {
  return (array.data as Primitives | undefined) ?? array.fields;
}

/** The state of a Throwable. */
export interface Failure {
  message: Reference;
  /** The VM made the message, and the host memory for it is not yet counted. */
  isUncounted?: boolean;
  /** Undefined until it is set, which it can be once. */
  cause?: Reference;
  /** The newest link of a list. */
  suppressed?: JavaObject;
}

/** An exception that the VM or the library raises. It is no Error, as a host stack trace would only cost time. */
export class Raise {
  readonly className: string;

  /** A name without a package is in java.lang. */
  constructor(
    name: string,
    readonly message?: string,
    readonly cause?: JavaObject,
  ) {
    this.className = name.includes("/") ? name : `java/lang/${name}`;
  }
}

/** An exception object on its way through host code. */
export class Thrown {
  constructor(readonly exception: JavaObject) {}
}

export function nonNull(reference: Reference): JavaObject {
  if (reference === null) throw new Raise("NullPointerException");
  return reference;
}

/** An invokedynamic whose bootstrap arguments make no sense. */
export function badSite(reason: string): Raise {
  return new Raise("BootstrapMethodError", reason);
}

/** `System.exit`. */
export class Exit {
  constructor(readonly status: number) {}
}

/** Something that verification rules out has happened, so the checker or the interpreter has a bug. */
export class TypeFault extends Error {
  override readonly name = "TypeFault";
}

/** The code needs a class, a library method or a feature that is not there. */
export class Lack extends Error {
  constructor(
    readonly what: string,
    readonly missingClass?: string,
  ) {
    super(
      missingClass
        ? `${what} is in neither the input, the class path nor the platform`
        : `the interpreter lacks ${what}`,
    );
  }
}

/** A class path class that may not be loaded. */
export class Refusal extends Error {
  constructor(readonly unit: UnitReport) {
    super(`${unit.name} is not accepted`);
  }
}
