// The inner loop. It counts and checks every instruction, and carries out those that stay within a frame and succeed.
// Calls, allocation and anything that throws are left to perform.ts, which keeps this small enough for V8 to optimise.
// A case label is a literal, which the compiler holds to its name: V8 makes a jump table only of literals.
import type { Op } from "../../assembly/format/opcodes.js";
import type { Gauge, Meter } from "../meter/meter.js";
import { calculate } from "./arithmetic.js";
import type { Field } from "./classes.js";
import { loadElement, storeElement } from "./elements.js";
import type { Frame, SlotStack } from "./stack.js";
import { type LOOP, SLICE } from "./steps.js";
import { narrow, type Reference, type Slot, TypeFault } from "./values.js";

// V8 folds a module's own constants, and not imported ones.
const INT = 1 satisfies Slot.Int;
const HIGH = 5 satisfies Slot.High;
const REFERENCE = 6 satisfies Slot.Reference;
const TAG_BITS = 4;
const TAG_MASK = 15;

/** Returns true with the frame at a step that is paid for and left to the caller, and false after a whole slice. */
export function execute(frame: Frame, stack: SlotStack, meter: Meter, instructions: Gauge): boolean {
  const { tags, ints, longs, refs } = stack;
  const base = frame.base | 0;
  const limit = frame.limit | 0;
  let top = frame.top | 0;
  let { step } = frame;
  const budget = Math.min(instructions.left, SLICE) | 0;
  let fuel = budget;
  let fits = true;

  steps: for (;;) {
    fuel = (fuel - step.weight) | 0;
    if (fuel < 0) break;
    const word = tags[top] as number;
    fits = (word & step.mask) === step.pattern && top <= limit;
    if (!fits) break;
    const value = ints[top] as number;
    let taken = false;
    switch (step.op) {
      case 0 satisfies Op.Nop:
        break;
      case 1 satisfies Op.Aconst_null:
      case 18 satisfies Op.Ldc:
        refs[++top] = step.constant;
        tags[top] = (word << TAG_BITS) | REFERENCE;
        break;
      case 16 satisfies Op.Bipush:
        ints[++top] = step.operand;
        tags[top] = (word << TAG_BITS) | step.slot;
        break;
      case 20 satisfies Op.Ldc2_w:
        longs[top + 1] = step.bits;
        top = stack.tag(top + 1, step.slot);
        break;

      case 21 satisfies Op.Iload:
        fits = ((tags[base + step.operand] as number) & TAG_MASK) === step.slot;
        if (!fits) break steps;
        ints[++top] = ints[base + step.operand] as number;
        tags[top] = (word << TAG_BITS) | step.slot;
        break;
      case 22 satisfies Op.Lload: {
        const local = base + step.operand;
        fits = ((tags[local] as number) & TAG_MASK) === step.slot && ((tags[local + 1] as number) & TAG_MASK) === HIGH;
        if (!fits) break steps;
        longs[++top] = longs[local] as bigint;
        tags[top++] = (word << TAG_BITS) | step.slot;
        tags[top] = (((word << TAG_BITS) | step.slot) << TAG_BITS) | HIGH;
        break;
      }
      case 25 satisfies Op.Aload:
        fits = ((tags[base + step.operand] as number) & TAG_MASK) === REFERENCE;
        if (!fits) break steps;
        refs[++top] = refs[base + step.operand] as Reference;
        tags[top] = (word << TAG_BITS) | REFERENCE;
        break;
      case 54 satisfies Op.Istore:
        ints[base + step.operand] = value;
        tags[base + step.operand] = word;
        top--;
        break;
      case 55 satisfies Op.Lstore:
        longs[base + step.operand] = longs[top - 1] as bigint;
        tags[base + step.operand] = step.slot;
        tags[base + step.operand + 1] = HIGH;
        top -= 2;
        break;
      case 58 satisfies Op.Astore:
        refs[base + step.operand] = refs[top--] as Reference;
        ints[base + step.operand] = value;
        tags[base + step.operand] = word;
        break;
      case 132 satisfies Op.Iinc:
        fits = ((tags[base + step.operand] as number) & TAG_MASK) === INT;
        if (!fits) break steps;
        ints[base + step.operand] = ((ints[base + step.operand] as number) + step.amount) | 0;
        break;

      case 87 satisfies Op.Pop:
      case 89 satisfies Op.Dup:
        fits = (word & TAG_MASK) !== 0 && (word & TAG_MASK) !== HIGH;
        if (!fits) break steps;
        refs[top + 1] = refs[top] as Reference;
        ints[top + 1] = value;
        tags[top + 1] = (word << TAG_BITS) | (word & TAG_MASK);
        top += step.op === (89 satisfies Op.Dup) ? 1 : -1;
        break;

      case 96 satisfies Op.Iadd:
        (ints[--top] as number) += value;
        break;
      case 100 satisfies Op.Isub:
        (ints[--top] as number) -= value;
        break;
      case 104 satisfies Op.Imul:
        ints[--top] = Math.imul(ints[top] as number, value);
        break;
      case 108 satisfies Op.Idiv:
        if (value === 0) break steps;
        ints[--top] = ((ints[top] as number) / value) | 0;
        break;
      case 112 satisfies Op.Irem:
        if (value === 0) break steps;
        ints[--top] = ((ints[top] as number) % value) | 0;
        break;
      case 116 satisfies Op.Ineg:
        ints[top] = (0 - value) | 0;
        break;
      case 120 satisfies Op.Ishl:
        (ints[--top] as number) <<= value;
        break;
      case 122 satisfies Op.Ishr:
        (ints[--top] as number) >>= value;
        break;
      case 124 satisfies Op.Iushr:
        (ints[--top] as number) >>>= value;
        break;
      case 126 satisfies Op.Iand:
        (ints[--top] as number) &= value;
        break;
      case 128 satisfies Op.Ior:
        (ints[--top] as number) |= value;
        break;
      case 130 satisfies Op.Ixor:
        (ints[--top] as number) ^= value;
        break;
      case 145 satisfies Op.I2b:
        ints[top] = (value << 24) >> 24;
        break;
      case 146 satisfies Op.I2c:
        ints[top] = value & 0xffff;
        break;
      case 147 satisfies Op.I2s:
        ints[top] = (value << 16) >> 16;
        break;

      case 153 satisfies Op.Ifeq:
        taken = ints[top--] === 0;
        break;
      case 154 satisfies Op.Ifne:
        taken = ints[top--] !== 0;
        break;
      case 155 satisfies Op.Iflt:
        taken = (ints[top--] as number) < 0;
        break;
      case 156 satisfies Op.Ifge:
        taken = (ints[top--] as number) >= 0;
        break;
      case 157 satisfies Op.Ifgt:
        taken = (ints[top--] as number) > 0;
        break;
      case 158 satisfies Op.Ifle:
        taken = (ints[top--] as number) <= 0;
        break;
      case 159 satisfies Op.If_icmpeq:
        top -= 2;
        taken = ints[top + 1] === value;
        break;
      case 160 satisfies Op.If_icmpne:
        top -= 2;
        taken = ints[top + 1] !== value;
        break;
      case 161 satisfies Op.If_icmplt:
        top -= 2;
        taken = (ints[top + 1] as number) < value;
        break;
      case 162 satisfies Op.If_icmpge:
        top -= 2;
        taken = (ints[top + 1] as number) >= value;
        break;
      case 163 satisfies Op.If_icmpgt:
        top -= 2;
        taken = (ints[top + 1] as number) > value;
        break;
      case 164 satisfies Op.If_icmple:
        top -= 2;
        taken = (ints[top + 1] as number) <= value;
        break;
      case 165 satisfies Op.If_acmpeq:
        top -= 2;
        taken = refs[top + 1] === refs[top + 2];
        break;
      case 166 satisfies Op.If_acmpne:
        top -= 2;
        taken = refs[top + 1] !== refs[top + 2];
        break;
      case 198 satisfies Op.Ifnull:
        taken = refs[top--] === null;
        break;
      case 199 satisfies Op.Ifnonnull:
        taken = refs[top--] !== null;
        break;
      case 167 satisfies Op.Goto:
        taken = true;
        break;
      case 200 satisfies typeof LOOP:
        if (step.amount === 0) break steps;
        step.amount--;
        break;
      case 170 satisfies Op.Tableswitch:
      case 171 satisfies Op.Lookupswitch:
        top--;
        step = step.cases?.get(value) ?? step.target;
        continue;

      case 46 satisfies Op.Iaload:
      case 47 satisfies Op.Laload:
      case 48 satisfies Op.Faload:
      case 49 satisfies Op.Daload:
      case 50 satisfies Op.Aaload:
      case 51 satisfies Op.Baload:
      case 52 satisfies Op.Caload:
      case 53 satisfies Op.Saload: {
        const after = loadElement(step, stack, top - 1);
        if (after < 0) break steps;
        top = after;
        break;
      }
      case 79 satisfies Op.Iastore:
      case 81 satisfies Op.Fastore:
      case 83 satisfies Op.Aastore:
      case 84 satisfies Op.Bastore:
      case 85 satisfies Op.Castore:
      case 86 satisfies Op.Sastore:
        if (!storeElement(step, stack, top - 2)) break steps;
        top -= 3;
        break;
      case 80 satisfies Op.Lastore:
      case 82 satisfies Op.Dastore:
        if (!storeElement(step, stack, top - 3)) break steps;
        top -= 4;
        break;
      case 190 satisfies Op.Arraylength: {
        const array = refs[top] as Reference;
        if (array === null || array.type.elementKind === 0) break steps;
        ints[top] = array.length;
        tags[top] = (word & ~TAG_MASK) | INT;
        break;
      }

      case 178 satisfies Op.Getstatic: {
        const field = step.field as Field;
        if (!field.owner.usable) break steps;
        top = stack.write(top + 1, step.slot, field.value);
        break;
      }
      case 180 satisfies Op.Getfield: {
        const { owner, depth, index } = step.field as Field;
        const object = refs[top] as Reference;
        if (object === null || object.type.ancestors[depth] !== owner || !object.ready) break steps;
        top = stack.write(top, step.slot, object.fields[index] as Reference);
        break;
      }
      case 181 satisfies Op.Putfield: {
        if (step.slot !== INT) break steps;
        const { owner, depth, index, descriptor } = step.field as Field;
        const object = refs[top - 1] as Reference;
        if (object === null || object.type.ancestors[depth] !== owner) break steps;
        object.fields[index] = narrow(descriptor, value);
        top -= 2;
        break;
      }

      case 172 satisfies Op.Ireturn:
      case 176 satisfies Op.Areturn:
      case 177 satisfies Op.Return:
      case 182 satisfies Op.Invokevirtual:
      case 183 satisfies Op.Invokespecial:
      case 184 satisfies Op.Invokestatic:
        break steps;
      default: {
        const after = calculate(step.op, stack, top);
        if (after < 0) break steps;
        top = after;
      }
    }
    step = taken ? step.target : step.next;
  }

  frame.step = step;
  frame.top = top;
  meter.charge(instructions, budget - (fuel < 0 ? fuel + step.weight : fuel));
  if (!fits) throw new TypeFault("an operand or a local has the wrong tag, or the operand stack overflowed");
  // This charge fails, and so stops the run with the step not started.
  if (fuel < 0 && step.weight > instructions.left) meter.charge(instructions, step.weight);
  return fuel >= 0;
}
