// The uses of invokedynamic that javac makes by default. No bootstrap method runs: each is recognised by name,
// and the call site is linked to a static method written here.
import { Access, Reference as Handle, Tag } from "../../assembly/format/classfile.js";
import type { ClassFile } from "../classfile/class-file.js";
import { memberId, splitDescriptor } from "../classfile/descriptors.js";
import { type Field, JavaClass, type Method, type Native, OBJECT, type Task } from "./classes.js";
import { linkLambda } from "./lambdas.js";
import { simpleName } from "./library/objects.js";
import { hashOf, isSame, primitiveText } from "./library/primitives.js";
import type { Linker } from "./link.js";
import type { Callback, Machine } from "./machine.js";
import { bootstrapOf, handleAt, literalAt, memberAt, textOf } from "./pool-entries.js";
import { badSite, type JavaObject, Lack, nonNull, type Reference, Slot, slotOf, type Value } from "./values.js";

export interface DynamicSite {
  readonly linker: Linker;
  readonly from: JavaClass;
  readonly file: ClassFile;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly result: string;
  /** The pool index of the bootstrap method's next argument, which must have this tag. */
  take(tag?: Tag): number;
  readonly left: number;
}

export interface Linked {
  readonly native: Native;
  readonly callbacks?: readonly Callback[];
}

const isReference = (descriptor: string) => slotOf(descriptor) === Slot.Reference;
const STRING_TYPE = "Ljava/lang/String;";
/** In a StringConcatFactory recipe. */
const [ARGUMENT, CONSTANT] = ["\u0001", "\u0002"];

function* valueText(machine: Machine, descriptor: string, value: Value): Task<string> {
  return isReference(descriptor) ? yield* machine.text(value as Reference) : primitiveText(descriptor, value);
}

function linkConcatenation(site: DynamicSite, recipe: string): Linked {
  const { parameters, file, linker } = site;
  const { machine } = linker;
  const constant = () => {
    const [descriptor, value] = literalAt(file.pool, site.take()) ?? [];
    if (descriptor === undefined || value === undefined) throw new Lack("concatenation with such a constant");
    return typeof value === "string" ? value : primitiveText(descriptor, value);
  };
  const texts = recipe.split(ARGUMENT).map((text) => text.replaceAll(CONSTANT, constant));
  if (texts.length !== parameters.length + 1 || ![STRING_TYPE, "Ljava/lang/Object;"].includes(site.result)) {
    throw badSite("a concatenation's recipe does not fit its type");
  }
  return {
    callbacks: parameters.some((type) => isReference(type) && type !== STRING_TYPE) ? ["toString"] : [],
    *native(args) {
      const parts = texts.slice(0, 1);
      for (const [index, type] of parameters.entries()) {
        parts.push(yield* valueText(machine, type, args[index] as Value), texts[index + 1] as string);
      }
      return machine.heap.string(machine.join(parts));
    },
  };
}

/** A record's `toString`, `hashCode` or `equals`. */
function linkRecordMethod(site: DynamicSite): Linked {
  const { linker, file, from, name, parameters, result } = site;
  const { machine } = linker;
  const isOwn = textOf(file.pool, site.take(Tag.Class)) === from.name;
  const labels = textOf(file.pool, site.take(Tag.String)).split(";");
  const fields = Array.from({ length: site.left }, (): Field => {
    const handle = handleAt(file.pool, site.take(Tag.MethodHandle));
    const field = from.fields.get(memberId(handle.name, handle.descriptor));
    if (handle.kind !== Handle.GetField || !field || field.index < 0) throw badSite("a component is not a field");
    return field;
  });
  const get = (record: Value | undefined, { index }: Field) => nonNull(record as Reference).fields[index] as Value;
  const methods: Record<string, Native> = {
    *[`toString()${STRING_TYPE}`]([record]) {
      const parts: string[] = [];
      for (const [index, field] of fields.entries()) {
        parts.push(`${labels[index]}=${yield* valueText(machine, field.descriptor, get(record, field))}`);
      }
      return machine.heap.string(`${simpleName(from)}[${machine.join(parts, ", ")}]`);
    },
    *"hashCode()I"([record]) {
      let hash = 0;
      for (const field of fields) {
        const value = get(record, field);
        const isObject = isReference(field.descriptor);
        const part = !isObject
          ? hashOf(field.descriptor, value)
          : value && (yield* machine.invoke("hashCode", value as JavaObject));
        hash = (Math.imul(hash, 31) + Number(part)) | 0;
      }
      return hash;
    },
    *"equals(Ljava/lang/Object;)Z"([record, other]) {
      if (!(other as Reference)?.type.isSubtypeOf(from)) return 0;
      for (const field of fields) {
        const [a, b] = [get(record, field), get(other, field)];
        if (isSame(a, b)) continue;
        if (!isReference(field.descriptor) || !a || !(yield* machine.invoke("equals", a as JavaObject, b))) return 0;
      }
      return 1;
    },
  };
  const native = methods[`${name}(${parameters.slice(1).join("")})${result}`];
  if (!native || !isOwn || parameters[0] !== from.descriptor) throw badSite(`${name} is not a method of this record`);
  return { native, callbacks: [name as Callback] };
}

const BOOTSTRAPS: Readonly<Record<string, (site: DynamicSite) => Linked>> = {
  "java/lang/invoke/StringConcatFactory.makeConcatWithConstants": (site) =>
    linkConcatenation(site, textOf(site.file.pool, site.take(Tag.String))),
  "java/lang/invoke/StringConcatFactory.makeConcat": (site) =>
    linkConcatenation(site, ARGUMENT.repeat(site.parameters.length)),
  "java/lang/invoke/LambdaMetafactory.metafactory": linkLambda,
  "java/lang/invoke/LambdaMetafactory.altMetafactory": linkLambda,
  "java/lang/runtime/ObjectMethods.bootstrap": linkRecordMethod,
};

/** The static method that the call site at this pool index stands for. */
export function linkDynamic(linker: Linker, from: JavaClass, file: ClassFile, index: number): Method {
  const { name, descriptor } = memberAt(file.pool, index);
  const { handle, args } = bootstrapOf(file, index);
  const bootstrap = handleAt(file.pool, handle);
  const link = BOOTSTRAPS[`${bootstrap.owner}.${bootstrap.name}`];
  if (!link) throw new Lack(`invokedynamic with the bootstrap method ${bootstrap.owner}.${bootstrap.name}`);
  const { native, callbacks = [] } = link({
    linker,
    from,
    file,
    name,
    ...splitDescriptor(descriptor),
    get left() {
      return args.length;
    },
    take(tag) {
      const next = args.shift();
      if (next === undefined || file.pool.tag(next) !== (tag ?? file.pool.tag(next))) throw badSite("a wrong argument");
      return next;
    },
  });
  const superclass = linker.machine.loader.core(OBJECT);
  const owner = new JavaClass({ name: `${from.name}$$Dynamic`, access: Access.Final, superclass });
  const method = owner.addMethod(name, descriptor, Access.Static | Access.Synthetic, native);
  method.callbacks = callbacks;
  return method;
}
