// Throwable, and the constructors that every exception class of the platform is taken to have.
import { type JavaClass, THROWABLE } from "../classes.js";
import type { Machine } from "../machine.js";
import { type Failure, type JavaObject, Raise, type Reference, type Value } from "../values.js";
import { forEach, type Methods } from "./define.js";
import { primitiveText } from "./primitives.js";
import { PRINTABLE } from "./strings.js";

export function failureOf(exception: JavaObject): Failure {
  exception.data ??= { message: null } satisfies Failure;
  return exception.data as Failure;
}

function construct(self: JavaObject, message: Reference = null, cause?: Reference): void {
  self.data = { message, cause } satisfies Failure;
}

export function exceptionConstructors(machine: Machine, type: JavaClass): Methods {
  const { heap } = machine;
  const usual: Methods = {
    "<init>()": construct,
    "<init>(String?)": construct,
    "<init>(String?, Throwable?)": construct,
    *"<init>(Throwable?) calls toString"(self: JavaObject, cause: Reference) {
      construct(self, cause && heap.string(yield* machine.text(cause)), cause);
    },
  };
  if (type.name !== "java/lang/AssertionError") return usual;
  return {
    ...usual,
    ...forEach(PRINTABLE, ([letter, name]) => ({
      [`<init>(${name})`]: (self: JavaObject, detail: Value) =>
        construct(self, heap.string(primitiveText(letter, detail))),
    })),
    *"<init>(Object?) calls toString"(self: JavaObject, detail: Reference) {
      construct(
        self,
        heap.string(yield* machine.text(detail)),
        detail?.type.supertypes.has(THROWABLE) ? detail : undefined,
      );
    },
  };
}

export function throwableMethods(machine: Machine): Methods {
  return {
    "protected <init>(String?, Throwable?, boolean, boolean)": construct,
    "String getMessage()": (self: JavaObject) => machine.heap.messageOf(failureOf(self)),
    "String getLocalizedMessage() calls getMessage": (self: JavaObject) => machine.invoke("getMessage", self),
    *"String toString() calls getLocalizedMessage"(self: JavaObject) {
      const message = (yield* machine.invoke("getLocalizedMessage", self)) as Reference;
      return message ? `${self.type.javaName}: ${message.data}` : self.type.javaName;
    },
    "Throwable getCause()": (self: JavaObject) => failureOf(self).cause ?? null,
    "Throwable initCause(Throwable?)": (self: JavaObject, cause: Reference) => {
      if (failureOf(self).cause !== undefined) throw new Raise("IllegalStateException", "Can't overwrite cause");
      if (cause === self) throw new Raise("IllegalArgumentException", "Self-causation not permitted");
      failureOf(self).cause = cause;
      return self;
    },
    "Throwable fillInStackTrace()": (self: JavaObject) => self,
    *"void printStackTrace() calls toString"(self: JavaObject) {
      machine.print("err", `${yield* machine.text(self)}\n`);
    },
    "void addSuppressed(Throwable)": (self: JavaObject, other: JavaObject) => {
      if (other === self) throw new Raise("IllegalArgumentException", "Self-suppression not permitted");
      const failure = failureOf(self);
      // A pair holds the new entry and the earlier ones, so the list is paid for as it grows.
      const link = machine.heap.array(machine.loader.load("[Ljava/lang/Object;"), 2);
      link.fields.splice(0, 2, other, failure.suppressed ?? null);
      failure.suppressed = link;
    },
    "Throwable[] getSuppressed()": (self: JavaObject) => {
      const all: Value[] = [];
      for (let link = failureOf(self).suppressed; link; link = link.fields[1] as JavaObject)
        all.push(link.fields[0] as Value);
      const array = machine.heap.array(machine.loader.load(`[L${THROWABLE};`), all.length);
      for (const [index, exception] of all.reverse().entries()) array.fields[index] = exception;
      return array;
    },
  };
}
