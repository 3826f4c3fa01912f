// Translates each StackMapTable into stated labels, as it stands. The checker says whether its frames are right.
import { Method, openMethod } from "../class/method";
import { requireMethodDescriptor, wordAt } from "../class/pool";
import { Input, skip, takeI32, takeU16 } from "../class/unit";
import { Fuel } from "../core/fault";
import { u16At } from "../core/read";
import { isBelow } from "../core/words";
import { MAX_CODE_LENGTH, MemberInfo, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { POOL_TYPE, RAW_TYPE, SKIP_ENTRY_SIZE, SKIP_SHIFT } from "../format/hints";
import { Type } from "../format/types";
import { Listed } from "./members";
import { numberSize, Output, reserve, setUint, writeNumber, writeUint } from "./output";
import { Declared, isTableUsedUp, openTable, POOL_SLOT, readFrame, slotAt } from "./stack-map";

class Budget {
  static slots: i32 = 0;
}

/** The number that a type starts with. */
function codeOf(slot: i32): i32 {
  if (isBelow(slot - POOL_SLOT, 1 << 16)) return POOL_TYPE + slot - POOL_SLOT;
  return isBelow(slot, RAW_TYPE) ? slot : RAW_TYPE;
}

function writeLabel(): void {
  let header = Declared.locals << 1;
  const depth = Declared.slots - Declared.locals;
  let size = numberSize(header) + numberSize(depth);
  for (let index = 0; index < Declared.slots; index++) {
    const code = codeOf(slotAt(index));
    size += code === RAW_TYPE ? 5 : numberSize(code);
    if (code === Type.UninitializedThis && index < Declared.locals) header |= 1;
  }
  writeNumber(Declared.pc);
  writeNumber(size << 1);
  writeNumber(header);
  writeNumber(depth);
  for (let index = 0; index < Declared.slots; index++) {
    const code = codeOf(slotAt(index));
    writeNumber(code);
    if (code === RAW_TYPE) writeUint(4, slotAt(index));
  }
}

/** How many labels the open table gives, or minus the fault that is the reason for giving none. */
function countLabels(frames: i32): i32 {
  for (let count = 1; count <= frames; count++) {
    readFrame();
    if (Declared.isMalformed) break;
    Budget.slots -= Declared.slots;
    if (Budget.slots < 0) {
      Budget.slots = -1;
      return -Fault.FrameLimit;
    }
    // The checker refuses this label, so the rest do not matter.
    if (Declared.pc > MAX_CODE_LENGTH) return count;
  }
  return Declared.isMalformed || !isTableUsedUp() ? -Fault.MalformedStackMap : frames;
}

function translate(method: i32, start: i32, end: i32): void {
  requireMethodDescriptor(u16At(Method.member + MemberInfo.Descriptor));
  const fuel = Fuel.left;
  const count = countLabels(openTable(start, end));
  if (count === 0) return;
  writeNumber(method);
  writeNumber(max(count, 0));
  if (count < 0) {
    writeUint(1, -count);
    return;
  }
  let skipEntry = reserve(((count - 1) >> SKIP_SHIFT) * SKIP_ENTRY_SIZE);
  const first = Output.end;
  // Only one pass is paid for, as in the checker. Running out before it does would make a sound class lack frames.
  Fuel.left = fuel;
  openTable(start, end);
  for (let number = 0; number < count; number++) {
    readFrame();
    if (number > 0 && (number & ((1 << SKIP_SHIFT) - 1)) === 0) {
      setUint(skipEntry, 2, Declared.pc);
      setUint(skipEntry + 2, 4, Output.end - first);
      skipEntry += SKIP_ENTRY_SIZE;
    }
    writeLabel();
  }
}

function draftMethod(method: i32): void {
  Input.at = Method.attributes;
  for (let left = takeU16(); left > 0; left--) {
    const name = takeU16();
    const start = skip(takeI32());
    if (wordAt(name) !== Word.StackMapTable) continue;
    if (start < Input.at) translate(method, start, Input.at);
    return;
  }
}

/** For a class whose members were all listed. Its frames may have `maxSlots` slots together. */
export function draftFrames(maxSlots: i32): void {
  // The checker has fresh fuel for this step too.
  Fuel.left = i32.MAX_VALUE;
  Budget.slots = maxSlots;
  Input.at = Listed.methods;
  const methods = takeU16();
  for (let method = 0; method < methods; method++) {
    const hasCode = openMethod();
    const next = Input.at;
    if (hasCode) draftMethod(method);
    Input.at = next;
  }
}
