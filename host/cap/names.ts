// A CAP file has tokens and offsets in place of names. These come from the Debug component or from export files,
// the package's own included. Failing both, a class or method is called after its offset, as in `class@12`.
import { ClassInfo, Component, EXTERNAL, POOL_ENTRY_SIZE, PoolTag } from "../../assembly/format/cap.js";
import { ARRAY, CapType, KIND_MASK, MemberTable, PAYLOAD_SHIFT } from "../../assembly/format/cap-hints.js";
import { readUint } from "../format/records.js";
import type { ListingLine } from "../report/report.js";
import { contentOf, readHeader } from "./cap-file.js";
import { type DebugNames, readDebugNames } from "./debug.js";
import { type DescribedMethod, DescriptorAccess, type Signature } from "./descriptor.js";
import { codeStart, disassemble } from "./instructions.js";
import { type LinkedPackage, ownType } from "./linked.js";
import { type PlatformClass, packagesOf } from "./platform.js";

const KIND_NAMES = [
  ...["nothing usable", "void", "boolean", "byte", "short", "int", "", "", "null", "the second half of an int"],
  ...["uninitialised this", "an uninitialised object", "a return address", "a reference", "an array", "a whole value"],
];
const LETTERS = " VZBSI";
const TABLES: Partial<Record<number, MemberTable>> = {
  [PoolTag.InstanceField]: MemberTable.Fields,
  [PoolTag.StaticField]: MemberTable.StaticFields,
  [PoolTag.StaticMethod]: MemberTable.StaticMethods,
};

export class CapNames {
  readonly debug: DebugNames;
  readonly aid: string | undefined;
  private readonly imported: ReadonlyMap<number, PlatformClass>;

  constructor(readonly linked: LinkedPackage) {
    this.debug = readDebugNames(linked.cap);
    this.aid = readHeader(linked.cap)?.aid;
    this.imported = new Map(
      packagesOf(linked.platform).flatMap(({ classes }) => classes.map((entry) => [entry.type, entry])),
    );
  }

  get packageName(): string {
    return this.linked.cap.folder || (this.aid ?? this.linked.cap.path);
  }

  /** What an export file says of a class, own or imported. */
  private exported(type: number): PlatformClass | undefined {
    const own = this.linked.descriptor?.classes.find(({ offset }) => ownType(offset) === type);
    if (own === undefined) return this.imported.get(type);
    return this.linked.packageFor(this.aid)?.classes.find(({ token }) => token === own.token);
  }

  superOf(offset: number): number {
    return this.linked.typeOf(readUint(contentOf(this.linked.cap, Component.Class), offset + ClassInfo.Super, 2));
  }

  type(word: number): string {
    if (word & ARRAY) return `${this.type(word ^ ARRAY)}[]`;
    const [kind, payload] = [word & KIND_MASK, word >> PAYLOAD_SHIFT];
    if (kind === CapType.Own) return this.debug.classes.get(payload) ?? this.exported(word)?.name ?? `class@${payload}`;
    if (kind === CapType.Imported) return this.exported(word)?.name ?? "an unknown class";
    return `${KIND_NAMES[kind]}${payload > 0 ? ` (pc ${payload})` : ""}`;
  }

  signature(signature: Signature): string {
    const types = signature.map((type) => {
      const word = this.linked.resolve(type);
      return (
        (word & ARRAY ? "[" : "") +
        (type.reference === undefined ? LETTERS[word & KIND_MASK] : `L${this.type(word & ~ARRAY)};`)
      );
    });
    return `(${types.slice(0, -1).join("")})${types.at(-1)}`;
  }

  /** A virtual method has its name from any superclass that exports it. */
  memberName(type: number, table: MemberTable, token: number): string | undefined {
    const name = this.exported(type)?.members[table]?.[token];
    if (name || table !== MemberTable.Methods || (type & KIND_MASK) !== CapType.Own) return name || undefined;
    const above = this.superOf(type >> PAYLOAD_SHIFT);
    return (above & KIND_MASK) === CapType.Own && above >= type ? undefined : this.memberName(above, table, token);
  }

  methodAt(offset: number): DescribedMethod | undefined {
    return this.linked.descriptor?.methods.find((method) => method.offset === offset);
  }

  private isInstall(offset: number): boolean {
    const applets = contentOf(this.linked.cap, Component.Applet);
    for (let at = 1; at < applets.length; at += (applets[at] ?? 0) + 3) {
      if (readUint(applets, at + 1 + (applets[at] ?? 0), 2) === offset) return true;
    }
    return false;
  }

  /** Such as `debit(S)V`. */
  method({ offset, access, owner, token, signature }: DescribedMethod): string {
    const table = access & DescriptorAccess.Static ? MemberTable.StaticMethods : MemberTable.Methods;
    const declared = access & DescriptorAccess.Constructor ? "<init>" : this.memberName(ownType(owner), table, token);
    const name =
      this.debug.methods.get(offset)?.name ?? declared ?? (this.isInstall(offset) ? "install" : `method@${offset}`);
    return name + this.signature(signature);
  }

  /** Such as `Wallet.debit(S)V`: the package is left out. */
  qualifiedMethod(offset: number): string {
    const method = this.methodAt(offset);
    return method
      ? `${this.type(ownType(method.owner)).replace(/.*\//, "")}.${this.method(method)}`
      : `method@${offset}`;
  }

  poolEntry(index: number): string {
    const pool = contentOf(this.linked.cap, Component.ConstantPool);
    const at = 2 + index * POOL_ENTRY_SIZE;
    const [tag = 0, reference, token = 0] = [pool[at], readUint(pool, at + 1, 2), pool[at + 3]];
    if (!(tag in PoolTag)) return `#${index}`;
    if (tag >= PoolTag.StaticField && (reference & EXTERNAL) === 0) {
      const offset = readUint(pool, at + 2, 2);
      return tag === PoolTag.StaticField ? `static@${offset}` : this.qualifiedMethod(offset);
    }
    const type = this.linked.typeOf(reference);
    const owner = type === CapType.Top ? `class 0x${reference.toString(16)}` : this.type(type);
    if (tag === PoolTag.Class) return owner;
    return `${owner}.${this.memberName(type, TABLES[tag] ?? MemberTable.Methods, token) ?? `token${token}`}`;
  }

  listing(offset: number): ListingLine[] {
    const content = contentOf(this.linked.cap, Component.Method);
    const end = this.linked.descriptor?.methods.find((method) => method.offset > offset)?.offset;
    return disassemble(content.subarray(codeStart(content, offset), end), (index) => this.poolEntry(index));
  }
}
