// Contracts, and their use at a call. A caller may rely on any contract of the table: there is no receipt unless each
// one has been checked against its method.

import { Unit } from "../class/unit";
import { fail, Where } from "../core/fault";
import { Hints, i32At } from "../core/read";
import { copyWords } from "../core/words";
import { Fault } from "../format/faults";
import { BlockField } from "../format/hints";
import { Claim, MAX_ATOM, Resource } from "../format/proofs";
import { assume, fresh, Known, nextStep, requireAll, takeWitness } from "./claims";
import { World } from "./classes";
import { chargeSum } from "./credit";
import { findCell, Goal, isThis, slotAddress, stackAddress } from "./frame";
import { askContract, askGhost } from "./oracle";
import { allocate, Stack, ZERO } from "./polynomial";
import { addStated, enterBlock, nextInt, requireForm, seekPolynomial, skipBlock, statedValue } from "./stated";

export class Contracts {
  static start: i32 = 0;
  static count: i32 = 0;
}

/** The contract last read. */
export class Contract {
  static member: i32 = 0;
  static resource: i32 = 0;
  static safety: i32 = 0;
  static effects: i32 = 0;
  static record: i32 = 0;
  static ghosts: i32 = 0;
  static cells: i32 = 0;
  static preconditions: i32 = 0;
  static postconditions: i32 = 0;
  static bound: i32 = 0;
}

export function contractAt(index: i32): i32 {
  requireForm(index < Contracts.count);
  return Contracts.start + i32At(Contracts.start + 4 + (index << 2));
}

/** Leaves the cursor at the part that callers do not need. */
export function readContract(contract: i32): void {
  Hints.at = contract;
  Contract.member = nextInt();
  Contract.resource = nextInt();
  Contract.safety = nextInt();
  Contract.effects = nextInt();
  Contract.record = World.firstRecord - BlockField.Record + nextInt();
  Contract.ghosts = nextInt();
  requireForm(Contract.ghosts <= MAX_ATOM);
  Contract.cells = skipBlock();
  Contract.preconditions = skipBlock();
  Contract.postconditions = skipBlock();
  Contract.bound = skipBlock();
}

/** What the callee's atoms stand for in the caller: its arguments, cells and ghosts, and a place for its result. */
class Actuals {
  static table: i32 = 0;
  static count: i32 = 0;
}

function addActual(value: i32): void {
  store<i32>(Actuals.table + (Actuals.count++ << 2), value);
}

export function countCells(): i32 {
  let cells = 0;
  for (const end = enterBlock(Contract.cells); Hints.at < end; nextInt()) cells++;
  return cells;
}

function passArguments(slots: i32): void {
  Actuals.table = allocate((slots + countCells() + Contract.ghosts + 1) << 2);
  Actuals.count = slots;
  copyWords(Actuals.table, stackAddress(slots), slots << 2);
  for (const end = enterBlock(Contract.cells); Hints.at < end; ) {
    const cell = nextInt();
    const isShared = Contract.record === Unit.record && (cell & 1 || (slots > 0 && isThis(load<i32>(Actuals.table))));
    const slot = isShared ? findCell(cell) : -1;
    addActual(slot < 0 ? fresh() : load<i32>(slotAddress(slot)));
  }
  for (let left = Contract.ghosts; left > 0; left--) {
    addActual(takeWitness(TRACER ? askGhost(Actuals.table, Actuals.count, Known.path) : 0));
  }
}

/** Calls a method with the top `slots` of the stack, as far as its start: proves its preconditions and pays for it. */
export function enterContract(member: i32, slots: i32): void {
  readContract(TRACER ? askContract(member, stackAddress(slots), slots, Known.path, Where.pc) : contractAt(nextStep()));
  if (Contract.member !== member || Contract.resource !== Goal.resource || Goal.safety & ~Contract.safety) {
    fail(Fault.WrongContract);
  }
  passArguments(slots);
  requireAll(Contract.preconditions, 1, Actuals.count, Actuals.table, Claim.Precondition);
  if (Goal.resource === Resource.None) return;
  enterBlock(Contract.bound);
  chargeSum(addStated(Stack.top, 1, 1, Actuals.count, Actuals.table));
}

/** The method last entered has returned `result`. */
export function assumePostconditions(result: i32): void {
  addActual(result);
  for (let index = 0; seekPolynomial(Contract.postconditions, index); index++) {
    assume(statedValue(1, Actuals.count, Actuals.table), ZERO);
  }
}
