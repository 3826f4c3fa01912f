// The policy's demands on the code: limits on entry points, and forbidden calls.
// A limit is checked as a call of the entry by a caller whose credit is the limit.

import { selectUnit } from "../class/load";
import { wantMember, wantMemberAt } from "../class/members";
import { classNameAt, entryAt, kindAt, Named, Pool, readNamed, wordAt } from "../class/pool";
import { accessOf } from "../class/records";
import { fail, failAt, Where } from "../core/fault";
import { u16At } from "../core/read";
import { isBetween } from "../core/words";
import { Access, MemberInfo, Tag, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { Op } from "../format/opcodes";
import { Effect, Obstacle, Resource, Safety } from "../format/proofs";
import { amountOf, chargeConsumption } from "./amounts";
import { freshNonNegative, Known, nextStep } from "./claims";
import {
  descriptorOf,
  extendsClass,
  findNamed,
  hasAccess,
  hasInterfaces,
  initializerBit,
  initializersOf,
  isCode,
  isInitializer,
  isInterface,
  isMethod,
  lookUp,
  memberAt,
  memberCount,
  recordAfter,
  World,
} from "./classes";
import { Contract, enterContract } from "./contracts";
import { Credit, charge, requireSolvent, resetCredit } from "./credit";
import { chargeException } from "./edges";
import { Frame, Goal, haveEffects, openFrame, push, pushUnused } from "./frame";
import { askEffects, onSegment } from "./oracle";
import { Rule, readRule, readRuleFor } from "./policy";
import { Stack } from "./polynomial";
import { freshOfType } from "./rules/arithmetic";
import { isReference, nextLetter, openSignature, slotsOf } from "./signature";
import { Call, cannotProve, openCall, resolvedTarget, targetIn } from "./targets";

function openCallOf(op: Op, named: i32, record: i32, member: i32): void {
  selectUnit(record);
  openCall(op, named, u16At(member + MemberInfo.Name), u16At(member + MemberInfo.Descriptor));
}

function chargeCall(): void {
  if (chargeConsumption()) cannotProve(Obstacle.Grant);
}

function chargeContract(member: i32): void {
  enterContract(member, Call.slots);
  haveEffects(Contract.effects);
  if (Contract.effects & Effect.Raises) chargeException();
}

/** An initialiser runs at most once, so each that the run may need is paid for in advance. For stack too, they add up. */
function chargeInitializers(): void {
  for (let record = World.firstRecord; record < World.end; record = recordAfter(record)) {
    if ((initializerBit(record) & World.initializers & Goal.effects) === 0) continue;
    for (let index = memberCount(record) - 1; index >= 0; index--) {
      const member = memberAt(record, index);
      if (!isInitializer(member)) continue;
      openCallOf(Op.Invokestatic, record, record, member);
      chargeCall();
      chargeContract(member);
      // For the ExceptionInInitializerError, which no instruction pays for if the class is the entry's own.
      if (Contract.effects & Effect.Throws) chargeException();
    }
  }
}

/**
 * The embedder passes arguments of the declared types. It tests that none is null before it relies on a heap limit or
 * on the absence of null dereferences, which hardly any code could meet otherwise. All else holds for null too.
 */
function pushArguments(): void {
  const isNonNull = Goal.resource === Resource.Heap || Goal.safety === Safety.NonNull;
  if (Call.op !== Op.Invokestatic) push(freshNonNegative());
  openSignature(Call.descriptor);
  for (let letter = nextLetter(); letter !== 0; letter = nextLetter()) {
    if (slotsOf(letter) === 2) pushUnused(2);
    else push(isReference(letter) && isNonNull ? freshNonNegative() : freshOfType(letter));
  }
}

function requireWithinLimit(member: i32): void {
  if (member === 0) return;
  const top = Stack.top;
  const spent = Credit.spent;
  const fixed = Credit.fixed;
  chargeContract(member);
  requireSolvent();
  Credit.spent = spent;
  Credit.fixed = fixed;
  Stack.top = top;
}

function checkEntry(rule: i32, named: i32, record: i32, member: i32): void {
  Where.member = member;
  if (TRACER) onSegment(member);
  Goal.effects = (TRACER ? askEffects() : nextStep()) | Effect.Exceptions | Effect.Fields;
  const op = hasAccess(member, Access.Static) ? Op.Invokestatic : Op.Invokevirtual;
  openCallOf(op, named, record, member);
  openFrame(0, 0, Call.slots);
  Frame.hasThis = false;
  Known.path = 0;
  Known.label = 0;
  Known.preconditions = 0;
  Known.firstGhost = 1;
  Known.firstSlot = 1;
  Known.nextAtom = 1;
  resetCredit(0);
  pushArguments();
  readRule(rule);
  charge(amountOf(true), -1);
  chargeCall();
  haveEffects(initializersOf(named));
  chargeInitializers();

  openCallOf(op, named, record, member);
  if (Call.mayBePlatform || Call.targets === 0) cannotProve(Obstacle.NoCost);
  requireWithinLimit(resolvedTarget());
  if (!Call.isDispatched || Call.isConstructor) return;
  for (let other = World.firstRecord; other < World.end; other = recordAfter(other))
    requireWithinLimit(targetIn(other));
}

/** Checks a Limit rule for every method that it names, declared or inherited, and their namesakes in subclasses. */
export function checkLimit(rule: i32): void {
  readRule(rule);
  Goal.resource = Rule.resource;
  Goal.safety = Rule.flags;
  const named = findNamed(Rule.owner);
  let entries = 0;
  for (let record = World.firstRecord; isCode(named) && record < World.end; record = recordAfter(record)) {
    selectUnit(record);
    const owner = extendsClass(record, named) ? record : named;
    const isAncestor = extendsClass(owner, record);
    if (!isAncestor && !(isInterface(record) && hasInterfaces(named))) continue;
    for (let index = memberCount(record) - 1; index >= 0; index--) {
      selectUnit(record);
      const member = memberAt(record, index);
      const name = entryAt(u16At(member + MemberInfo.Name));
      if (!isMethod(member) || !readRuleFor(rule, name, descriptorOf(member))) continue;
      if (record !== named && isBetween(wordAt(u16At(member + MemberInfo.Name)), Word.Init, Word.Clinit)) continue;
      wantMemberAt(member);
      // One that is overridden is not an entry. One that only an interface has ends in a refusal.
      if (lookUp(owner, 0) !== (isAncestor ? member : 0)) continue;
      checkEntry(rule, owner, record, member);
      if (owner === named) entries++;
    }
  }
  if (entries === 0) fail(Fault.MissingEntry);
}

function isClosedTo(record: i32, other: i32): bool {
  return !isCode(record) && (accessOf(record) & Access.Final) !== 0 && isCode(other);
}

/** Whether the reference last read could end in the method of the rule last read. In doubt, it could. */
function mayReach(): bool {
  const name = classNameAt(Named.owner);
  const named = findNamed(name);
  const owner = findNamed(Rule.owner);
  if (named === 0 || owner === 0) return true;
  if (wordAt(Named.name) === Word.Init) return named === owner;
  if (extendsClass(named, owner) || extendsClass(owner, named)) return true;
  wantMember(Named.name, Named.descriptor);
  const member = lookUp(owner, 0);
  if ((member !== 0 && hasAccess(member, Access.Static)) || isClosedTo(owner, named) || isClosedTo(named, owner)) {
    return false;
  }
  return isInterface(named) || isInterface(owner);
}

/** Looks at the constant pool, and so sees method handles as well as invoke instructions. */
export function checkForbidden(rule: i32, units: i32): void {
  let record = World.firstRecord;
  for (Where.unit = 0; Where.unit < units; Where.unit++) {
    selectUnit(record);
    for (let index = 1; index < Pool.count; index++) {
      if (!isBetween(kindAt(index), Tag.Methodref, Tag.InterfaceMethodref)) continue;
      readNamed(index);
      if (readRuleFor(rule, entryAt(Named.name), entryAt(Named.descriptor)) && mayReach()) {
        failAt(Fault.ForbiddenCall, index);
      }
    }
    record = recordAfter(record);
  }
  Where.unit = -1;
}
