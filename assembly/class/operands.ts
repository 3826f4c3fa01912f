// The static constraints on one instruction's operands, JVMS 4.9.1. The typing rules rely on them.

import { fail, failWith } from "../core/fault";
import { byteAt, i32At } from "../core/read";
import { isBetween } from "../core/words";
import { Java, Tag } from "../format/classfile";
import { Fault } from "../format/faults";
import { Shape } from "../format/hints";
import { Op } from "../format/opcodes";
import { LOADABLE_TAGS } from "./class-attributes";
import { Format, familyType, Instruction, SwitchInfo, usesLocal } from "./decode";
import { widthOf } from "./descriptors";
import { Method } from "./method";
import { kindAt, Named, readNamed, requireTag, requireTags } from "./pool";
import { shapeOf } from "./strings";
import { Unit } from "./unit";

const WIDE_TAGS = (1 << Tag.Long) | (1 << Tag.Double);
/** JVMS table 6.5.newarray-A. */
export const FIRST_ARRAY_CODE = 4;
const LAST_ARRAY_CODE = 11;

export function requireOperand(isLegal: bool): void {
  if (!isLegal) fail(Fault.BadOperand);
}

function checkLocal(op: Op): void {
  const place = op - (op < Op.Istore ? Op.Iload : Op.Istore);
  const last = Instruction.operand + (op < Op.Iinc ? widthOf(familyType(place)) - 1 : 0);
  if (last >= Method.maxLocals) failWith(Fault.BadLocal, Method.maxLocals, 0, last);
}

function checkConstant(index: i32, isWide: bool): void {
  let tags = isWide ? WIDE_TAGS : LOADABLE_TAGS & ~(WIDE_TAGS | (1 << Tag.Dynamic));
  if (Unit.major < Java.V5) tags &= ~(1 << Tag.Class);
  if (kindAt(index) === Tag.Dynamic) {
    readNamed(index);
    if (((shapeOf(kindAt(Named.descriptor)) & Shape.Wide) !== 0) === isWide) return;
  }
  requireTags(index, tags);
}

function checkSwitch(pc: i32): void {
  const table = Instruction.operand;
  if (Unit.major < Java.V7) {
    for (let padding = Method.code + pc + 1; padding < table; padding++) requireOperand(byteAt(padding) === 0);
  }
  if (Instruction.op === Op.Tableswitch) return;
  // HotSpot reads a word past a lookupswitch that has no pairs, and so refuses one that ends the code.
  if (Instruction.targets === 1 && Instruction.next === Method.length) fail(Fault.BadCodeLength);
  const end = Method.code + Instruction.next;
  for (let pair = table + SwitchInfo.Pairs + 8; pair < end; pair += 8) requireOperand(i32At(pair - 8) < i32At(pair));
}

function methodTags(op: Op): i32 {
  if (op === Op.Invokedynamic) return 1 << Tag.InvokeDynamic;
  if (op === Op.Invokeinterface) return 1 << Tag.InterfaceMethodref;
  const mayBeInterface = op !== Op.Invokevirtual && Unit.major >= Java.V8;
  return (1 << Tag.Methodref) | (mayBeInterface ? 1 << Tag.InterfaceMethodref : 0);
}

/** Constraints that need a name from the pool are left to the typing rules, which read it anyway. */
export function checkOperands(pc: i32): void {
  const op = Instruction.op;
  const operand = Instruction.operand;
  const format = Instruction.format;
  if (op === Op.Jsr || op === Op.Ret) {
    if (Unit.major >= Java.V7) failWith(Fault.BadOpcode, 0, op, 0);
    Method.hasSubroutines = true;
  }
  if (usesLocal(format)) checkLocal(op);
  else if (format === Format.Switch) checkSwitch(pc);
  else if (format === Format.Plain || format >= Format.Branch || op <= Op.Sipush) return;
  else if (op <= Op.Ldc2_w) checkConstant(operand, op === Op.Ldc2_w);
  else if (op <= Op.Putfield) requireTag(operand, Tag.Fieldref);
  else if (op <= Op.Invokedynamic) requireTags(operand, methodTags(op));
  else if (op === Op.Newarray) requireOperand(isBetween(operand, FIRST_ARRAY_CODE, LAST_ARRAY_CODE));
  else requireTag(operand, Tag.Class);
}
