// The ways into the package from outside: the Applet component (JCVM 6.6) and the Export component (JCVM 6.13).
import { byteAt, sameBytes } from "../core/read";
import { ClassFlag, EXTERNAL, MIN_AID } from "../format/cap";
import { ARRAY, CapType, MemberFlag } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap, sameAid } from "./components";
import { closeComponent, nextAid, nextByte, nextU16, openComponent, requireThat } from "./cursor";
import { classOf, parameterCount, signatureType } from "./hints";
import { findMethodAt, findStaticAt, Member, memberIs } from "./members";
import { hasFlag, isInterface } from "./types";

/** static void install(byte[], short, byte), which is how the card will call it. */
function isInstallMethod(): bool {
  const signature = Member.type;
  return (
    Member.flags === MemberFlag.Static &&
    parameterCount(signature) === 3 &&
    signatureType(signature, 0) === (CapType.Byte | ARRAY) &&
    signatureType(signature, 1) === CapType.Short &&
    signatureType(signature, 2) === CapType.Byte &&
    signatureType(signature, 3) === CapType.Void
  );
}

export function checkApplets(): void {
  if (Cap.applets === 0) return;
  openComponent(Cap.applets);
  let left = nextByte();
  requireThat(left > 0, Fault.BadApplet);
  for (; left > 0; left--) {
    const aid = nextAid();
    // An applet has the RID of its package, and an AID of its own.
    requireThat(sameBytes(aid + 1, Cap.aid + 1, MIN_AID), Fault.BadApplet);
    for (let other = Cap.applets + 1; other < aid; other += byteAt(other) + 3) {
      requireThat(!sameAid(aid, other), Fault.BadApplet);
    }
    requireThat(findMethodAt(nextU16()) && isInstallMethod(), Fault.BadApplet);
  }
  closeComponent();
}

function checkExportedClass(): void {
  const reference = nextU16();
  requireThat(reference < EXTERNAL, Fault.BadExport);
  const type = classOf(reference);
  let fields = nextByte();
  let methods = nextByte();
  // A package with applets exports only shareable interfaces.
  requireThat(Cap.applets === 0 || (isInterface(type) && hasFlag(type, ClassFlag.Shareable)), Fault.BadExport);
  requireThat(!isInterface(type) || fields + methods === 0, Fault.BadExport);
  for (; fields > 0; fields--) requireThat(findStaticAt(nextU16()), Fault.BadExport);
  for (; methods > 0; methods--) {
    const isCallable = findMethodAt(nextU16()) && memberIs(MemberFlag.Static | MemberFlag.Constructor);
    requireThat(isCallable && Member.owner === type, Fault.BadExport);
  }
}

export function checkExports(): void {
  if (Cap.exports === 0) return;
  openComponent(Cap.exports);
  let left = nextByte();
  requireThat(left > 0, Fault.BadExport);
  for (; left > 0; left--) checkExportedClass();
  closeComponent();
}
