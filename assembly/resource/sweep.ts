// Checks one contract against its method: one pass over the code, in segments that start at the entry and at each
// label. A segment knows only the preconditions and its label, and ends where it reaches another or leaves.

import { decode, Instruction } from "../class/decode";
import { selectUnit } from "../class/load";
import { findMember, wantMemberAt } from "../class/members";
import { Method, methodName, openMethod } from "../class/method";
import { kindAt } from "../class/pool";
import { nameOf } from "../class/records";
import { Input, Unit } from "../class/unit";
import { Where } from "../core/fault";
import { Hints } from "../core/read";
import { Arena } from "../format/abi";
import { Access, Tag, Word } from "../format/classfile";
import { CostField, NO_LABEL, Resource } from "../format/proofs";
import { assume, Known, requirePlainBound, Steps } from "./claims";
import { descriptorOf, Found, findNamed, hasAccess, initializersOf, isCode, isMethod } from "./classes";
import { Contract, countCells, readContract } from "./contracts";
import { chargeFixed, requireSolvent, resetCredit } from "./credit";
import { followEdge, Label, Labels, readLabel } from "./edges";
import { CELL_SIZE, cellEffect, Frame, Goal, haveEffects, isFrozen, openFrame, slotAddress, slotsInUse } from "./frame";
import { askCut, onSegment } from "./oracle";
import { costOf } from "./policy";
import { atomValue, Stack, ZERO } from "./polynomial";
import { Wrapped } from "./rules/arithmetic";
import { applyRule } from "./rules/dispatch";
import { Field, resolveField } from "./rules/fields";
import { parameterSlots } from "./signature";
import { enterBlock, nextInt, requireForm } from "./stated";

/** Makes a method the one being checked, if the indexes show that it is a real one. */
function selectMethod(record: i32, member: i32): void {
  requireForm(isCode(record) && findNamed(nameOf(record)) === record);
  selectUnit(record);
  wantMemberAt(member);
  requireForm(member !== 0 && findMember(record, 0) === member && isMethod(member));
  Input.at = member;
  requireForm(openMethod());
  Where.member = member;
  Frame.hasThis = methodName() !== Word.Clinit && !hasAccess(member, Access.Static);
}

/** A cell is a field that the unit itself declares, so no platform method knows of it. */
function openCells(): void {
  let at = Arena.Scratch;
  for (const end = enterBlock(Contract.cells); Hints.at < end; at += CELL_SIZE) {
    const cell = nextInt();
    requireForm(kindAt(cell >> 1) === Tag.Fieldref);
    const field = resolveField(cell >> 1);
    requireForm(field !== 0 && Field.named === Unit.record && Found.home === Unit.record);
    requireForm(!hasAccess(field, Access.Volatile) && hasAccess(field, Access.Static) === ((cell & 1) !== 0));
    requireForm((cell & 1) !== 0 || Frame.hasThis);
    store<i32>(at, cell);
    store<i32>(at, Field.effect, 4);
  }
}

/** Gives each slot its atom: the one from the entry if it cannot have changed, and otherwise its own. */
function startSegment(isEntry: bool, potentials: i32): void {
  const argumentCount = Known.firstGhost - 1 - Frame.cells;
  for (let slot = 0; slot < slotsInUse(); slot++) {
    const local = slot - Frame.cells;
    let atom = isEntry ? 0 : Known.firstSlot + slot;
    if (local < 0) {
      if (isEntry || (cellEffect(slot) & Goal.effects) === 0) atom = 1 + argumentCount + slot;
    } else if (local < argumentCount && (isEntry || isFrozen(local))) {
      atom = 1 + local;
    }
    store<i32>(slotAddress(slot), atomValue(atom));
  }
  Known.firstResult = Known.firstSlot + (isEntry ? 0 : slotsInUse());
  Known.nextAtom = Known.firstSlot + slotsInUse();
  Known.path = 0;
  Stack.top = slotAddress(Frame.cells + Frame.locals + Frame.maxDepth);
  Wrapped.result = 0;
  resetCredit(potentials);
  if (Frame.hasThis) assume(atomValue(1), ZERO);
}

/** The pc of a label, or one past all code after the last. */
function pcOf(label: i32): i32 {
  if (label >= Labels.end) return i32.MAX_VALUE;
  readLabel(label);
  return Label.pc;
}

function runSegment(start: i32, stop: i32): void {
  const bottom = Stack.top;
  let pc = start;
  for (; pc !== stop; pc = Instruction.next) {
    if (TRACER && pc > start && askCut(Stack.top - bottom, Known.nextAtom, Frame.depth)) break;
    requireForm(pc < Method.length);
    decode(pc);
    if (!applyRule(pc)) return;
  }
  followEdge(pc);
}

export function checkContract(contract: i32): void {
  readContract(contract);
  Frame.frozen = nextInt();
  Labels.end = enterBlock(Hints.at);
  Labels.first = Hints.at;
  Goal.resource = Contract.resource;
  Goal.safety = Contract.safety;
  Goal.effects = Contract.effects;
  Goal.postconditions = Contract.postconditions;
  selectMethod(Contract.record, Contract.member);
  // A spare slot, for an exception or for the second half of a result.
  openFrame(countCells(), Method.maxLocals, Method.maxStack + 1);
  openCells();
  const argumentCount = parameterSlots(descriptorOf(Method.member)) + (Frame.hasThis ? 1 : 0);
  Known.firstGhost = 1 + argumentCount + Frame.cells;
  Known.firstSlot = Known.firstGhost + Contract.ghosts;
  Known.preconditions = Contract.preconditions;
  Known.label = 0;
  if (!TRACER) requirePlainBound(Contract.bound);
  Steps.at = Labels.end;

  if (TRACER) onSegment(NO_LABEL);
  startSegment(true, Contract.bound);
  haveEffects(initializersOf(Unit.record));
  const slots: i64 = Method.maxLocals + Method.maxStack;
  chargeFixed(Resource.Stack, slots * costOf(CostField.Slot) + costOf(CostField.Frame));
  runSegment(0, pcOf(Labels.first));

  for (let label = Labels.first; label < Labels.end; ) {
    label = readLabel(label);
    const pc = Label.pc;
    Where.pc = pc;
    requireForm(Label.depth <= Frame.maxDepth);
    Frame.depth = Label.depth;
    Known.label = Label.facts;
    if (TRACER) onSegment(pc);
    startSegment(false, Label.potentials);
    requireSolvent();
    // An empty segment would justify its label by itself.
    requireForm(pcOf(label) > pc);
    runSegment(pc, pcOf(label));
  }
}
