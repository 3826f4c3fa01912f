// The method being checked, and its Code attribute, JVMS 4.7.3.

import { failWith, Where } from "../core/fault";
import { u16At } from "../core/read";
import { isBetween } from "../core/words";
import { HandlerInfo, MAX_CODE_LENGTH, MemberInfo, Word } from "../format/classfile";
import { Fault } from "../format/faults";
import { wordAt } from "./pool";
import { Input, skip, takeI32, takeU16, Unit } from "./unit";

export class Method {
  static member: i32 = 0;
  static maxStack: i32 = 0;
  static maxLocals: i32 = 0;
  static code: i32 = 0;
  static length: i32 = 0;
  static handlers: i32 = 0;
  static handlerCount: i32 = 0;
  /** The Code attribute's own attribute table, and the end of both. */
  static attributes: i32 = 0;
  static end: i32 = 0;
  static result: i32 = 0;
  static hasSubroutines: bool = false;
}

function readCode(): void {
  Method.maxStack = takeU16();
  Method.maxLocals = takeU16();
  Method.length = takeI32();
  if (!isBetween(Method.length, 1, MAX_CODE_LENGTH)) failWith(Fault.BadCodeLength, 0, Method.length, 0);
  Method.code = skip(Method.length);
  Method.handlerCount = takeU16();
  Method.handlers = skip(Method.handlerCount * HandlerInfo.Size);
  Method.attributes = Input.at;
}

/** Reads the method at the cursor and steps over it. Returns whether it has code. */
export function openMethod(): bool {
  Method.member = skip(MemberInfo.Attributes);
  Method.code = 0;
  Where.member = Method.member - Unit.start;
  Where.pc = -1;
  for (let left = takeU16(); left > 0; left--) {
    const name = takeU16();
    const body = skip(takeI32());
    if (wordAt(name) !== Word.Code) continue;
    Method.end = Input.at;
    Input.at = body;
    readCode();
    Input.at = Method.end;
  }
  return Method.code !== 0;
}

export function methodName(): Word {
  return wordAt(u16At(Method.member + MemberInfo.Name));
}
