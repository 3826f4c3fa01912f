// Resolution and access control, which a verifier leaves to run time: JVMS 5.4.3 and 5.4.4.
// A LinkageError is thrown as a Raise, and what the interpreter does not have as a Lack.

import { Access, Java } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import { type MemberId, memberId } from "../classfile/descriptors.js";
import { type Field, type JavaClass, type Method, OBJECT } from "./classes.js";
import type { Devices } from "./devices.js";
import type { Loader } from "./loader.js";
import { indicesAt, type MemberReference } from "./pool-entries.js";
import { CallSite, defaultMethod, interfaceMethods } from "./select.js";
import { Lack, Raise } from "./values.js";

/** Object has these, and the library does not. */
const THREAD_METHODS = /^(wait\((J|JI)?\)|notify(All)?\(\))V$/;
const MARKER_INTERFACES = new Set(["java/io/Serializable", "java/lang/Cloneable"]);

function incompatible(message: string): Raise {
  return new Raise("IncompatibleClassChangeError", message);
}

/** The platform supertypes that may have members which the interpreter does not know of. */
function opaqueSupertypes(type: JavaClass): JavaClass[] {
  const isOpaque = ({ file, name }: JavaClass) => !file && name !== OBJECT && !MARKER_INTERFACES.has(name);
  return [...type.supertypes.values()].filter(isOpaque);
}

export class Resolver {
  private readonly nestHosts = new Map<JavaClass, JavaClass>();

  constructor(
    private readonly loader: Loader,
    private readonly devices: Devices,
  ) {}

  resolveClass(from: JavaClass, name: string): JavaClass {
    const type = this.loader.load(name);
    let element = type;
    while (element.component) element = element.component;
    if (element.access & Access.Public || element.sharesPackageWith(from)) return type;
    throw new Raise("IllegalAccessError", `failed to access class ${element.javaName} from class ${from.javaName}`);
  }

  resolveField(from: Method, op: Op, { owner, name, descriptor }: MemberReference): Field {
    const named = this.resolveClass(from.owner, owner);
    const field = this.findField(named, memberId(name, descriptor), new Set());
    if (field === undefined) {
      if (opaqueSupertypes(named).length > 0) throw new Lack(`the field ${owner}.${name}`);
      throw new Raise("NoSuchFieldError", name);
    }
    this.requireAccess(from.owner, named, field);
    const wantsStatic = op === Op.Getstatic || op === Op.Putstatic;
    if (wantsStatic !== field.index < 0)
      throw incompatible(`Expected ${wantsStatic ? "" : "non-"}static field ${field}`);
    if (field.access & Access.Final && (op === Op.Putstatic || op === Op.Putfield)) {
      const mayWrite = (from.owner.file?.major ?? 0) < Java.V9 || from.name === (wantsStatic ? "<clinit>" : "<init>");
      if (field.owner !== from.owner || !mayWrite) throw new Raise("IllegalAccessError", `${field} is final`);
    }
    return field;
  }

  resolveCall(from: JavaClass, op: Op, reference: MemberReference): CallSite {
    const named = this.resolveClass(from, reference.owner);
    if (named.isInterface !== reference.isInterface) {
      throw incompatible(`${named.javaName} is ${named.isInterface ? "" : "not "}an interface`);
    }
    const wantsStatic = op === Op.Invokestatic;
    const method = this.findMethod(named, reference, wantsStatic);
    // JLS 10.7: an array's clone is public.
    if (!(named.elementKind && method.name === "clone")) this.requireAccess(from, named, method);
    if (method.isStatic !== wantsStatic)
      throw incompatible(`Expected ${wantsStatic ? "" : "non-"}static method ${method}`);
    if (op !== Op.Invokespecial || method.isConstructor) return new CallSite(op, named, method);
    // JVMS 6.5 `invokespecial`: a call of a superclass's method starts from the direct superclass.
    const isSuperCall = named !== from && !named.isInterface && from.isSubtypeOf(named);
    const target = isSuperCall ? this.findMethod(from.superclass ?? named, reference, false) : method;
    if (target.isStatic) throw incompatible(`Expected non-static method ${target}`);
    if (target.presumed) throw new Lack(`the method ${target}`);
    const isInherited = target.owner.isInterface && target.owner !== named;
    const start = isSuperCall ? (from.superclass ?? named) : named;
    return new CallSite(op, from, (isInherited && defaultMethod(start, target.id)) || target);
  }

  private findField(type: JavaClass, id: MemberId, seen: Set<JavaClass>): Field | undefined {
    if (seen.has(type)) return undefined;
    seen.add(type);
    let field = type.fields.get(id);
    for (const parent of type.interfaces) field ??= this.findField(parent, id, seen);
    return field ?? (type.superclass && this.findField(type.superclass, id, seen));
  }

  private findMethod(named: JavaClass, { name, descriptor }: MemberReference, isStatic: boolean): Method {
    const id = memberId(name, descriptor);
    for (const type of name === "<init>" ? [named] : named.ancestors.toReversed()) {
      const method = type.methods.get(id) ?? this.devices.platformMethod(type, name, descriptor, isStatic);
      if (method && (type === named || !named.isInterface || method.has(Access.Public))) return method;
    }
    const inherited = interfaceMethods(named, id);
    const found = inherited.find((method) => !method.has(Access.Abstract)) ?? inherited[0];
    if (found) return found;
    const opaque = opaqueSupertypes(named).filter((type) => name !== "<init>" || type === named);
    const [first] = opaque;
    if (first && !isStatic && opaque.every((type) => type.isInterface)) {
      const presumed = first.addMethod(name, descriptor, Access.Public | Access.Abstract);
      presumed.presumed = true;
      return presumed;
    }
    const signature = name + descriptor;
    if (first || THREAD_METHODS.test(signature)) throw new Lack(`the method ${named.name}.${signature}`);
    throw new Raise("NoSuchMethodError", `${named.name}.${signature}`);
  }

  private requireAccess(from: JavaClass, named: JavaClass, member: Field | Method): void {
    if (this.mayAccess(from, named, member)) return;
    throw new Raise("IllegalAccessError", `class ${from.javaName} tried to access ${member}`);
  }

  private mayAccess(from: JavaClass, named: JavaClass, { owner, access }: Field | Method): boolean {
    if (access & Access.Public || owner === from) return true;
    if (access & Access.Private) return this.nestHost(from) === this.nestHost(owner);
    if (owner.sharesPackageWith(from)) return true;
    if (!(access & Access.Protected) || !from.isSubtypeOf(owner)) return false;
    return (access & Access.Static) !== 0 || named.isSubtypeOf(from) || from.isSubtypeOf(named);
  }

  private nestHost(type: JavaClass): JavaClass {
    const host = this.nestHosts.get(type) ?? this.claimedHost(type) ?? type;
    this.nestHosts.set(type, host);
    return host;
  }

  /** A class is in a nest only if the host lists it. */
  private claimedHost(type: JavaClass): JavaClass | undefined {
    const attribute = ({ file }: JavaClass, name: string) =>
      file && file.major >= Java.V11 ? file.findAttributes(file.attributes, name)[0]?.start : undefined;
    const claim = attribute(type, "NestHost");
    if (claim === undefined || !type.file) return undefined;
    const host = this.loader.load(type.file.pool.className(type.file.view.getUint16(claim)) ?? "");
    const [list, { file }] = [attribute(host, "NestMembers"), host];
    if (list === undefined || !file || !host.sharesPackageWith(type)) return undefined;
    return indicesAt(file, list).some((index) => file.pool.className(index) === type.name) ? host : undefined;
  }
}
