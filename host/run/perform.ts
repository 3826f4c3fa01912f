// The instructions that the inner loop leaves: those that call, return, allocate, initialise a class or throw.
// A case label is a literal, which the compiler holds to its name: V8 makes a jump table only of literals.
import { Op } from "../../assembly/format/opcodes.js";
import { within } from "../classfile/instructions.js";
import { divisionByZero } from "./arithmetic.js";
import { type Field, type JavaClass, THROWABLE } from "./classes.js";
import { elementFailure } from "./elements.js";
import { initialise } from "./initialise.js";
import type { CallSite } from "./select.js";
import type { Frame } from "./stack.js";
import { FAILING, type LOOP } from "./steps.js";
import type { Thread } from "./thread.js";
import { narrow, nonNull, Raise, type Reference, Slot, TypeFault, type Value, widthOf } from "./values.js";

/** Returns false, having started the initialiser, if the step must wait for it. */
function isUsable(thread: Thread, frame: Frame, type: JavaClass): boolean {
  if (type.usable) return true;
  frame.pending = true;
  thread.start(initialise(thread.machine, type));
  return false;
}

export function cast(reference: Reference, type: JavaClass): Reference {
  if (reference === null || reference.type.isSubtypeOf(type)) return reference;
  throw new Raise("ClassCastException", `class ${reference.type.javaName} cannot be cast to class ${type.javaName}`);
}

function invokeOnReceiver(thread: Thread, frame: Frame, site: CallSite): void {
  const { stack } = thread;
  const at = frame.top - site.method.width + 1;
  if (stack.tagAt(at) !== Slot.Reference) throw new TypeFault(`${site.method} has no receiver`);
  const receiver = stack.refs[at] as Reference;
  if (site.method.isConstructor && receiver?.ready !== false) throw new TypeFault("an object is initialised twice");
  thread.call(frame, site.targetFor(receiver));
}

function popStored({ stack }: Thread, frame: Frame, { descriptor }: Field): Value {
  const value = stack.pop(frame, frame.step.slot);
  return frame.step.slot === Slot.Int ? narrow(descriptor, value as number) : value;
}

/** The fields of the object on top of the stack, which is popped. */
function popFields({ stack }: Thread, frame: Frame, field: Field): Value[] {
  const object = nonNull(stack.refs[frame.top--] as Reference);
  if (!object.type.isSubtypeOf(field.owner)) throw new TypeFault(`a ${object.type.name} has no field ${field}`);
  return object.fields;
}

function changeMonitor({ machine, stack }: Thread, frame: Frame, change: 1 | -1): void {
  const object = nonNull(stack.refs[frame.top--] as Reference);
  const entries = (machine.monitors.get(object) ?? 0) + change;
  if (entries < 0) throw new Raise("IllegalMonitorStateException");
  machine.monitors.set(object, entries);
}

/** Says why an instruction that the inner loop could not carry out has failed. */
function failure({ stack }: Thread, { step, top }: Frame): Raise | TypeFault {
  const { op } = step;
  if (within(op, Op.Iaload, Op.Saload)) return elementFailure(step, stack, top - 1);
  if (within(op, Op.Iastore, Op.Sastore)) return elementFailure(step, stack, top - 1 - widthOf(step.slot));
  if (within(op, Op.Idiv, Op.Lrem)) return divisionByZero();
  if (op === FAILING) return step.error ?? new TypeFault("control has left the method's instructions");
  return new TypeFault(
    `${Op[op]?.toLowerCase()} cannot be used on this ${nonNull(stack.refs[top] as Reference).type.name}`,
  );
}

