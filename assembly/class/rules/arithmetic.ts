// JVMS 4.10.1.9: arithmetic, conversions and comparisons.
import { Op } from "../../format/opcodes";
import { Type } from "../../format/types";
import { familyType } from "../decode";
import { pop, push } from "../frame";

export function checkArithmetic(op: Op): void {
  if (op <= Op.Dneg) {
    const type = familyType((op - Op.Iadd) & 3);
    if (op <= Op.Drem) pop(type);
    push(pop(type));
  } else if (op <= Op.Lxor) {
    const type = familyType((op - Op.Ishl) & 1);
    pop(op <= Op.Lushr ? Type.Int : type);
    push(pop(type));
  } else if (op <= Op.D2f) {
    // Each of the four numeric types converts to the other three, in order.
    const from = (op - Op.I2l) / 3;
    const to = (op - Op.I2l) % 3;
    pop(familyType(from));
    push(familyType(to < from ? to : to + 1));
  } else if (op <= Op.I2s) {
    push(pop(Type.Int));
  } else {
    pop(pop(op === Op.Lcmp ? Type.Long : op <= Op.Fcmpg ? Type.Float : Type.Double));
    push(Type.Int);
  }
}
