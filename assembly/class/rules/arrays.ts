// JVMS 4.10.1.9: making, reading and writing arrays.

import { popSlot, wrongType } from "../../core/frame";
import { byteAt } from "../../core/read";
import { MAX_DIMENSIONS } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { ONE_DIMENSION, Type } from "../../format/types";
import { familyType, Instruction } from "../decode";
import { slotType } from "../descriptors";
import { pop, push } from "../frame";
import { Method } from "../method";
import { FIRST_ARRAY_CODE, requireOperand } from "../operands";
import { classType, dimensionsOf, isAssignable, OBJECT } from "../types";

/** JVMS table 6.5.newarray-A, four bits each. */
const ELEMENT_OF_CODE =
  Type.Boolean |
  (Type.Char << 4) |
  (Type.Float << 8) |
  (Type.Double << 12) |
  (Type.Byte << 16) |
  (Type.Short << 20) |
  (Type.Int << 24) |
  (Type.Long << 28);
const REFERENCE_PLACE = Op.Aaload - Op.Iaload;

/** The element type of the load or store at this place in its run: i, l, f, d, a, b, c, s. */
function elementType(place: i32): i32 {
  if (place === REFERENCE_PLACE) return OBJECT;
  return place < REFERENCE_PLACE ? familyType(place) : Type.Byte + place - (Op.Baload - Op.Iaload);
}

export function checkArrayAccess(op: Op): void {
  const isStore = op >= Op.Iastore;
  const element = elementType(op - (isStore ? Op.Iastore : Op.Iaload));
  if (isStore) pop(slotType(element));
  pop(Type.Int);
  let array = popSlot();
  // baload and bastore serve boolean arrays too.
  if (element === Type.Byte && array === (ONE_DIMENSION | Type.Boolean)) array = ONE_DIMENSION | Type.Byte;
  if (!isAssignable(array, ONE_DIMENSION | element)) wrongType(ONE_DIMENSION | element, array);
  if (isStore) return;
  if (element !== OBJECT) push(slotType(element));
  else push(array === Type.Null ? Type.Null : array - ONE_DIMENSION);
}

export function checkArrayLength(): void {
  const array = popSlot();
  if (array !== Type.Null && dimensionsOf(array) === 0) wrongType(Type.AnyArray, array);
  push(Type.Int);
}

export function checkNewArray(op: Op, pc: i32): void {
  let type: i32;
  let counts = 1;
  if (op === Op.Newarray) {
    type = ONE_DIMENSION | ((ELEMENT_OF_CODE >> ((Instruction.operand - FIRST_ARRAY_CODE) << 2)) & 15);
  } else if (op === Op.Anewarray) {
    type = classType(Instruction.operand);
    requireOperand(dimensionsOf(type) < MAX_DIMENSIONS);
    type += ONE_DIMENSION;
  } else {
    type = classType(Instruction.operand);
    counts = byteAt(Method.code + pc + 3);
    requireOperand(counts > 0 && counts <= dimensionsOf(type));
  }
  for (; counts > 0; counts--) pop(Type.Int);
  push(type);
}
