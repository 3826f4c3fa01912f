// Arrays and objects: the checks that the VM makes, and what they take of the heap.

import { Instruction } from "../../class/decode";
import { Method } from "../../class/method";
import { classNameAt, usePool } from "../../class/pool";
import { superOf } from "../../class/records";
import { Unit } from "../../class/unit";
import { byteAt } from "../../core/read";
import { Access, Char } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { Claim, CostField, CREDIT_SCALE, Resource } from "../../format/proofs";
import { assume, freshNonNegative, isAtLeast } from "../claims";
import { classNamed, descriptorOf, hasAccess, isCode, isMethod, memberAt, memberCount } from "../classes";
import { chargeFixed, chargeSum } from "../credit";
import { dereference, mayFail, mayRaise } from "../edges";
import { Goal, pop, push, pushUnused, stackAddress } from "../frame";
import { costOf } from "../policy";
import { addTerm, multiply, Stack, shifted, ZERO } from "../polynomial";
import { isReference, slotsOf } from "../signature";
import { freshOfType, highestOf } from "./arithmetic";
import { mayInitialize } from "./fields";

/** JVMS 6.5: the array type `boolean`, after which come char, float, double, byte, short, int and long. */
const T_BOOLEAN = 4;

export function checkArrayAccess(op: Op): void {
  const isStore = op >= Op.Iastore;
  const load = isStore ? op - (Op.Iastore - Op.Iaload) : op;
  const width = load === Op.Laload || load === Op.Daload ? 2 : 1;
  if (isStore) pop(width);
  const index = pop(1);
  const array = pop(1);
  dereference(array);
  const isAbove = isAtLeast(index, ZERO, 0, Claim.InBounds);
  const isBelow = isAtLeast(array, index, 1, Claim.InBounds);
  if (!isAbove || !isBelow) mayFail(Claim.InBounds);
  else if (op === Op.Aastore) mayRaise();
  assume(index, ZERO);
  assume(array, shifted(index, 1));
  if (isStore) return;
  if (width === 2) pushUnused(width);
  else push(freshOfType(op === Op.Baload ? Char.B : op === Op.Caload ? Char.C : op === Op.Saload ? Char.S : Char.I));
}

/** The size of a field or element whose descriptor starts with this letter. */
function valueSize(letter: i32): i32 {
  const highest = highestOf(letter);
  if (highest) return highest > 0xff ? 2 : 1;
  return isReference(letter) ? costOf(CostField.Reference) : slotsOf(letter) << 2;
}

function elementSize(op: Op, dimensions: i32): i32 {
  if (op === Op.Newarray) return 1 << ((Instruction.operand - T_BOOLEAN) & 3);
  return valueSize(op === Op.Anewarray ? Char.L : byteAt(classNameAt(Instruction.operand) + 2 + dimensions));
}

export function checkNewArray(op: Op, pc: i32): void {
  const dimensions = op === Op.Multianewarray ? byteAt(Method.code + pc + 3) : 1;
  const lengths = stackAddress(dimensions);
  const end = stackAddress(0);
  // A class that is named may fail to link.
  let isSure = op === Op.Newarray;
  for (let at = lengths; at < end && isSure; at += 4) isSure = isAtLeast(load<i32>(at), ZERO, 0, Claim.Size);
  if (!isSure) mayRaise();
  for (let at = lengths; at < end; at += 4) assume(load<i32>(at), ZERO);

  if (Goal.resource === Resource.Heap) {
    // From the innermost array outwards: header + length * (element + all that hangs from the element).
    const sum = Stack.top;
    for (let at = end - 4; at >= lengths; at -= 4) {
      addTerm(sum, 0, CREDIT_SCALE * (at === end - 4 ? elementSize(op, dimensions) : costOf(CostField.Reference)));
      multiply(sum, Stack.top, load<i32>(at));
      addTerm(sum, 0, CREDIT_SCALE * costOf(CostField.ArrayHeader));
    }
    chargeSum(sum);
  }
  push(pop(dimensions));
}

function objectSize(record: i32): i64 {
  let size: i64 = costOf(CostField.ObjectHeader);
  for (; isCode(record); record = superOf(record)) {
    for (let index = memberCount(record) - 1; index >= 0; index--) {
      const member = memberAt(record, index);
      if (isMethod(member) || hasAccess(member, Access.Static)) continue;
      size += valueSize(byteAt(descriptorOf(member) + 2));
    }
  }
  usePool(Unit.record);
  const align: i64 = costOf(CostField.Align);
  return ((size + align - 1) / align) * align;
}

export function checkNew(): void {
  const record = classNamed(classNameAt(Instruction.operand));
  mayInitialize(record, record);
  mayRaise();
  if (Goal.resource === Resource.Heap) chargeFixed(Resource.Heap, objectSize(record));
  // It may become a String.
  push(freshNonNegative());
}
