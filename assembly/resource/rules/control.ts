// Branches, switches, returns and athrow. A branch is an edge, and its condition is a fact on either side.

import { Instruction, targetOf } from "../../class/decode";
import { Method } from "../../class/method";
import { Op } from "../../format/opcodes";
import { Claim, Effect } from "../../format/proofs";
import { assume, isAtLeast, Known, requireAll } from "../claims";
import { descriptorOf } from "../classes";
import { requireSolvent } from "../credit";
import { dereference, followEdge, followHandlers } from "../edges";
import { Goal, pop } from "../frame";
import { onReturn } from "../oracle";
import { allocate, Stack, shifted, ZERO } from "../polynomial";
import { resultLetterOf } from "../signature";
import { narrowed } from "./arithmetic";

/** In the order of the opcodes, where each is next to its opposite. */
enum Relation {
  Equal = 0,
  Unequal = 1,
  Less = 2,
  AtLeast = 3,
  Greater = 4,
  AtMost = 5,
}

function assumeRelation(relation: Relation, a: i32, b: i32): void {
  if (relation === Relation.Unequal) {
    if (isAtLeast(a, b, 0, Claim.Arithmetic)) relation = Relation.Greater;
    else if (isAtLeast(b, a, 0, Claim.Arithmetic)) relation = Relation.Less;
  }
  if (relation === Relation.Less) assume(b, shifted(a, 1));
  if (relation === Relation.Greater) assume(a, shifted(b, 1));
  if (relation === Relation.Equal || relation === Relation.AtLeast) assume(a, b);
  if (relation === Relation.Equal || relation === Relation.AtMost) assume(b, a);
}

function branch(relation: Relation, a: i32, b: i32, target: i32): void {
  const top = Stack.top;
  const path = Known.path;
  assumeRelation(relation, a, b);
  followEdge(target);
  Stack.top = top;
  Known.path = path;
  assumeRelation(relation ^ 1, a, b);
}

function checkReturn(op: Op): void {
  requireSolvent();
  let result = op === Op.Ireturn || op === Op.Freturn || op === Op.Areturn ? pop(1) : ZERO;
  if (op === Op.Ireturn) result = narrowed(result, resultLetterOf(descriptorOf(Method.member)));
  if (TRACER) onReturn(result, Known.path);
  const table = allocate(4);
  store<i32>(table, result);
  requireAll(Goal.postconditions, Known.firstSlot, 1, table, Claim.Postcondition);
}

/** Returns whether the next instruction follows. */
export function checkControl(op: Op, pc: i32): bool {
  if (op <= Op.If_icmple) {
    const b = pop(op >= Op.If_icmpeq ? 1 : 0);
    branch((op - Op.Ifeq) % 6, pop(1), b, targetOf(pc, 0));
  } else if (op >= Op.Ifnull) {
    branch(op === Op.Ifnull ? Relation.Less : Relation.AtLeast, pop(1), ZERO, targetOf(pc, 0));
  } else if (op === Op.Athrow) {
    dereference(pop(1));
    followHandlers(Effect.Throws);
  } else if (op >= Op.Ireturn) {
    checkReturn(op);
  } else {
    // Two references are compared by identity, of which values say nothing.
    pop(op <= Op.If_acmpne ? 2 : op === Op.Goto ? 0 : 1);
    for (let number = 0; number < Instruction.targets; number++) followEdge(targetOf(pc, number));
  }
  return op < Op.Goto || op >= Op.Ifnull;
}
