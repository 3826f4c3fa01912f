// What a policy needs to know of the classes that it is applied to.

import { Access } from "../../assembly/format/classfile.js";
import type { ClassFile } from "../classfile/class-file.js";
import { type MemberId, memberId } from "../classfile/descriptors.js";
import type { Platform } from "../platform/image.js";
import { fitsSignature, formatMethod, type MethodPattern } from "./method-pattern.js";
import { suggestion } from "./nearest.js";

export interface DeclaredMethod {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
  readonly access: number;
}

export class ClassView {
  private readonly files: ReadonlyMap<string, ClassFile>;

  /** `elsewhere` finds class path classes that are not among `files`. */
  constructor(
    files: readonly ClassFile[],
    readonly platform: Platform,
    private readonly elsewhere: (name: string) => ClassFile | undefined = () => undefined,
  ) {
    this.files = new Map(files.map((file) => [file.name ?? "", file]));
  }

  /** Undefined for a platform class: an image does not list its methods. */
  file(name: string): ClassFile | undefined {
    return this.files.get(name) ?? (this.platform.find(name) ? undefined : this.elsewhere(name));
  }

  exists(name: string): boolean {
    return (this.file(name) ?? this.platform.find(name)) !== undefined;
  }

  hasFlag(name: string, flag: Access): boolean {
    return (((this.file(name) ?? this.platform.find(name))?.access ?? 0) & flag) !== 0;
  }

  /** The class and its superclasses, nearest first. */
  ancestry(name: string): string[] {
    const chain = new Set([name]);
    for (const link of chain) chain.add((this.file(link) ?? this.platform.find(link))?.superName ?? link);
    return [...chain];
  }

  /** The methods that a class declares or inherits from class files, without those that it overrides. */
  methodsOf(name: string): DeclaredMethod[] {
    const methods = new Map<MemberId, DeclaredMethod>();
    const owners = new Set(this.ancestry(name));
    for (const owner of owners) {
      const file = this.file(owner);
      if (!file) continue;
      for (const index of file.interfaces) owners.add(file.pool.className(index) ?? owner);
      for (const { access, ...member } of file.methods) {
        const [method = "", descriptor = ""] = [member.name, member.descriptor].map((index) => file.pool.text(index));
        const id = memberId(method, descriptor);
        if (methods.has(id) || (owner !== name && method.startsWith("<"))) continue;
        methods.set(id, { owner, name: method, descriptor, access });
      }
    }
    return [...methods.values()];
  }

  matching(pattern: MethodPattern): DeclaredMethod[] {
    return this.methodsOf(pattern.owner).filter(({ name, descriptor }) => fitsSignature(pattern, name, descriptor));
  }

  /** Whether a platform class other than Object could declare a method of this class. */
  inheritsFromPlatform(name: string): boolean {
    return this.ancestry(name).some((owner) => !this.file(owner) && (owner === name || owner !== "java/lang/Object"));
  }

  /** Why a pattern matches nothing, with the nearest name that would. */
  explainMiss(pattern: MethodPattern): string {
    const { owner } = pattern;
    const text = formatMethod(pattern);
    if (!this.exists(owner)) {
      const names = [...this.files.keys(), ...(owner.startsWith("java") ? this.platform.classes().keys() : [])];
      return `"${text}" matches no method: there is no class ${owner}${suggestion(owner, names)}`;
    }
    if (!this.file(owner)) return `"${text}" matches no method of the input: ${owner} is a platform class`;
    const names = this.methodsOf(owner).map(({ name, descriptor }) =>
      formatMethod({ owner, name, descriptor: pattern.descriptor && descriptor }),
    );
    return `"${text}" matches no method${suggestion(text, names)}`;
  }

  isInterface(name: string): boolean {
    return this.hasFlag(name, Access.Interface);
  }
}
