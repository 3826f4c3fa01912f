// The state of one run that the interpreter and its library share.

import { Access } from "../../assembly/format/classfile.js";
import { memberId } from "../classfile/descriptors.js";
import type { Meter } from "../meter/meter.js";
import type { CostTable } from "../policy/policy.js";
import { requireWithin } from "./ceilings.js";
import { type Method, OBJECT, STRING, type Task, THROWABLE } from "./classes.js";
import { Heap } from "./heap.js";
import { javaLibrary } from "./library/index.js";
import { type ClassSource, Loader } from "./loader.js";
import { select } from "./select.js";
import { type JavaObject, Raise, type Reference, type Value } from "./values.js";

export type Stream = "out" | "err";

/** The methods through which the library calls an applet's code. */
const CALLBACKS = {
  toString: [OBJECT, "()Ljava/lang/String;"],
  hashCode: [OBJECT, "()I"],
  equals: [OBJECT, "(Ljava/lang/Object;)Z"],
  getMessage: [THROWABLE, "()Ljava/lang/String;"],
  getLocalizedMessage: [THROWABLE, "()Ljava/lang/String;"],
} as const;
export type Callback = keyof typeof CALLBACKS;

/** The host's own search is faster than a loop of the library. */
const COMPARISONS_IN_A_STEP = 8;

export class Machine {
  readonly loader: Loader;
  readonly heap: Heap;
  /** How often the thread has entered each monitor. */
  readonly monitors = new WeakMap<JavaObject, number>();
  /** The boxes that `valueOf` must share, by type and value. */
  readonly boxes = new Map<string, JavaObject>();
  private readonly hashes = new WeakMap<JavaObject, number>();
  private lastHash = 0;
  private workDone = 0;
  private printed = 0;
  private payForHeap: (bytes: number) => void = () => {};

  constructor(
    source: ClassSource,
    cost: CostTable,
    private readonly onOutput: (stream: Stream, text: string) => void,
  ) {
    this.loader = new Loader(source, javaLibrary(this));
    this.heap = new Heap(this.loader, cost, (bytes) => this.payForHeap(bytes));
  }

  /** Until a meter is attached, as while arguments and constants are made, allocation is free. */
  attach(meter: Meter): void {
    const gauge = meter.gauge("heap");
    this.payForHeap = (bytes) => meter.charge(gauge, bytes);
  }

  /** Counts work that no instruction pays for. */
  work(steps: number): void {
    this.workDone += Math.max(steps, 0);
    requireWithin("steps of library work", this.workDone);
  }

  /** Counts the worst case of a search for one text in another, which compares all of it at each place. */
  workToFind(sought: string, text: string): void {
    this.work(((text.length - sought.length + 1) * sought.length) / COMPARISONS_IN_A_STEP);
  }

  print(stream: Stream, text: string): void {
    this.printed += text.length;
    requireWithin("characters of output", this.printed);
    this.onOutput(stream, text);
  }

  /** The same in every run, so that runs can be repeated. */
  identityHash(object: JavaObject): number {
    const hash = this.hashes.get(object) ?? Math.imul(++this.lastHash, 0x9e3779b1) >>> 1;
    this.hashes.set(object, hash);
    return hash;
  }

  callback(name: Callback): Method {
    const [owner, descriptor] = CALLBACKS[name];
    return this.loader.core(owner).methods.get(memberId(name, descriptor)) as Method;
  }

  *invoke(name: Callback, receiver: JavaObject, ...args: Value[]): Task<Value> {
    const method = select(receiver.type, this.callback(name));
    if (method.has(Access.Abstract)) throw new Raise("AbstractMethodError", String(method));
    return yield [method, receiver, ...args];
  }

  /** As `String.valueOf` gives it. */
  *text(reference: Reference): Task<string> {
    if (reference === null) return "null";
    const string =
      reference.type.name === STRING ? reference : ((yield* this.invoke("toString", reference)) as Reference);
    return (string?.data as string | undefined) ?? "null";
  }

  /** Joins texts, if the result is within the ceiling on strings. */
  join(parts: readonly string[], separator = ""): string {
    const length = parts.reduce((sum, part) => sum + part.length + separator.length, 0);
    requireWithin("characters in a string", length);
    this.work(parts.length);
    return parts.join(separator);
  }
}
