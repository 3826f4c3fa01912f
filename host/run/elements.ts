// Loads from and stores to arrays. Each kind has its own line, so that each stays monomorphic.
import type { Op } from "../../assembly/format/opcodes.js";
import type { JavaClass } from "./classes.js";
import type { SlotStack } from "./stack.js";
import type { Step } from "./steps.js";
import { type JavaObject, nonNull, Raise, type Reference, Slot, TypeFault } from "./values.js";

const BOOLEAN = "Z".charCodeAt(0);
const BYTE = "B".charCodeAt(0);

function isOfKind({ type: { elementKind } }: JavaObject, step: Step): boolean {
  return elementKind === step.operand || (elementKind === BOOLEAN && step.operand === BYTE);
}

/** The array is at the slot `at`, and the index above it. Returns the new top, or -1 if the load fails. */
export function loadElement(step: Step, stack: SlotStack, at: number): number {
  const { ints } = stack;
  const array = stack.refs[at] as Reference;
  const index = ints[at + 1] as number;
  if (array === null || index < 0 || index >= array.length || !isOfKind(array, step)) return -1;
  const { data } = array;
  switch (step.op) {
    case 46 satisfies Op.Iaload:
      ints[at] = (data as Int32Array)[index] as number;
      break;
    case 47 satisfies Op.Laload:
      stack.longs[at] = (data as BigInt64Array)[index] as bigint;
      break;
    case 48 satisfies Op.Faload:
      stack.floats[at] = (data as Float32Array)[index] as number;
      break;
    case 49 satisfies Op.Daload:
      stack.doubles[at] = (data as Float64Array)[index] as number;
      break;
    case 50 satisfies Op.Aaload:
      stack.refs[at] = array.fields[index] as Reference;
      break;
    case 51 satisfies Op.Baload:
      ints[at] = (data as Int8Array)[index] as number;
      break;
    case 52 satisfies Op.Caload:
      ints[at] = (data as Uint16Array)[index] as number;
      break;
    default:
      ints[at] = (data as Int16Array)[index] as number;
  }
  return stack.tag(at, step.slot);
}

/** JVMS 6.5 `aastore`. */
export function mayHold(array: JavaObject, element: Reference): boolean {
  return element === null || (element.ready && element.type.isSubtypeOf(array.type.component as JavaClass));
}

/** The array is at the slot `at`, with the index and the value above it. Returns false if the store fails. */
export function storeElement(step: Step, stack: SlotStack, at: number): boolean {
  const array = stack.refs[at] as Reference;
  const index = stack.ints[at + 1] as number;
  if (array === null || index < 0 || index >= array.length || !isOfKind(array, step)) return false;
  const { data } = array;
  const value = stack.ints[at + 2] as number;
  switch (step.op) {
    case 79 satisfies Op.Iastore:
      (data as Int32Array)[index] = value;
      break;
    case 80 satisfies Op.Lastore:
      (data as BigInt64Array)[index] = stack.longs[at + 2] as bigint;
      break;
    case 81 satisfies Op.Fastore:
      (data as Float32Array)[index] = stack.floats[at + 2] as number;
      break;
    case 82 satisfies Op.Dastore:
      (data as Float64Array)[index] = stack.doubles[at + 2] as number;
      break;
    case 83 satisfies Op.Aastore:
      if (!mayHold(array, stack.refs[at + 2] as Reference)) return false;
      array.fields[index] = stack.refs[at + 2] as Reference;
      break;
    case 84 satisfies Op.Bastore:
      (data as Int8Array)[index] = array.type.elementKind === BOOLEAN ? value & 1 : value;
      break;
    case 85 satisfies Op.Castore:
      (data as Uint16Array)[index] = value;
      break;
    default:
      (data as Int16Array)[index] = value;
  }
  return true;
}

/** Why a load or a store failed. */
export function elementFailure(step: Step, stack: SlotStack, at: number): Raise {
  const array = nonNull(stack.refs[at] as Reference);
  const index = stack.ints[at + 1] as number;
  if (!isOfKind(array, step)) throw new TypeFault(`${array.type.name} is used as another kind of array`);
  if (index < 0 || index >= array.length) {
    return new Raise("ArrayIndexOutOfBoundsException", `Index ${index} out of bounds for length ${array.length}`);
  }
  stack.require(at + 2, Slot.Reference);
  return new Raise("ArrayStoreException", stack.refs[at + 2]?.type.javaName);
}
