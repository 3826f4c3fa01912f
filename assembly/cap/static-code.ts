// What must hold of every instruction, reached or not: a linker patches them all.
import { fail, failAt } from "../core/fault";
import { isBelow, isBetween } from "../core/words";
import { CapHandler, PoolTag } from "../format/cap";
import { ArrayType, CapOp } from "../format/cap-opcodes";
import { Fault } from "../format/faults";
import {
  byteOperand,
  decode,
  Instruction,
  indexAddress,
  indexSize,
  isOp,
  keyAt,
  keySize,
  poolIndex,
  targetOf,
} from "./decode";
import { rangeLength } from "./handlers";
import { requireLocation } from "./locations";
import { Method, pcAt } from "./method";
import { requireTag, tagOf } from "./pool";

export function isPrimitiveArrayType(atype: i32): bool {
  return isBetween(atype, ArrayType.Boolean, ArrayType.Int);
}

/** The kind of pool entry that the instruction names, or 0. */
function wantedTag(): i32 {
  const op = Instruction.op;
  if (isOp(CapOp.Getstatic_a, CapOp.Putstatic_i)) return PoolTag.StaticField;
  if (isOp(CapOp.Getfield_a, CapOp.Putfield_i) || op >= CapOp.Getfield_a_w) return PoolTag.InstanceField;
  if (op === CapOp.Invokevirtual) return PoolTag.VirtualMethod;
  if (op === CapOp.Invokespecial && tagOf(poolIndex()) === PoolTag.SuperMethod) return PoolTag.SuperMethod;
  if (isOp(CapOp.Invokespecial, CapOp.Invokestatic)) return PoolTag.StaticMethod;
  if (isOp(CapOp.Checkcast, CapOp.Instanceof)) return isPrimitiveArrayType(byteOperand()) ? 0 : PoolTag.Class;
  return isOp(CapOp.Invokeinterface, CapOp.New) || op === CapOp.Anewarray ? PoolTag.Class : 0;
}

function areKeysSorted(): bool {
  let key = Instruction.cases - keySize();
  for (let left = Instruction.targets - 2; left > 0; left--) {
    if (keyAt(key) >= keyAt(key + Instruction.stride)) return false;
    key += Instruction.stride;
  }
  return true;
}

function areOperandsLegal(): bool {
  const op = Instruction.op;
  if (isOp(CapOp.Slookupswitch, CapOp.Ilookupswitch)) return areKeysSorted();
  if (op === CapOp.Newarray) return isPrimitiveArrayType(byteOperand());
  if (isOp(CapOp.Checkcast, CapOp.Instanceof)) {
    const atype = byteOperand();
    return isPrimitiveArrayType(atype) ? poolIndex() === 0 : atype === ArrayType.None || atype === ArrayType.Reference;
  }
  if (!isOp(CapOp.Dup_x, CapOp.Swap_x)) return true;
  const m = byteOperand() >> 4;
  const n = byteOperand() & 15;
  if (op === CapOp.Swap_x) return isBetween(m, 1, 2) && isBetween(n, 1, 2);
  return isBetween(m, 1, 4) && (n === 0 || isBetween(n, m, m + 4));
}

function checkHandlerRanges(): void {
  for (let handler = Method.handlers; handler < Method.handlersEnd; handler += CapHandler.Size) {
    const start = pcAt(handler + CapHandler.Start);
    const target = pcAt(handler + CapHandler.Target);
    if (target < 0) failAt(Fault.BadHandler, target);
    if (start < 0 || !isBelow(rangeLength(handler) - 1, max(Method.length - start, 0))) failAt(Fault.BadHandler, start);
  }
}

export function checkStaticConstraints(): void {
  checkHandlerRanges();
  for (let pc = 0; pc < Method.length; pc = Instruction.next) {
    decode(pc);
    if (!areOperandsLegal()) fail(Fault.BadOperand);
    for (let number = 0; number < Instruction.targets; number++) {
      if (!isBelow(targetOf(pc, number), Method.length)) failAt(Fault.BadBranch, targetOf(pc, number));
    }
    const tag = wantedTag();
    if (tag === 0) continue;
    requireTag(poolIndex(), tag);
    requireLocation(indexAddress(), indexSize());
  }
}
