import { ByteWriter, modifiedUtf8, words } from "./bytes.js";
import type { Statement } from "./tokens.js";

/** JVMS 4.4, under the names that the assembler uses between braces. */
export const TAGS = {
  utf8: 1,
  int: 3,
  float: 4,
  long: 5,
  double: 6,
  class: 7,
  string: 8,
  field: 9,
  method: 10,
  imethod: 11,
  nameandtype: 12,
  handle: 15,
  methodtype: 16,
  dynamic: 17,
  callsite: 18,
} as const;

export type ConstantKind = keyof typeof TAGS;

/** JVMS 5.4.3.5, from kind 1. */
const HANDLE_KINDS = [
  ...["getfield", "getstatic", "putfield", "putstatic"],
  ...["invokevirtual", "invokestatic", "invokespecial", "newinvokespecial", "invokeinterface"],
];

/** Splits `name:I` or `name(I)V` into the name and the descriptor. */
export function splitSignature(signature: string): [name: string, descriptor: string] {
  const colon = signature.lastIndexOf(":");
  if (colon >= 0) return [signature.slice(0, colon), signature.slice(colon + 1)];
  const open = signature.indexOf("(");
  if (open < 0) throw new Error(`${signature} has no descriptor`);
  return [signature.slice(0, open), signature.slice(open)];
}

export function argumentSlots(descriptor: string): number {
  const types = descriptor.slice(1, descriptor.lastIndexOf(")")).match(/\[*(L[^;]*;|.)/g) ?? [];
  return types.length + types.filter((type) => type === "J" || type === "D").length;
}

function numberBytes(kind: "int" | "float" | "long" | "double", text: string): Uint8Array {
  const view = new DataView(new ArrayBuffer(kind === "int" || kind === "float" ? 4 : 8));
  if (kind === "int") view.setInt32(0, Number(text));
  else if (kind === "float") view.setFloat32(0, Number(text));
  else if (kind === "long") view.setBigInt64(0, BigInt(text));
  else view.setFloat64(0, Number(text));
  return new Uint8Array(view.buffer);
}

/** A constant pool under construction, and the syntax of its entries. Equal entries are shared. */
export class Pool {
  private readonly out = new ByteWriter();
  private readonly indices = new Map<string, number>();
  private readonly bootstrapNames = new Map<string, number>();
  private count = 1;
  readonly bootstrapMethods: Uint8Array[] = [];

  utf8(text: string): number {
    const bytes = modifiedUtf8(text);
    return this.add("utf8", new ByteWriter().u2(bytes.length).raw(bytes).finish());
  }

  class(name: string): number {
    return this.add("class", words(this.utf8(name)));
  }

  /** An operand that is usually of the given kind: that kind's short form, `#index`, or any entry in braces. */
  operand(statement: Statement, kind: ConstantKind): number {
    if (statement.peek().startsWith("#")) return Number(statement.word().slice(1));
    if (!statement.accept("{")) return this.entry(statement, kind);
    const stated = statement.word();
    if (stated !== "raw" && !(stated in TAGS)) throw new Error(`unknown kind of constant ${stated}`);
    const index = stated === "raw" ? this.append(this.data(statement)) : this.entry(statement, stated as ConstantKind);
    statement.expect("}");
    return index;
  }

  /** A literal, `#index`, or any entry in braces. */
  constant(statement: Statement): number {
    const number = /^(-?\d+(?:\.\d+)?)([LFD]?)$/.exec(statement.peek());
    if (!number) return this.operand(statement, "string");
    statement.word();
    const kind = ({ L: "long", F: "float", D: "double" } as const)[number[2] ?? ""] ?? "int";
    return this.add(kind, numberBytes(kind, number[1] ?? ""));
  }

  /** Bytes in hexadecimal, mixed with entries in braces, which stand for their two-byte index. */
  data(statement: Statement): Uint8Array {
    const out = new ByteWriter();
    while (statement.more) {
      if (statement.peek() === "{") out.u2(this.constant(statement));
      else if (/^([0-9a-f]{2})+$/i.test(statement.peek())) out.raw(Buffer.from(statement.word(), "hex"));
      else throw new Error(`${statement.peek()} is not hexadecimal bytes`);
    }
    return out.finish();
  }

  declareBootstrap(statement: Statement): void {
    const name = statement.word();
    const handle = this.operand(statement, "handle");
    const staticArguments = statement.rest(() => this.constant(statement));
    this.bootstrapNames.set(name, this.bootstrapMethods.length);
    this.bootstrapMethods.push(words(handle, staticArguments.length, ...staticArguments));
  }

  attribute(name: string, content: Uint8Array): Uint8Array {
    return new ByteWriter().u2(this.utf8(name)).u4(content.length).raw(content).finish();
  }

  finish(): Uint8Array {
    if (this.count > 0xffff) throw new Error("the constant pool is full");
    return new ByteWriter().u2(this.count).raw(this.out.finish()).finish();
  }

  private entry(statement: Statement, kind: ConstantKind): number {
    switch (kind) {
      case "utf8":
        return this.utf8(statement.word());
      case "int":
      case "float":
      case "long":
      case "double":
        return this.add(kind, numberBytes(kind, statement.word()));
      case "class":
      case "string":
      case "methodtype":
        return this.add(kind, words(this.operand(statement, "utf8")));
      case "nameandtype":
        return this.nameAndType(...splitSignature(statement.word()));
      case "field":
      case "method":
      case "imethod":
        return this.member(statement.word(), kind);
      case "handle":
        return this.handle(statement);
      case "dynamic":
      case "callsite": {
        const nameAndType = this.operand(statement, "nameandtype");
        const bootstrap = this.bootstrapNames.get(statement.peek());
        if (bootstrap !== undefined) statement.word();
        return this.add(kind, words(bootstrap ?? statement.number(), nameAndType));
      }
    }
  }

  private nameAndType(name: string, descriptor: string): number {
    return this.add("nameandtype", words(this.utf8(name), this.utf8(descriptor)));
  }

  private member(reference: string, kind: ConstantKind): number {
    const [path, descriptor] = splitSignature(reference);
    const dot = path.indexOf(".");
    if (dot < 0) throw new Error(`${reference} has no owner`);
    return this.add(kind, words(this.class(path.slice(0, dot)), this.nameAndType(path.slice(dot + 1), descriptor)));
  }

  private handle(statement: Statement): number {
    const word = statement.word();
    const kind = HANDLE_KINDS.includes(word) ? HANDLE_KINDS.indexOf(word) + 1 : Number(word);
    if (Number.isNaN(kind)) throw new Error(`unknown kind of method handle ${word}`);
    const member = this.operand(statement, kind <= 4 ? "field" : kind === 9 ? "imethod" : "method");
    return this.add("handle", new ByteWriter().u1(kind).u2(member).finish());
  }

  private add(kind: ConstantKind, body: Uint8Array): number {
    const key = `${kind} ${Buffer.from(body).toString("latin1")}`;
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.append(new ByteWriter().u1(TAGS[kind]).raw(body).finish());
      this.indices.set(key, index);
      if (kind === "long" || kind === "double") this.count++;
    }
    return index;
  }

  private append(entry: Uint8Array): number {
    this.out.raw(entry);
    return this.count++;
  }
}
