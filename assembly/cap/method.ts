// The Method component, JCVM 6.10. Nothing in it says where a method ends, so the hints do. The methods that they
// list fill the component, and everything that names a method must name the start of one of them.
import { fail, Where } from "../core/fault";
import { byteAt, u16At } from "../core/read";
import { isBetween } from "../core/words";
import { CapHandler, MAX_CELLS, MAX_LENGTH, MethodFlag } from "../format/cap";
import { MemberFlag, MethodHint } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Cursor, nextByte, openComponent, requireThat, sizeOf, take } from "./cursor";
import { Hint } from "./hints";
import { Member, memberIs, methodOffset, selectMethod } from "./members";
import { isInterface } from "./types";

export class Method {
  static flags: i32 = 0;
  static owner: i32 = 0;
  static signature: i32 = 0;
  static maxStack: i32 = 0;
  static argumentSlots: i32 = 0;
  /** With the arguments. */
  static maxLocals: i32 = 0;
  static code: i32 = 0;
  static length: i32 = 0;
  /** The method's part of the handler table, and the end of the whole table. */
  static handlers: i32 = 0;
  static handlersEnd: i32 = 0;
  static tableEnd: i32 = 0;
}

/** After the last method, the end of the component. */
function startOf(index: i32): i32 {
  return Cap.methods + (index < Hint.methodCount ? methodOffset(index) : sizeOf(Cap.methods));
}

export function checkMethodBoundaries(): void {
  openComponent(Cap.methods);
  Method.handlersEnd = take(nextByte() * CapHandler.Size);
  Method.tableEnd = Cursor.at;
  requireThat(startOf(0) === Cursor.at, Fault.BadMethodHeader);
  for (let index = 0; index < Hint.methodCount; index++) {
    Cursor.at = startOf(index);
    requireThat(Cursor.at < startOf(index + 1) && Cursor.at < Cursor.end, Fault.BadMethodHeader);
    requireThat(byteAt(Hint.methods + index * MethodHint.Size + MethodHint.Owner) < Hint.ownCount, Fault.BadHint);
    selectMethod(index);
    // A method is static, a constructor or abstract, or none of these, but never two.
    requireThat((Member.flags & (Member.flags - 1)) === 0 && !isInterface(Member.owner), Fault.BadMethodHeader);
  }
}

/** JCVM 6.10.4. */
function readHeader(header: i32): void {
  const first = byteAt(header);
  const isExtended = (first & MethodFlag.Extended) !== 0;
  if (first & (isExtended ? ~(MethodFlag.Extended | MethodFlag.Abstract) : MethodFlag.Reserved))
    fail(Fault.BadMethodHeader);
  const second = byteAt(header + 1);
  Method.maxStack = isExtended ? second : first & 15;
  Method.argumentSlots = isExtended ? byteAt(header + 2) : second >> 4;
  Method.maxLocals = Method.argumentSlots + (isExtended ? byteAt(header + 3) : second & 15);
  Method.code = header + (isExtended ? 4 : 2);
}

/** Methods are opened in order: the handlers are sorted by their targets, so each method's follow the last one's. */
export function openMethod(index: i32): void {
  Where.member = methodOffset(index);
  Where.pc = -1;
  selectMethod(index);
  Method.flags = Member.flags;
  Method.owner = Member.owner;
  Method.signature = Member.type;
  readHeader(startOf(index));
  const end = startOf(index + 1);
  Method.length = end - Method.code;
  const isLengthRight = memberIs(MemberFlag.Abstract) ? Method.length === 0 : isBetween(Method.length, 1, MAX_LENGTH);
  if (!isLengthRight || Method.maxLocals > MAX_CELLS) fail(Fault.BadMethodHeader);

  Method.handlers = Method.handlersEnd;
  while (Method.handlersEnd < Method.tableEnd && Cap.methods + u16At(Method.handlersEnd + CapHandler.Target) < end) {
    Method.handlersEnd += CapHandler.Size;
  }
}

/** The pc for an offset in the Method component that is stored at this address. */
export function pcAt(address: i32): i32 {
  return Cap.methods + u16At(address) - Method.code;
}
