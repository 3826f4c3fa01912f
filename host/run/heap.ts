// Makes objects, and pays for each before it is made.
import { arrayBytes, objectBytes } from "../policy/costs.js";
import type { CostTable } from "../policy/policy.js";
import { requireWithin } from "./ceilings.js";
import { type JavaClass, STRING } from "./classes.js";
import type { Loader } from "./loader.js";
import { type Failure, JavaObject, Raise, type Reference, type Value, zeroOf } from "./values.js";

const ARRAYS = {
  Z: Int8Array,
  B: Int8Array,
  C: Uint16Array,
  S: Int16Array,
  I: Int32Array,
  J: BigInt64Array,
  F: Float32Array,
  D: Float64Array,
};
/** Generous estimates of the host's bytes. That for a reference also keeps a JavaScript array below 2^25 elements. */
const HOST_BYTES = { object: 112, typedArray: 176, field: 16, reference: 32, character: 2 };
const NO_FIELDS: Value[] = [];

export class Heap {
  /** Set while what is allocated is not the run's to pay for, or is covered by a stated cost. */
  free = false;
  private hostBytes = 0;
  private readonly interned = new Map<string, JavaObject>();
  private readonly preallocated = new Map<JavaClass, JavaObject>();

  constructor(
    private readonly loader: Loader,
    private readonly cost: CostTable,
    private readonly charge: (bytes: number) => void,
  ) {}

  /** Runs `make` without charging for what it allocates. */
  gratis<T>(make: () => T): T {
    const { free } = this;
    this.free = true;
    try {
      return make();
    } finally {
      this.free = free;
    }
  }

  pay(bytes: number, hostBytes: number): void {
    if (!this.free) this.charge(bytes);
    this.hostBytes += hostBytes;
    requireWithin("bytes of host memory", this.hostBytes);
  }

  /** Pays for room for characters, which the caller makes. */
  payForText(length: number): void {
    this.pay(arrayBytes(this.cost, "C", length), HOST_BYTES.object + HOST_BYTES.character * length);
    requireWithin("characters in a string", length);
  }

  /** An object that no constructor has run on. */
  blank(type: JavaClass): JavaObject {
    // The detour through null makes V8 store every object's fields in the same way.
    type.blank ??= { fields: [null, ...type.layout.map(zeroOf)].slice(1), bytes: objectBytes(this.cost, type.layout) };
    const { fields, bytes } = type.blank;
    this.pay(bytes, HOST_BYTES.object + HOST_BYTES.field * fields.length);
    return new JavaObject(type, fields.length > 0 ? fields.slice() : NO_FIELDS, undefined, false);
  }

  object(type: JavaClass, data?: unknown): JavaObject {
    const object = this.blank(type);
    object.data = data;
    object.ready = true;
    return object;
  }

  array(type: JavaClass, length: number): JavaObject {
    return this.arrays(type, [length]);
  }

  /** JVMS 6.5 `multianewarray`. All of it is paid for before any of it is made. */
  arrays(type: JavaClass, lengths: readonly number[]): JavaObject {
    for (const length of lengths) if (length < 0) throw new Raise("NegativeArraySizeException", String(length));
    let [bytes, hostBytes, count] = [0, 0, 1];
    let level: JavaClass | undefined = type;
    for (const length of lengths) {
      const element = level?.component ? "L" : (String.fromCharCode(level?.elementKind ?? 0) as keyof typeof ARRAYS);
      const payload =
        element === "L"
          ? HOST_BYTES.reference * length
          : HOST_BYTES.typedArray + ARRAYS[element].BYTES_PER_ELEMENT * length;
      bytes += count * arrayBytes(this.cost, element, length);
      hostBytes += count * (HOST_BYTES.object + payload);
      count = Math.min(count * length, Number.MAX_SAFE_INTEGER);
      level = level?.component;
    }
    this.pay(bytes, hostBytes);
    return this.build(type, lengths, 0);
  }

  private build(type: JavaClass, lengths: readonly number[], level: number): JavaObject {
    const length = lengths[level] as number;
    const { component } = type;
    if (!component) {
      const data = new ARRAYS[type.name.charAt(1) as keyof typeof ARRAYS](length);
      return new JavaObject(type, NO_FIELDS, data, true, length);
    }
    const elements = new Array<Value>(length).fill(null);
    if (level + 1 < lengths.length)
      for (let at = 0; at < length; at++) elements[at] = this.build(component, lengths, level + 1);
    return new JavaObject(type, elements, undefined, true, length);
  }

  string(text: string): JavaObject {
    this.payForText(text.length);
    return new JavaObject(this.loader.core(STRING), NO_FIELDS, text, true);
  }

  /** The one String with this text. A new one is `candidate`, or else free, as a constant is. */
  intern(text: string, candidate?: JavaObject): JavaObject {
    const string = this.interned.get(text) ?? candidate ?? this.gratis(() => this.string(text));
    this.interned.set(text, string);
    return string;
  }

  mirror(type: JavaClass): JavaObject {
    type.mirror ??= this.gratis(() => this.object(this.loader.core("java/lang/Class"), type));
    return type.mirror;
  }

  /** One of the VM's own exceptions. A preallocated one is used again, with the newest message. */
  exception({ className, message, cause }: Raise): JavaObject {
    this.charge(this.cost.exception);
    const type = this.loader.core(className);
    const known = this.preallocated.get(type);
    const exception = known ?? this.gratis(() => this.object(type));
    if (this.cost.preallocatedExceptions) this.preallocated.set(type, exception);
    const text = message === undefined ? null : new JavaObject(this.loader.core(STRING), NO_FIELDS, message, true);
    exception.data = { message: text, cause, isUncounted: true } satisfies Failure;
    return exception;
  }

  /** Gives the applet a message. One of the VM's may quote a long argument, which the host copies when it is read. */
  messageOf(failure: Failure): Reference {
    const { message, isUncounted } = failure;
    failure.isUncounted = false;
    if (message && isUncounted) this.gratis(() => this.payForText((message.data as string).length));
    return message;
  }
}
