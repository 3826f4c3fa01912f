// Classes, fields and methods as they are at run time.
import { Access } from "../../assembly/format/classfile.js";
import type { ClassFile, Code } from "../classfile/class-file.js";
import { type MemberId, memberId, splitDescriptor } from "../classfile/descriptors.js";
import type { Account } from "../meter/meter.js";
import type { Callback } from "./machine.js";
import type { Rule } from "./rules.js";
import type { Body } from "./steps.js";
import { type JavaObject, type Slot, slotOf, type Value, widthOf, zeroOf } from "./values.js";

export const OBJECT = "java/lang/Object";
export const STRING = "java/lang/String";
export const THROWABLE = "java/lang/Throwable";

/** Host code that calls Java code. It yields each call, so that no depth of Java recursion uses the host's stack. */
export type Task<Result = Value | undefined> = Generator<readonly [method: Method, ...args: Value[]], Result, Value>;
/** A method written in TypeScript. A receiver is the first argument. */
export type Native = (args: Value[]) => Value | undefined | Task;

export class Field {
  /** Of a static field. */
  value: Value;
  readonly depth: number;

  constructor(
    readonly owner: JavaClass,
    readonly name: string,
    readonly descriptor: string,
    readonly access: number,
    /** Among an object's fields. */
    readonly index: number,
    /** The pool index of a static field's ConstantValue, or 0. */
    readonly constant = 0,
  ) {
    this.value = zeroOf(descriptor);
    this.depth = owner.ancestors.length - 1;
  }

  toString(): string {
    return `${this.owner.name}.${this.name}`;
  }
}

export class Method {
  readonly id: MemberId;
  /** Only for display: two methods of a class can share it. */
  readonly signature: string;
  /** Descriptors, a receiver's first. */
  readonly parameters: readonly string[];
  readonly parameterSlots: readonly Slot[];
  readonly width: number;
  readonly result: string;
  readonly resultSlot: Slot;
  readonly isStatic: boolean;
  readonly isConstructor: boolean;
  code: Code | undefined = undefined;
  native: Native | undefined = undefined;
  /** The virtual methods that a native one may call, by name. */
  callbacks: readonly Callback[] = [];
  /** Taken to exist, in a platform interface whose methods the image does not list. */
  presumed = false;
  // The linker fills these in for the methods that can be reached.
  body: Body | undefined = undefined;
  rules: readonly Rule[] | undefined = undefined;
  account: Account | undefined = undefined;

  constructor(
    readonly owner: JavaClass,
    readonly name: string,
    readonly descriptor: string,
    readonly access: number,
  ) {
    const { parameters, result } = splitDescriptor(descriptor);
    this.id = memberId(name, descriptor);
    this.signature = name + descriptor;
    this.isStatic = (access & Access.Static) !== 0;
    this.isConstructor = name === "<init>";
    this.parameters = this.isStatic ? parameters : [owner.descriptor, ...parameters];
    this.parameterSlots = this.parameters.map(slotOf);
    this.width = this.parameterSlots.reduce((sum: number, slot) => sum + widthOf(slot), 0);
    this.result = result;
    this.resultSlot = slotOf(result);
  }

  has(flags: number): boolean {
    return (this.access & flags) !== 0;
  }

  toString(): string {
    return `${this.owner.name}.${this.signature}`;
  }
}

export interface ClassShape {
  readonly name: string;
  readonly access: number;
  readonly superclass?: JavaClass;
  readonly interfaces?: readonly JavaClass[];
  /** Absent for platform, array and lambda classes. */
  readonly file?: ClassFile;
  /** Of an array of references. */
  readonly component?: JavaClass;
}

export class JavaClass {
  readonly name: string;
  readonly access: number;
  readonly superclass: JavaClass | undefined;
  readonly interfaces: readonly JavaClass[];
  readonly file: ClassFile | undefined;
  readonly component: JavaClass | undefined;
  /** The character code that starts an array's element descriptor, with `L` for any reference. 0 for a class. */
  readonly elementKind: number;
  /** From Object down to this class. */
  readonly ancestors: readonly JavaClass[];
  /** This class and all its superclasses and interfaces, by name. */
  readonly supertypes = new Map<string, JavaClass>();
  readonly methods = new Map<MemberId, Method>();
  readonly fields = new Map<MemberId, Field>();
  /** The descriptors of an object's fields, inherited ones first. */
  readonly layout: string[];
  /** What a virtual call of each method runs on an object of this class. */
  readonly selected = new Map<Method, Method>();
  /** JVMS 5.5: initialised or, as there is one thread, being initialised. */
  usable: boolean;
  failed = false;
  /** What the heap keeps for making objects. */
  blank: { readonly fields: Value[]; readonly bytes: number } | undefined = undefined;
  mirror: JavaObject | undefined = undefined;

  constructor({ name, access, superclass, interfaces = [], file, component }: ClassShape) {
    this.name = name;
    this.access = access;
    this.superclass = superclass;
    this.interfaces = interfaces;
    this.file = file;
    this.component = component;
    this.elementKind = name.startsWith("[") ? (component ? "L" : name.slice(1)).charCodeAt(0) : 0;
    this.ancestors = [...(superclass?.ancestors ?? []), this];
    this.layout = [...(superclass?.layout ?? [])];
    this.usable = file === undefined;
    this.supertypes.set(name, this);
    for (const parent of superclass ? [superclass, ...interfaces] : interfaces) {
      for (const [key, type] of parent.supertypes) this.supertypes.set(key, type);
    }
  }

  get isInterface(): boolean {
    return (this.access & Access.Interface) !== 0;
  }

  get descriptor(): string {
    return this.elementKind ? this.name : `L${this.name};`;
  }

  /** As `Class.getName` gives it. */
  get javaName(): string {
    return this.name.replaceAll("/", ".");
  }

  /** JVMS 6.5 `checkcast`. */
  isSubtypeOf(other: JavaClass): boolean {
    if (this === other) return true;
    if (this.component && other.component) return this.component.isSubtypeOf(other.component);
    return this.supertypes.get(other.name) === other;
  }

  /** JVMS 5.3: the platform has a loader of its own, and so packages of its own. */
  sharesPackageWith(other: JavaClass): boolean {
    const packageOf = ({ name }: JavaClass) => name.slice(0, name.lastIndexOf("/") + 1);
    return !this.file === !other.file && packageOf(this) === packageOf(other);
  }

  addMethod(name: string, descriptor: string, access: number, native?: Native): Method {
    const method = new Method(this, name, descriptor, access);
    method.native = native;
    this.methods.set(method.id, method);
    return method;
  }

  addField(name: string, descriptor: string, access: number, constant = 0): Field {
    const index = access & Access.Static ? -1 : this.layout.push(descriptor) - 1;
    const field = new Field(this, name, descriptor, access, index, constant);
    this.fields.set(memberId(name, descriptor), field);
    return field;
  }
}
