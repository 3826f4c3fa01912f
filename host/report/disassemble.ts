import { Tag } from "../../assembly/format/classfile.js";
import { Op } from "../../assembly/format/opcodes.js";
import { type Instruction, within } from "../classfile/instructions.js";
import type { ConstantPool } from "../classfile/pool.js";

/** JVMS table 6.5.newarray-A, from code 4. */
const ARRAY_TYPES = ["boolean", "char", "float", "double", "byte", "short", "int", "long"];
const MAX_STRING = 60;
const MAX_CASES = 8;

function nameAndType(pool: ConstantPool, index: number): string {
  if (pool.tag(index) !== Tag.NameAndType) return `#${index}`;
  const descriptor = pool.text(pool.reference(index, 1)) ?? "?";
  return `${pool.text(pool.reference(index, 0)) ?? "?"}${descriptor.startsWith("(") ? "" : ":"}${descriptor}`;
}

export function shorten(text: string, limit: number = MAX_STRING): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

/** A pool entry as an instruction's operand. */
export function constantText(pool: ConstantPool, index: number): string {
  const at = pool.body(index);
  switch (pool.tag(index)) {
    case Tag.Integer:
      return String(pool.view.getInt32(at));
    case Tag.Float:
      return `${Number(pool.view.getFloat32(at).toPrecision(7))}f`;
    case Tag.Long:
      return `${pool.view.getBigInt64(at)}L`;
    case Tag.Double:
      return `${pool.view.getFloat64(at)}d`;
    case Tag.String:
      return JSON.stringify(shorten(pool.text(pool.reference(index, 0)) ?? "?"));
    case Tag.Class:
    case Tag.MethodType:
      return pool.text(pool.reference(index, 0)) ?? "?";
    case Tag.Fieldref:
    case Tag.Methodref:
    case Tag.InterfaceMethodref:
      return `${pool.className(pool.reference(index, 0)) ?? "?"}.${nameAndType(pool, pool.reference(index, 1))}`;
    case Tag.Dynamic:
    case Tag.InvokeDynamic:
      return nameAndType(pool, pool.reference(index, 1));
    default:
      return `#${index}`;
  }
}

export function mnemonic(op: Op): string {
  return Op[op]?.toLowerCase() ?? `0x${op.toString(16)}`;
}

function operands(pool: ConstantPool, { op, local, index, values, targets }: Instruction): (string | number)[] {
  if (op === Op.Newarray) return values.map((code) => ARRAY_TYPES[code - 4] ?? code);
  if (within(op, Op.Tableswitch, Op.Lookupswitch)) {
    const cases = values.slice(0, MAX_CASES).map((key, position) => `${key}: ${targets[position + 1]},`);
    return [...cases, ...(values.length > MAX_CASES ? ["…,"] : []), `default: ${targets[0]}`];
  }
  const isImplicit = within(op, Op.Iload_0, Op.Aload_3) || within(op, Op.Istore_0, Op.Astore_3);
  const first = index !== undefined ? [constantText(pool, index)] : local === undefined || isImplicit ? [] : [local];
  return [...first, ...values, ...targets];
}

export function instructionText(pool: ConstantPool, instruction: Instruction): string {
  return [mnemonic(instruction.op), ...operands(pool, instruction)].join(" ");
}
