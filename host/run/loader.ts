// Makes run-time classes from accepted class files, from the platform image and from the library.
import { Access, MemberInfo } from "../../assembly/format/classfile.js";
import type { ClassFile } from "../classfile/class-file.js";
import type { Platform } from "../platform/image.js";
import { JavaClass, OBJECT, THROWABLE } from "./classes.js";
import { Lack } from "./values.js";

/** Bounds the host's recursion over supertypes, and ends a cycle among class path classes. */
const MAX_HIERARCHY_DEPTH = 500;

export interface ClassSource {
  readonly platform: Platform;
  /** A class that the checker has accepted. Throws a Refusal for one that it has not. */
  accepted(name: string): ClassFile | undefined;
}

/** What the interpreter adds to a platform image, which has neither code nor interfaces. */
export interface Library {
  interfacesOf(name: string, isInterface: boolean): readonly string[];
  populate(type: JavaClass): void;
}

export class Loader {
  private readonly classes = new Map<string, JavaClass>();
  /** Stand-ins for classes that the VM needs and a small platform lacks. Code cannot name them. */
  private readonly standIns = new Map<string, JavaClass>();
  private depth = 0;

  constructor(
    private readonly source: ClassSource,
    private readonly library: Library,
  ) {}

  /** Throws a Lack or a Refusal. */
  load(name: string): JavaClass {
    const known = this.classes.get(name);
    if (known) return known;
    if (this.depth > MAX_HIERARCHY_DEPTH) throw new Lack(`room for a hierarchy over ${MAX_HIERARCHY_DEPTH} deep`);
    this.depth++;
    try {
      const type = name.startsWith("[") ? this.arrayClass(name) : this.define(name);
      this.classes.set(name, type);
      return type;
    } finally {
      this.depth--;
    }
  }

  /** The class of a reference type's field descriptor. */
  named(descriptor: string): JavaClass {
    return this.load(descriptor.startsWith("L") ? descriptor.slice(1, -1) : descriptor);
  }

  /** A platform class that the VM itself needs. */
  core(name: string): JavaClass {
    const known = this.classes.get(name) ?? this.standIns.get(name);
    if (known && !known.file) return known;
    if (this.source.platform.find(name)) return this.load(name);
    const superName = name === OBJECT ? undefined : /(Exception|Error)$/.test(name) ? THROWABLE : OBJECT;
    const standIn = this.platformClass(name, Access.Public, superName && this.core(superName));
    this.standIns.set(name, standIn);
    return standIn;
  }

  /** Whether the platform has this exception class. */
  isPlatformException(name: string): boolean {
    return this.source.platform.find(name) !== undefined && this.load(name).supertypes.has(THROWABLE);
  }

  private arrayClass(name: string): JavaClass {
    const component = name.length > 2 ? this.named(name.slice(1)) : undefined;
    const interfaces = ["java/lang/Cloneable", "java/io/Serializable"].map((parent) => this.core(parent));
    const access = Access.Public | Access.Final | Access.Abstract;
    return new JavaClass({ name, access, superclass: this.core(OBJECT), interfaces, component });
  }

  private platformClass(name: string, access: number, superclass: JavaClass | "" | undefined): JavaClass {
    const parents = this.library.interfacesOf(name, (access & Access.Interface) !== 0);
    const interfaces = parents.map((parent) => this.core(parent));
    const type = new JavaClass({ name, access, superclass: superclass || undefined, interfaces });
    this.library.populate(type);
    return type;
  }

  private define(name: string): JavaClass {
    const facts = this.source.platform.find(name);
    if (facts) return this.platformClass(name, facts.access, facts.superName && this.load(facts.superName));
    const file = this.source.accepted(name);
    if (file === undefined) throw new Lack(`the class ${name}`, name);
    if (name.startsWith("java/")) throw new Lack(`a way to run ${name}: only the platform has classes in java.*`);
    const { pool, access } = file;
    const superclass = this.load(file.superName ?? OBJECT);
    const interfaces = file.interfaces.map((index) => this.load(pool.className(index) ?? ""));
    const type = new JavaClass({ name, access, superclass, interfaces, file });
    const text = (index: number) => pool.text(index) ?? "";
    for (const field of file.fields) {
      const [value] = file.findAttributes(field.offset + MemberInfo.Attributes, "ConstantValue");
      const constant = value && field.access & Access.Static ? file.view.getUint16(value.start) : 0;
      type.addField(text(field.name), text(field.descriptor), field.access, constant);
    }
    for (const method of file.methods) {
      type.addMethod(text(method.name), text(method.descriptor), file.methodAccess(method)).code = file.code(method);
    }
    return type;
  }
}