/** Returns whether the frame goes on to its next step. */
function performOther(thread: Thread, frame: Frame): boolean {
  const { stack, machine } = thread;
  const { step } = frame;
  const [field, type] = [step.field as Field, step.type as JavaClass];
  switch (step.op) {
    case 178 satisfies Op.Getstatic:
      if (!isUsable(thread, frame, field.owner)) return false;
      stack.push(frame, step.slot, field.value);
      return true;
    case 179 satisfies Op.Putstatic:
      if (!isUsable(thread, frame, field.owner)) return false;
      field.value = popStored(thread, frame, field);
      return true;
    case 181 satisfies Op.Putfield: {
      const value = popStored(thread, frame, field);
      popFields(thread, frame, field)[field.index] = value;
      return true;
    }
    case 187 satisfies Op.New:
      if (!isUsable(thread, frame, type)) return false;
      stack.push(frame, Slot.Reference, machine.heap.blank(type));
      return true;
    case 188 satisfies Op.Newarray:
    case 189 satisfies Op.Anewarray:
      stack.push(frame, Slot.Reference, machine.heap.array(type, stack.pop(frame, Slot.Int) as number));
      return true;
    case 197 satisfies Op.Multianewarray: {
      const lengths = Array.from({ length: step.amount }, () => stack.pop(frame, Slot.Int) as number);
      stack.push(frame, Slot.Reference, machine.heap.arrays(type, lengths.reverse()));
      return true;
    }
    case 192 satisfies Op.Checkcast:
    case 193 satisfies Op.Instanceof: {
      const reference = stack.pop(frame, Slot.Reference) as Reference;
      // JVMS 6.5: the class is resolved only for an object.
      if (reference && step.error) throw step.error;
      if (step.op === Op.Checkcast) stack.push(frame, Slot.Reference, cast(reference, type));
      else stack.push(frame, Slot.Int, reference?.type.isSubtypeOf(type) ? 1 : 0);
      return true;
    }
    case 194 satisfies Op.Monitorenter:
    case 195 satisfies Op.Monitorexit:
      changeMonitor(thread, frame, step.op === Op.Monitorenter ? 1 : -1);
      return true;
    case 191 satisfies Op.Athrow: {
      const exception = nonNull(stack.pop(frame, Slot.Reference) as Reference);
      if (!exception.type.supertypes.has(THROWABLE)) throw new TypeFault(`a ${exception.type.name} is thrown`);
      thread.throw(exception);
      return false;
    }
    case 168 satisfies Op.Jsr:
      stack.ints[frame.top + 1] = step.next.pc;
      frame.top = stack.tag(frame.top + 1, Slot.ReturnAddress);
      frame.step = step.target;
      return false;
    case 169 satisfies Op.Ret: {
      stack.require(frame.base + step.operand, Slot.ReturnAddress);
      const target = frame.body?.steps.get(stack.ints[frame.base + step.operand] as number);
      if (!target) throw new TypeFault("a subroutine returns to no instruction");
      frame.step = target;
      return false;
    }
    default:
      throw failure(thread, frame);
  }
}

/** Carries out the frame's step, which has been counted and whose operands have been checked. */
export function perform(thread: Thread, frame: Frame): void {
  const { step } = frame;
  const site = step.site as CallSite;
  frame.pending = false;
  switch (step.op) {
    case 172 satisfies Op.Ireturn:
    case 173 satisfies Op.Lreturn:
    case 174 satisfies Op.Freturn:
    case 175 satisfies Op.Dreturn:
    case 176 satisfies Op.Areturn:
    case 177 satisfies Op.Return:
      thread.finish(frame);
      break;
    case 182 satisfies Op.Invokevirtual:
    case 183 satisfies Op.Invokespecial:
    case 185 satisfies Op.Invokeinterface:
      invokeOnReceiver(thread, frame, site);
      break;
    case 184 satisfies Op.Invokestatic:
    case 186 satisfies Op.Invokedynamic:
      if (isUsable(thread, frame, site.method.owner)) thread.call(frame, site.method);
      break;
    case 200 satisfies typeof LOOP:
      thread.loops.enter(frame);
      break;
    default:
      if (performOther(thread, frame)) frame.step = step.next;
  }
}
