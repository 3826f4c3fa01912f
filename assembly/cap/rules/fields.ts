// JCVM 7.5: getstatic, putstatic, getfield and putfield, each for a, b, s and i.
import { fail, failWith } from "../../core/fault";
import { popSlot, wrongType } from "../../core/frame";
import { CapType, MemberFlag } from "../../format/cap-hints";
import { CapOp } from "../../format/cap-opcodes";
import { Fault } from "../../format/faults";
import { isOp, poolIndex } from "../decode";
import { pop, push, readLocal } from "../frame";
import { Member, memberIs } from "../members";
import { Method } from "../method";
import { resolve } from "../pool";
import { isAssignable } from "../types";
import { familyType, isOfFamily } from "./objects";
import { checkProtected } from "./protected";

/** Returns the type of the object whose field it is. */
function takeReceiver(isPut: bool, isOnThis: bool): i32 {
  const owner = Member.owner;
  // A card may take `this` from local 0 or from the call, so both must have the field.
  if (isOnThis && (Method.flags === MemberFlag.Static || !isAssignable(Method.owner, owner))) fail(Fault.BadOperand);
  const receiver = isOnThis ? readLocal(0) : popSlot();
  // A constructor may set its own class's fields before it calls another constructor.
  if (isPut && receiver === CapType.UninitializedThis && owner === Method.owner) return owner;
  if (!isAssignable(receiver, owner)) {
    if (isOnThis) failWith(Fault.WrongLocal, owner, receiver, 0);
    wrongType(owner, receiver);
  }
  return receiver;
}

export function checkField(op: CapOp): void {
  const isLate = op >= CapOp.Getfield_a_w;
  const form = op - (isLate ? CapOp.Getfield_a_w : CapOp.Getstatic_a);
  const isPut = (form & (isLate ? 8 : 4)) !== 0;
  resolve(poolIndex());
  const type = Member.type;
  if (!isOfFamily(type, form & 3)) failWith(Fault.WrongFieldType, familyType(form & 3), type, 0);
  if (isPut) {
    if (memberIs(MemberFlag.Final)) fail(Fault.FinalField);
    pop(type);
  }
  const isStatic = isOp(CapOp.Getstatic_a, CapOp.Putstatic_i);
  checkProtected(isStatic ? Method.owner : takeReceiver(isPut, isLate && (form & 4) !== 0));
  if (!isPut) push(type);
}
