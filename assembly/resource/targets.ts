// Which methods a call may run, JVMS 5.4.3.3 and 5.4.6, and which rules of the policy apply to it.

import { findMember, wantMember } from "../class/members";
import { entryAt, wordAt } from "../class/pool";
import { accessOf, superOf } from "../class/records";
import { Unit } from "../class/unit";
import { failAt } from "../core/fault";
import { Access, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Op } from "../format/opcodes";
import { Obstacle, RuleKind } from "../format/proofs";
import {
  extendsClass,
  Found,
  findNamed,
  hasAccess,
  hasLambdas,
  isCode,
  isInterface,
  lookUp,
  mayImplement,
  recordAfter,
  World,
} from "./classes";
import { Rule, readRuleFor } from "./policy";
import { parameterSlots } from "./signature";

/** The call being checked. Its name and descriptor are the wanted member throughout. */
export class Call {
  static op: Op = 0;
  static named: i32 = 0;
  static name: i32 = 0;
  static descriptor: i32 = 0;
  static isConstructor: bool = false;
  /** With the receiver. */
  static slots: i32 = 0;
  /** What it resolves to among the classes with bytecode, or 0; and Found.home for that. */
  static member: i32 = 0;
  static home: i32 = 0;
  static isDispatched: bool = false;
  /** How many methods with bytecode it may run, and whether it may run a platform method or an abstract one. */
  static targets: i32 = 0;
  static mayBePlatform: bool = false;
  static mayBeAbstract: bool = false;
}

export function cannotProve(obstacle: Obstacle): void {
  failAt(Fault.Unprovable, obstacle);
}

function requireLinkage(isUsual: bool): void {
  if (!isUsual) cannotProve(Obstacle.Linkage);
}

/** Notes a method that has no bytecode, and returns 0 for it. */
function withBytecode(member: i32): i32 {
  if (member === 0 || hasAccess(member, Access.Native)) Call.mayBePlatform = true;
  else if (hasAccess(member, Access.Abstract)) Call.mayBeAbstract = true;
  else return member;
  return 0;
}

/** The method with bytecode that the call resolves to, or 0. */
export function resolvedTarget(): i32 {
  return Call.member === 0 && isInterface(Call.named) && isCode(Call.named) && Call.isDispatched
    ? 0
    : withBytecode(Call.member);
}

/** The method with bytecode, other than the resolved one, that one class adds to a dispatched call; or 0. */
export function targetIn(record: i32): i32 {
  const isByInterface = isInterface(Call.named);
  let member = 0;
  if (isInterface(record)) {
    // A default method is chosen only if no class has the method.
    if (isByInterface || Call.member === 0) member = findMember(record, 0);
  } else if (!isByInterface) {
    if (extendsClass(record, Call.named)) member = findMember(record, 0);
  } else if ((accessOf(record) & Access.Abstract) === 0 && mayImplement(record, Call.named)) {
    member = lookUp(record, Access.Static | Access.Private);
    if (member === 0) Call.mayBePlatform = true;
  }
  if (member === 0 || member === Call.member || hasAccess(member, Access.Static | Access.Private)) return 0;
  return withBytecode(member);
}

/** `name` and `descriptor` are indices in the unit's pool. */
export function openCall(op: Op, named: i32, name: i32, descriptor: i32): void {
  const isStatic = op === Op.Invokestatic;
  Call.op = op;
  Call.named = named;
  Call.name = entryAt(name);
  Call.descriptor = entryAt(descriptor);
  Call.isConstructor = wordAt(name) === Word.Init;
  Call.slots = parameterSlots(Call.descriptor) + (isStatic ? 0 : 1);
  wantMember(name, descriptor);
  const member = lookUp(named, 0);
  Call.member = member;
  Call.home = Found.home;
  requireLinkage(member === 0 || wordAt(name) === Word.Clinit || hasAccess(member, Access.Static) === isStatic);
  if (Call.isConstructor) requireLinkage(Call.home === named);
  else if (op === Op.Invokespecial) requireLinkage(isSpecialCallPlain());

  Call.isDispatched = !isStatic && op !== Op.Invokespecial && (member === 0 || !hasAccess(member, Access.Private));
  Call.mayBePlatform = false;
  Call.mayBeAbstract = false;
  Call.targets = resolvedTarget() ? 1 : 0;
  if (!Call.isDispatched) return;
  // A lambda's class extends Object, and its one method may have any name.
  if ((isInterface(named) || superOf(named) === 0) && hasLambdas()) cannotProve(Obstacle.Lambda);
  for (let record = World.firstRecord; record < World.end; record = recordAfter(record)) {
    if (targetIn(record)) Call.targets++;
  }
}

/** JVMS 6.5: `super.m()` is looked up from the direct superclass, whichever class it names, and then in interfaces. */
function isSpecialCallPlain(): bool {
  for (let record = World.firstRecord; Call.member === 0 && record < World.end; record = recordAfter(record)) {
    if (isInterface(record) && findMember(record, 0) !== 0) return false;
  }
  if (Call.named === Unit.record) return true;
  if (isInterface(Call.named)) return Call.member !== 0;
  return lookUp(superOf(Unit.record), 0) === Call.member;
}

export enum Match {
  No = 0,
  Maybe = 1,
  Surely = 2,
}

/** Whether a rule applies to the call, as docs/policies.md has it. Unless not, the rule has been read. */
export function matchRule(rule: i32): Match {
  if (!readRuleFor(rule, Call.name, Call.descriptor)) return Match.No;
  const owner = findNamed(Rule.owner);
  if (Call.isConstructor) return owner === Call.named ? Match.Surely : Match.No;
  if (owner === 0) return Match.Maybe;
  const isSameMethod = lookUp(owner, 0) === Call.member;
  if (Call.op === Op.Invokestatic) {
    // Which platform class declares a method is not known.
    return !isSameMethod ? Match.No : Found.home === Call.home ? Match.Surely : Match.Maybe;
  }
  // A method that only shares its name with the one that grants must not earn credit.
  if (extendsClass(Call.named, owner)) return isSameMethod || Rule.kind !== RuleKind.Grant ? Match.Surely : Match.Maybe;
  return extendsClass(owner, Call.named) || isInterface(owner) || isInterface(Call.named) ? Match.Maybe : Match.No;
}
