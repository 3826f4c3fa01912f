// Lambdas and method references, as LambdaMetafactory links them. The verifier has not seen the call that a lambda
// makes, so every value is converted or cast on its way.
import { Access, Reference as Handle, Tag } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import { splitDescriptor } from "../classfile/descriptors.js";
import { JavaClass, OBJECT, type Task } from "./classes.js";
import type { DynamicSite, Linked } from "./dynamic.js";
import { initialise } from "./initialise.js";
import { box, convert, primitiveOf } from "./library/primitives.js";
import type { Machine } from "./machine.js";
import { cast } from "./perform.js";
import { handleAt, literalAt, textOf } from "./pool-entries.js";
import type { CallSite } from "./select.js";
import { badSite, type JavaObject, nonNull, Raise, type Reference, Slot, slotOf, type Value } from "./values.js";

const HANDLE_OPS: Partial<Record<number, Op>> = {
  [Handle.InvokeVirtual]: Op.Invokevirtual,
  [Handle.InvokeStatic]: Op.Invokestatic,
  [Handle.InvokeSpecial]: Op.Invokespecial,
  [Handle.NewInvokeSpecial]: Op.Invokespecial,
  [Handle.InvokeInterface]: Op.Invokeinterface,
};
/** The flags of `altMetafactory`. */
const [SERIALIZABLE, MARKERS, BRIDGES] = [1, 2, 4];
/** JLS 5.1.2. */
const WIDENINGS: Readonly<Record<string, string>> = { B: "SIJFD", S: "IJFD", C: "IJFD", I: "JFD", J: "FD", F: "D" };

type Conversion = (value: Value) => Value;

function widens(from: string, to: string): boolean {
  return from === to || (WIDENINGS[from]?.includes(to) ?? false);
}

function conversion(machine: Machine, from: string, to: string): Conversion {
  if (to === "V" || from === to) return (value) => value;
  if (from === "V") throw badSite("a lambda returns nothing where a value is needed");
  const isFromObject = slotOf(from) === Slot.Reference;
  if (slotOf(to) === Slot.Reference) {
    const type = machine.loader.named(to);
    return (value) => cast(isFromObject ? (value as Reference) : box(machine, from, value), type);
  }
  if (!isFromObject) {
    if (!widens(from, to)) throw badSite(`a lambda cannot convert ${from} to ${to}`);
    return (value) => convert(value, from, to);
  }
  return (value) => {
    const { type, data } = nonNull(value as Reference);
    const boxed = primitiveOf(type);
    if (!boxed || !widens(boxed, to)) throw new Raise("ClassCastException", `${type.javaName} cannot be unboxed`);
    return convert(data as Value, boxed, to);
  };
}

interface Target {
  readonly call: CallSite;
  readonly parameters: readonly string[];
  readonly result: string;
}

function linkTarget({ linker, from, file, take }: DynamicSite): Target {
  const handle = handleAt(file.pool, take(Tag.MethodHandle));
  const op = HANDLE_OPS[handle.kind];
  if (op === undefined) throw badSite("a lambda's target is a field");
  const call = linker.call(linker.resolver.resolveCall(from, op, handle));
  const { method, named } = call;
  const { parameters, result } = splitDescriptor(handle.descriptor);
  if (method.isStatic) return { call, parameters, result };
  if (method.isConstructor) {
    if (method.has(Access.Protected) && !named.sharesPackageWith(from))
      throw new Raise("IllegalAccessError", `${method}`);
    linker.instantiate(named);
    return { call, parameters, result: named.descriptor };
  }
  // JVMS 5.4.3.5: a protected method of another package takes only receivers of the current class.
  const isNarrowed = method.has(Access.Protected) && !method.owner.sharesPackageWith(from) && !named.elementKind;
  return { call, parameters: [(isNarrowed ? from : named).descriptor, ...parameters], result };
}

function* callTarget(machine: Machine, call: CallSite, args: Value[]): Task<Value> {
  const { method } = call;
  if (!method.isStatic && !method.isConstructor) return yield [call.targetFor(args[0] as Reference), ...args];
  yield* initialise(machine, method.owner);
  if (method.isStatic) return yield [method, ...args];
  const object = machine.heap.blank(method.owner);
  yield [method, object, ...args];
  return object;
}

/** The marker interfaces and bridges that `altMetafactory` adds. */
function extras(site: DynamicSite): { markers: string[]; bridges: string[] } {
  const { file, take } = site;
  const integer = () => literalAt(file.pool, take(Tag.Integer))?.[1] as number;
  const list = (tag: Tag) => Array.from({ length: Math.min(integer(), site.left) }, () => textOf(file.pool, take(tag)));
  const flags = site.left > 0 ? integer() : 0;
  const markers = [
    ...(flags & MARKERS ? list(Tag.Class) : []),
    ...(flags & SERIALIZABLE ? ["java/io/Serializable"] : []),
  ];
  return { markers, bridges: flags & BRIDGES ? list(Tag.MethodType) : [] };
}

export function linkLambda(site: DynamicSite): Linked {
  const { linker, from, file, name, parameters: captured } = site;
  const { machine } = linker;
  const erased = textOf(file.pool, site.take(Tag.MethodType));
  const target = linkTarget(site);
  const exact = splitDescriptor(textOf(file.pool, site.take(Tag.MethodType)));
  const { markers, bridges } = extras(site);
  if (!site.result.startsWith("L") || name.startsWith("<"))
    throw badSite("a lambda must implement an interface method");
  const interfaces = [site.result.slice(1, -1), ...markers].map((parent) => linker.resolver.resolveClass(from, parent));
  const given = [...captured, ...exact.parameters];
  if (given.length !== target.parameters.length || interfaces.some((parent) => !parent.isInterface)) {
    throw badSite("a lambda does not fit its interface");
  }
  const toTarget = given.map((type, index) => conversion(machine, type, target.parameters[index] as string));
  const superclass = machine.loader.core(OBJECT);
  const type = new JavaClass({ name: `${from.name}$$Lambda`, access: Access.Final, superclass, interfaces });
  type.layout.push(...captured);
  for (const descriptor of [erased, ...bridges]) {
    const { parameters, result } = splitDescriptor(descriptor);
    if (parameters.length !== exact.parameters.length) throw badSite("a lambda does not fit its interface");
    const toExact = parameters.map((parameter, index) =>
      conversion(machine, parameter, exact.parameters[index] as string),
    );
    const toResult = conversion(machine, target.result, result);
    type.addMethod(name, descriptor, Access.Public | Access.Synthetic, function* ([self, ...args]) {
      const values = [...(self as JavaObject).fields, ...toExact.map((change, index) => change(args[index] as Value))];
      const converted = toTarget.map((change, index) => change(values[index] as Value));
      return toResult(yield* callTarget(machine, target.call, converted));
    });
  }
  // Its interfaces with default methods are initialised with it.
  type.usable = false;
  linker.instantiate(type);
  return {
    *native(args) {
      yield* initialise(machine, type);
      const lambda = machine.heap.object(type);
      for (const [index, value] of args.entries()) lambda.fields[index] = value;
      return lambda;
    },
  };
}
