// JVMS 4.10.1.9: nop, the constants and ldc.
import { Tag, Word } from "../../format/classfile";
import { Op } from "../../format/opcodes";
import { Form, Type } from "../../format/types";
import { Instruction } from "../decode";
import { fieldType } from "../descriptors";
import { push } from "../frame";
import { kindAt, Named, readNamed } from "../pool";

function constantType(index: i32): i32 {
  switch (kindAt(index)) {
    case Tag.Integer:
      return Type.Int;
    case Tag.Float:
      return Type.Float;
    case Tag.Long:
      return Type.Long;
    case Tag.Double:
      return Type.Double;
    case Tag.Class:
      return Form.Outside | Word.Class;
    case Tag.String:
      return Form.Outside | Word.String;
    case Tag.MethodHandle:
      return Form.Outside | Word.MethodHandle;
    case Tag.MethodType:
      return Form.Outside | Word.MethodType;
  }
  readNamed(index);
  return fieldType(Named.descriptor);
}

export function checkConstant(op: Op): void {
  if (op === Op.Nop) return;
  if (op === Op.Aconst_null) push(Type.Null);
  else if (op <= Op.Iconst_5) push(Type.Int);
  else if (op <= Op.Lconst_1) push(Type.Long);
  else if (op <= Op.Fconst_2) push(Type.Float);
  else if (op <= Op.Dconst_1) push(Type.Double);
  else if (op <= Op.Sipush) push(Type.Int);
  else push(constantType(Instruction.operand));
}
