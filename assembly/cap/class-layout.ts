// The first pass over the Class component, JCVM 6.9: the hints name exactly its classes, and each follows its
// supertypes, which rules out cycles. Only then may a type be followed to its class.
import { failAt } from "../core/fault";
import { byteAt } from "../core/read";
import { ClassFlag, ClassInfo, EXTERNAL, NONE, Unsupported } from "../format/cap";
import { Fault } from "../format/faults";
import { Cap } from "./components";
import { Cursor, closeComponent, nextByte, nextU16, openComponent, refuse, requireThat, take } from "./cursor";
import { classOf, Hint, nameAt } from "./hints";
import { isInterface } from "./types";

function requireSupertype(reference: i32, offset: i32, wantsInterface: bool): void {
  const type = classOf(reference);
  if (reference < EXTERNAL && reference >= offset) refuse(Fault.CyclicClass, type);
  if (isInterface(type) !== wantsInterface) refuse(wantsInterface ? Fault.BadInterface : Fault.BadSuperclass, type);
}

function checkEntry(offset: i32): void {
  const info = Cursor.at;
  const flags = nextByte();
  const isClass = (flags & ClassFlag.Interface) === 0;
  if (Cap.minor >= 2 && (flags & ClassFlag.Remote) !== 0) failAt(Fault.UnsupportedCap, Unsupported.Remote);
  requireThat((flags & (ClassFlag.Remote | ClassFlag.Reserved)) === 0, Fault.BadClassInfo);
  if (isClass) {
    const reference = nextU16();
    if (reference === NONE) failAt(Fault.UnsupportedCap, Unsupported.RootClass);
    requireSupertype(reference, offset, false);
    take(ClassInfo.Tables - ClassInfo.InstanceSize);
    take(2 * (byteAt(info + ClassInfo.PublicCount) + byteAt(info + ClassInfo.PackageCount)));
  }
  for (let left = flags & ClassFlag.InterfaceCount; left > 0; left--) {
    requireSupertype(nextU16(), offset, true);
    if (isClass) take(nextByte());
  }
  // JCVM 6.9.2.7: the token mapping, and the count after it.
  if (isClass && Cap.minor >= 3) take(byteAt(info + ClassInfo.PublicBase) + byteAt(info + ClassInfo.PublicCount) + 1);
}

export function checkClassLayout(): void {
  openComponent(Cap.classes);
  // The signature pool serves only remote methods.
  if (Cap.minor >= 2) take(nextU16());
  for (let index = 0; index < Hint.ownCount; index++) {
    const offset = Cursor.at - Cap.classes;
    requireThat(nameAt(index) === offset && offset < EXTERNAL, Fault.BadHint);
    checkEntry(offset);
  }
  closeComponent();
  for (let index = Hint.ownCount; index < Hint.nameCount; index++) classOf(nameAt(index));
}
