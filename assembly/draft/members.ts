// Writes a member index. The members are first listed in the work area, each as key << 32 | offset.
import { skipAttributes } from "../class/attributes";
import { readHeader } from "../class/load";
import { methodAccess } from "../class/load-members";
import { Wanted, wantMemberAt } from "../class/members";
import { Pool, requireUtf8 } from "../class/pool";
import { Input, skip, takeU16, Unit } from "../class/unit";
import { u16At } from "../core/read";
import { Access, MemberInfo } from "../format/classfile";
import { MEMBER_KEY_SIZE } from "../format/hints";
import { Output, writeUint } from "./output";

const LISTED_SIZE = 8;

export class Listed {
  static size: i32 = 0;
  /** Where methods_count stands. */
  static methods: i32 = 0;
  static hasFinalMethod: bool = false;
}

function listTable(areMethods: bool): void {
  for (let left = takeU16(); left > 0; left--) {
    const member = skip(MemberInfo.Attributes);
    requireUtf8(u16At(member + MemberInfo.Name));
    requireUtf8(u16At(member + MemberInfo.Descriptor));
    wantMemberAt(member);
    store<i64>(Output.work + Listed.size, ((<i64>Wanted.key) << 32) | <i64>(member - Unit.start));
    Listed.size += LISTED_SIZE;
    if (areMethods && methodAccess(member) & Access.Final) Listed.hasFinalMethod = true;
    skipAttributes();
  }
}

/** Starts after the pool. */
export function listMembers(): void {
  Listed.hasFinalMethod = false;
  readHeader();
  skip(2);
  skip(2 * takeU16());
  listTable(false);
  Listed.methods = Input.at;
  listTable(true);
}

export function hasFinalMethod(): bool {
  return Listed.hasFinalMethod;
}

/** Shell's sort, with Knuth's gaps. */
function sortListed(): void {
  let gap = LISTED_SIZE;
  while (3 * gap < Listed.size) gap = 3 * gap + LISTED_SIZE;
  for (; gap > 0; gap = (gap - LISTED_SIZE) / 3) {
    for (let next = gap; next < Listed.size; next += LISTED_SIZE) {
      const moved = load<i64>(Output.work + next);
      let at = Output.work + next;
      for (; at - gap >= Output.work && load<i64>(at - gap) > moved; at -= gap) store<i64>(at, load<i64>(at - gap));
      store<i64>(at, moved);
    }
  }
}

/** Writes the members that were listed, and returns how many they are. It never traps. */
export function writeMembers(): i32 {
  sortListed();
  const count = Listed.size / LISTED_SIZE;
  for (let at = Output.work; at < Output.work + Listed.size; at += LISTED_SIZE) {
    writeUint(MEMBER_KEY_SIZE, load<i32>(at, 4));
    writeUint(Pool.offsetSize, load<i32>(at));
  }
  Listed.size = 0;
  return count;
}
