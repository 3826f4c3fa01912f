// The outline of a class file, as far as it can be read. Nothing here judges a class: the checker does.

import { Access, HandlerInfo, Java, MemberInfo } from "../../assembly/format/classfile.js";
import { type MemberId, memberId } from "./descriptors.js";
import { ConstantPool } from "./pool.js";

export interface Member {
  readonly offset: number;
  readonly access: number;
  /** Pool indices. */
  readonly name: number;
  readonly descriptor: number;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Handler extends Span {
  readonly target: number;
  readonly catchType: number;
}

export interface Code extends Span {
  readonly maxStack: number;
  readonly maxLocals: number;
  readonly handlerCount: number;
  /** The offset of the Code attribute's own attribute table. */
  readonly attributes: number;
}

const ATTRIBUTE_HEADER = 6;

/** Runs `read`, and returns undefined if it goes past the end of the bytes. */
export function unlessTruncated<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

interface Tables {
  readonly fields: readonly Member[];
  readonly methods: readonly Member[];
  readonly attributes: number | undefined;
}

/** Adds the members of the table at `table` to `members`, and returns its end. */
function readMembers(view: DataView, table: number, members: Member[]): number {
  let at = table + 2;
  for (let left = view.getUint16(table); left > 0; left--) {
    const name = view.getUint16(at + MemberInfo.Name);
    const descriptor = view.getUint16(at + MemberInfo.Descriptor);
    members.push({ offset: at, access: view.getUint16(at), name, descriptor });
    let attributes = view.getUint16(at + MemberInfo.Attributes);
    at += MemberInfo.Attributes + 2;
    for (; attributes > 0; attributes--) at += ATTRIBUTE_HEADER + view.getUint32(at + 2);
  }
  return at;
}

function readTables(view: DataView, start: number | undefined): Tables {
  const fields: Member[] = [];
  const methods: Member[] = [];
  const attributes =
    start === undefined
      ? undefined
      : unlessTruncated(() => readMembers(view, readMembers(view, start, fields), methods));
  return { fields, methods, attributes };
}

export class ClassFile {
  readonly pool: ConstantPool;
  readonly view: DataView;
  readonly major: number;
  access = 0;
  thisClass = 0;
  superClass = 0;
  readonly interfaces: number[] = [];
  readonly name: string | undefined;
  readonly superName: string | undefined;
  /** Where fields_count stands, unless the file is broken before it. */
  private readonly tables: number | undefined;
  private knownTables: Tables | undefined = undefined;

  constructor(readonly bytes: Uint8Array) {
    this.pool = new ConstantPool(bytes);
    this.view = this.pool.view;
    this.major = this.pool.count > 0 ? this.view.getUint16(6) : 0;
    const header = this.pool.end;
    this.tables = header === undefined ? undefined : unlessTruncated(() => this.readHeader(header));
    this.name = this.pool.className(this.thisClass);
    this.superName = this.pool.className(this.superClass);
  }

  private readHeader(header: number): number {
    const { view } = this;
    this.access = view.getUint16(header);
    this.thisClass = view.getUint16(header + 2);
    this.superClass = view.getUint16(header + 4);
    let at = header + 8;
    for (let left = view.getUint16(header + 6); left > 0; left--, at += 2) this.interfaces.push(view.getUint16(at));
    return at;
  }

  /** Read late, as verifying a sound class needs none of it. */
  private get members(): Tables {
    this.knownTables ??= readTables(this.view, this.tables);
    return this.knownTables;
  }

  get fields(): readonly Member[] {
    return this.members.fields;
  }

  get methods(): readonly Member[] {
    return this.members.methods;
  }

  /** The offset of the class's attribute table, or undefined if the file is broken before it. */
  get attributes(): number | undefined {
    return this.members.attributes;
  }

  /** The bodies of the attributes with this name, in the table at `table`, up to where it is broken. */
  findAttributes(table: number | undefined, name: string): Span[] {
    const found: Span[] = [];
    if (table === undefined || table + 2 > this.bytes.length) return found;
    let at = table + 2;
    for (let left = this.view.getUint16(table); left > 0 && at + ATTRIBUTE_HEADER <= this.bytes.length; left--) {
      const start = at + ATTRIBUTE_HEADER;
      const end = start + this.view.getUint32(at + 2);
      if (end > this.bytes.length) break;
      if (this.pool.spells(this.view.getUint16(at), name)) found.push({ start, end });
      at = end;
    }
    return found;
  }

  /** JVMS 4.7.3. */
  code(method: Member): Code | undefined {
    const body = this.findAttributes(method.offset + MemberInfo.Attributes, "Code")[0];
    if (body === undefined || body.start + 8 > body.end) return undefined;
    const start = body.start + 8;
    const end = start + this.view.getUint32(body.start + 4);
    if (end + 2 > body.end) return undefined;
    const handlerCount = this.view.getUint16(end);
    const attributes = end + 2 + handlerCount * HandlerInfo.Size;
    if (attributes > body.end) return undefined;
    const maxStack = this.view.getUint16(body.start);
    return { start, end, maxStack, maxLocals: this.view.getUint16(body.start + 2), handlerCount, attributes };
  }

  handlers(code: Code): Handler[] {
    return Array.from({ length: code.handlerCount }, (_, index) => {
      const field = (offset: HandlerInfo) => this.view.getUint16(code.end + 2 + index * HandlerInfo.Size + offset);
      const [start, end] = [field(HandlerInfo.Start), field(HandlerInfo.End)];
      return { start, end, target: field(HandlerInfo.Target), catchType: field(HandlerInfo.CatchType) };
    });
  }

  /** JVMS 4.6: whatever its flags say, `<clinit>` is static and nothing else. */
  methodAccess(method: Member): number {
    return this.pool.spells(method.name, "<clinit>") ? Access.Static : method.access;
  }

  /** The offset of the PermittedSubclasses list, or 0 if the class is not sealed. */
  get permitted(): number {
    return this.major >= Java.V17 ? (this.findAttributes(this.attributes, "PermittedSubclasses")[0]?.start ?? 0) : 0;
  }

  idOf(member: Member): MemberId {
    return memberId(this.pool.text(member.name) ?? "?", this.pool.text(member.descriptor) ?? "?");
  }

  /** `debit(S)V` for a method, `balance:S` for a field. Only for display: two members can share it. */
  signature(member: Member): string {
    const descriptor = this.pool.text(member.descriptor) ?? "?";
    return `${this.pool.text(member.name) ?? "?"}${this.fields.includes(member) ? ":" : ""}${descriptor}`;
  }

  get sourceFile(): string | undefined {
    const body = this.findAttributes(this.attributes, "SourceFile")[0];
    return body && body.end - body.start === 2 ? this.pool.text(this.view.getUint16(body.start)) : undefined;
  }

  /** JVMS 4.7.12. */
  lineAt(code: Code, pc: number): number | undefined {
    let line: number | undefined;
    let nearest = -1;
    for (const table of this.findAttributes(code.attributes, "LineNumberTable")) {
      for (let at = table.start + 2; at + 4 <= table.end; at += 4) {
        const start = this.view.getUint16(at);
        if (start <= pc && start > nearest) [nearest, line] = [start, this.view.getUint16(at + 2)];
      }
    }
    return line;
  }
}
