// Fields, the cells that follow them, and the class initialisers that a static field or method may set off.

import { Instruction } from "../../class/decode";
import { wantMember } from "../../class/members";
import { methodName } from "../../class/method";
import { classNameAt, entryAt, Named, readNamed } from "../../class/pool";
import { Unit } from "../../class/unit";
import { byteAt, hashText } from "../../core/read";
import { Access, Word } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { Effect, FIELD_BITS } from "../../format/proofs";
import { fresh } from "../claims";
import {
  classNamed,
  Found,
  hasAccess,
  hasInterfaces,
  initializersOf,
  isInterface,
  isSurelyAccessible,
  lookUp,
} from "../classes";
import { dereference, mayRaise } from "../edges";
import { Frame, findCell, haveEffects, isThis, pop, push, pushUnused, slotAddress } from "../frame";
import { slotsOf } from "../signature";
import { narrowed } from "./arithmetic";

/**
 * The first use of `named`, for a member of `home`, may run initialisers. What they cost is charged at the entry point.
 * Returns whether it may throw. The unit's own initialiser has begun, but only a static method shows it did not fail.
 * An interface's may not have begun, if a superclass's initialiser has made an object and called a default method.
 */
export function mayInitialize(named: i32, home: i32): bool {
  const initializers = initializersOf(named);
  if (initializers === 0) return false;
  if (named === Unit.record && home === named && !(Frame.hasThis && isInterface(named))) return Frame.hasThis;
  haveEffects(initializers | Effect.Fields);
  return true;
}

export class Field {
  static named: i32 = 0;
  /** The first letter of its descriptor. */
  static letter: i32 = 0;
  /** By name alone, so that every reference to one field has the same bit. */
  static effect: i32 = 0;
}

/** Returns the field's address, or 0 if it is not in a class with bytecode. Sets Found.home. */
export function resolveField(index: i32): i32 {
  readNamed(index);
  Field.named = classNamed(classNameAt(Named.owner));
  Field.letter = byteAt(entryAt(Named.descriptor) + 2);
  Field.effect = Effect.FirstField << ((hashText(0, entryAt(Named.name)) >>> 16) % FIELD_BITS);
  wantMember(Named.name, Named.descriptor);
  return lookUp(Field.named, 0);
}

/** JVMS 5.4.3.2 and 6.5. An interface's field could hide an inherited one. */
function isSurelyLinked(field: i32, home: i32, isStatic: bool, isPut: bool): bool {
  if (field === 0 || hasAccess(field, Access.Static) !== isStatic) return false;
  if (home !== Field.named && hasInterfaces(Field.named)) return false;
  if (isPut && hasAccess(field, Access.Final)) {
    if (home !== Unit.record || methodName() !== (isStatic ? Word.Clinit : Word.Init)) return false;
  }
  return isSurelyAccessible(Field.named, home, field);
}

export function checkFieldAccess(op: Op): void {
  const isStatic = op <= Op.Putstatic;
  const isPut = op === Op.Putstatic || op === Op.Putfield;
  const field = resolveField(Instruction.operand);
  const home = Found.home;
  const slots = slotsOf(Field.letter);
  const value = pop(isPut ? slots : 0);
  const receiver = pop(isStatic ? 0 : 1);
  const mayFailToStart = isStatic && mayInitialize(Field.named, home);
  if (mayFailToStart || !isSurelyLinked(field, home, isStatic, isPut)) mayRaise();
  dereference(receiver);

  const slot = isStatic || isThis(receiver) ? findCell((Instruction.operand << 1) | (isStatic ? 1 : 0)) : -1;
  if (isPut) {
    // Any other reference may be to the same object.
    haveEffects(Field.effect);
    if (slot >= 0) store<i32>(slotAddress(slot), narrowed(value, Field.letter));
  } else if (slots === 1) {
    push(slot < 0 ? fresh() : load<i32>(slotAddress(slot)));
  } else {
    pushUnused(slots);
  }
}
