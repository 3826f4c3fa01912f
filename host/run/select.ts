// Which method a call runs: JVMS 5.4.5 and 5.4.6.

import { Access } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import type { MemberId } from "../classfile/descriptors.js";
import type { JavaClass, Method } from "./classes.js";
import { nonNull, Raise, type Reference, TypeFault } from "./values.js";

/** A resolved call. It remembers its last receiver's class, which is nearly always the next one's too. */
export class CallSite {
  private lastType: JavaClass | undefined = undefined;
  private lastTarget: Method;

  constructor(
    readonly op: Op,
    /** The class that a receiver must be of. */
    readonly named: JavaClass,
    readonly method: Method,
  ) {
    this.lastTarget = method;
  }

  get isVirtual(): boolean {
    return (this.op === Op.Invokevirtual || this.op === Op.Invokeinterface) && !this.method.has(Access.Private);
  }

  targetFor(receiver: Reference): Method {
    const { type } = nonNull(receiver);
    if (type !== this.lastType) {
      this.lastTarget = this.lookUp(type);
      this.lastType = type;
    }
    return this.lastTarget;
  }

  private lookUp(type: JavaClass): Method {
    const { named, method } = this;
    // The verifier lets any object pass for an interface, and so any array of objects for an array of interfaces.
    if (!type.isSubtypeOf(named) && !(named.component && type.component)) {
      if (!named.isInterface) throw new TypeFault(`${method} is called on a ${type.name}`);
      const error = this.op === Op.Invokespecial ? "IllegalAccessError" : "IncompatibleClassChangeError";
      throw new Raise(error, `Class ${type.javaName} does not implement the requested interface ${named.javaName}`);
    }
    const target = this.isVirtual ? select(type, method) : method;
    if (this.op === Op.Invokeinterface && !target.has(Access.Public | Access.Private)) {
      throw new Raise("IllegalAccessError", `${target} is not public`);
    }
    if (target.has(Access.Abstract)) throw new Raise("AbstractMethodError", `${type.name}.${method.signature}`);
    return target;
  }
}

function inheritable(type: JavaClass, id: MemberId): Method | undefined {
  const method = type.methods.get(id);
  return method?.has(Access.Private | Access.Static) ? undefined : method;
}

/** JVMS 5.4.3.3: the maximally specific superinterface methods. */
export function interfaceMethods(type: JavaClass, id: MemberId): Method[] {
  const all = [...type.supertypes.values()].flatMap((parent) => (parent.isInterface && inheritable(parent, id)) || []);
  return all.filter((method) => !all.some((other) => other !== method && other.owner.isSubtypeOf(method.owner)));
}

/** The one default method, or undefined if there is none. */
export function defaultMethod(type: JavaClass, id: MemberId): Method | undefined {
  const [first, second] = interfaceMethods(type, id).filter((method) => !method.has(Access.Abstract));
  if (second) throw new Raise("IncompatibleClassChangeError", `Conflicting default methods: ${first} ${second}`);
  return first;
}

/** The result may be abstract. */
export function select(type: JavaClass, resolved: Method): Method {
  const known = type.selected.get(resolved);
  if (known) return known;
  const { owner, id } = resolved;
  // Overriding is transitive: a method that overrides any of these overrides the resolved one.
  const chain = [resolved];
  for (const ancestor of type.ancestors.slice(owner.isInterface ? 0 : owner.ancestors.length)) {
    const method = inheritable(ancestor, id);
    const sees = (above: Method) =>
      above.has(Access.Public | Access.Protected) || above.owner.sharesPackageWith(ancestor);
    if (method && chain.some(sees)) chain.push(method);
  }
  const last = chain.at(-1) as Method;
  const fallback = () => defaultMethod(type, id) ?? interfaceMethods(type, id)[0] ?? resolved;
  const selected = last.owner.isInterface ? fallback() : last;
  type.selected.set(resolved, selected);
  return selected;
}
