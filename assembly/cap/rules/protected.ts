import { failWith } from "../../core/fault";
import { MemberFlag } from "../../format/cap-hints";
import { Fault } from "../../format/faults";
import { Member, memberIs } from "../members";
import { Method } from "../method";
import { isAssignable } from "../types";

/**
 * JCVM 7.5, getfield and invokevirtual: a protected member of another package is for its subclasses, on objects of their own.
 * For a static member, `receiver` is the class of the method that is being checked.
 */
export function checkProtected(receiver: i32): void {
  if (!memberIs(MemberFlag.Protected)) return;
  if (!isAssignable(Method.owner, Member.owner) || !isAssignable(receiver, Method.owner)) {
    failWith(Fault.ProtectedAccess, Member.owner, receiver, 0);
  }
}
