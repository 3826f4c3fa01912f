// Calls. Where several methods may run, each is a path of its own to a label at the next instruction.

import { Instruction } from "../../class/decode";
import { classNameAt, kindAt, Named, readNamed } from "../../class/pool";
import { superOf } from "../../class/records";
import { byteAt } from "../../core/read";
import { Char, Tag } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { Effect, Obstacle, Resource } from "../../format/proofs";
import { chargeConsumption, chargePlatform, Entry, resultLetter, takeGrant } from "../amounts";
import { fresh, Known } from "../claims";
import { classNamed, isInterface, isSurelyAccessible, recordAfter, World } from "../classes";
import { assumePostconditions, Contract, enterContract } from "../contracts";
import { Credit, requireSolvent } from "../credit";
import { dereference, followEdge, followHandlers, mayRaise } from "../edges";
import { Frame, Goal, haveEffects, pop, push, pushUnused, stackAddress } from "../frame";
import { Stack, ZERO } from "../polynomial";
import { slotsOf } from "../signature";
import { Call, cannotProve, openCall, resolvedTarget, targetIn } from "../targets";
import { mayInitialize } from "./fields";

function freshResult(): i32 {
  return slotsOf(resultLetter()) === 1 ? fresh() : ZERO;
}

function finishCall(result: i32): void {
  const slots = slotsOf(resultLetter());
  pop(Call.slots);
  if (slots === 1) push(result);
  else pushUnused(slots);
}

function runBytecode(member: i32): i32 {
  const spent = Credit.spent;
  enterContract(member, Call.slots);
  // Checked before the postconditions are assumed, as the callee may never return.
  requireSolvent();
  if (Goal.resource === Resource.Stack) Credit.spent = spent;
  haveEffects(Contract.effects & ~Effect.Exceptions);
  if (Contract.effects & Effect.Exceptions) followHandlers(Contract.effects & Effect.Exceptions);
  const result = freshResult();
  assumePostconditions(result);
  return result;
}

function runPlatform(grant: i32): i32 {
  const entry = chargePlatform();
  if (grant === 0 && (entry & Entry.Exists) === 0) cannotProve(Obstacle.NoCost);
  requireSolvent();
  if (entry & Entry.Throws || (grant !== 0 && resultLetter() === Char.V)) mayRaise();
  if (grant) return takeGrant(grant);
  return entry & Entry.ReturnsLength ? load<i32>(stackAddress(Call.slots)) : freshResult();
}

/** Takes one of several paths, and puts the state back for the next. `member` is 0 for a platform method. */
function fork(member: i32): void {
  const top = Stack.top;
  const path = Known.path;
  const spent = Credit.spent;
  const depth = Frame.depth;
  const first = stackAddress(Call.slots);
  const receiver = load<i32>(first);
  const second = load<i32>(first, 4);
  finishCall(member ? runBytecode(member) : runPlatform(0));
  followEdge(Instruction.next);
  store<i32>(first, receiver);
  store<i32>(first, second, 4);
  Frame.depth = depth;
  Credit.spent = spent;
  Known.path = path;
  Stack.top = top;
}

/** False means only that resolution or selection may throw. A platform image does not say what methods exist. */
function isSurelyLinked(): bool {
  const isByInterface = isInterface(Call.named);
  if (isByInterface !== (kindAt(Instruction.operand) === Tag.InterfaceMethodref)) return false;
  if (Call.member === 0) return Call.isConstructor && Call.slots === 1 && superOf(Call.named) === 0;
  if (Call.mayBeAbstract || (isByInterface && Call.op !== Op.Invokestatic)) return false;
  return isSurelyAccessible(Call.named, Call.home, Call.member);
}

/** Returns whether the next instruction follows in the same segment. */
export function checkInvoke(op: Op): bool {
  readNamed(Instruction.operand);
  const owner = classNameAt(Named.owner);
  // Only for a better message: the checker refuses an array as a missing class.
  if (TRACER && byteAt(owner + 2) === Char.Bracket) cannotProve(Obstacle.Array);
  openCall(op, classNamed(owner), Named.name, Named.descriptor);
  if (op !== Op.Invokestatic) dereference(load<i32>(stackAddress(Call.slots)));
  const mayFailToStart = op === Op.Invokestatic && mayInitialize(Call.named, Call.home);
  const grant = chargeConsumption();
  if (mayFailToStart || !isSurelyLinked()) mayRaise();

  const resolved = resolvedTarget();
  if (grant !== 0 || (Call.targets === 0 && Call.mayBePlatform)) {
    finishCall(runPlatform(grant));
    return true;
  }
  if (resolved !== 0 && Call.targets === 1 && !Call.mayBePlatform) {
    finishCall(runBytecode(resolved));
    return true;
  }
  if (Call.mayBePlatform) fork(0);
  if (resolved) fork(resolved);
  for (let record = World.firstRecord; Call.isDispatched && record < World.end; record = recordAfter(record)) {
    const member = targetIn(record);
    if (member) fork(member);
  }
  return false;
}
