import { ByteWriter, words } from "./bytes.js";
import { CodeBuilder } from "./code.js";
import { argumentSlots, Pool, splitSignature } from "./pool.js";
import type { Statement } from "./tokens.js";

/** JVMS 4.1, 4.5 and 4.6. */
export const FLAGS = {
  public: 0x0001,
  private: 0x0002,
  protected: 0x0004,
  static: 0x0008,
  final: 0x0010,
  super: 0x0020,
  synchronized: 0x0020,
  volatile: 0x0040,
  bridge: 0x0040,
  transient: 0x0080,
  varargs: 0x0080,
  native: 0x0100,
  interface: 0x0200,
  abstract: 0x0400,
  strict: 0x0800,
  synthetic: 0x1000,
  annotation: 0x2000,
  enum: 0x4000,
  module: 0x8000,
} as const;

interface Member {
  readonly flags: number;
  readonly name: string;
  readonly descriptor: string;
  readonly attributes: Uint8Array[];
  code?: CodeBuilder;
}

function parseFlags(statement: Statement): number {
  let flags = 0;
  while (statement.peek(1) !== "") {
    if (statement.peek().startsWith("0x")) flags |= statement.number();
    else if (Object.hasOwn(FLAGS, statement.peek())) flags |= FLAGS[statement.word() as keyof typeof FLAGS];
    else break;
  }
  return flags;
}

function parseMember(statement: Statement): Member {
  const flags = parseFlags(statement);
  const [name, descriptor] = splitSignature(statement.word());
  return { flags, name, descriptor, attributes: [] };
}

function latest(members: readonly Member[], kind: string): Member {
  const member = members.at(-1);
  if (!member) throw new Error(`there is no .${kind} before this`);
  return member;
}

/** One class, from its `.class` line to the next. */
export class ClassBuilder {
  readonly name: string;
  private readonly pool = new Pool();
  private readonly flags: number;
  private readonly thisClass: number;
  private readonly interfaces: number[] = [];
  private readonly fields: Member[] = [];
  private readonly methods: Member[] = [];
  private readonly attributes: Uint8Array[] = [];
  private superclass: number;
  private version = { major: 52, minor: 0 };

  constructor(header: Statement, impliedFlags: number) {
    this.flags = parseFlags(header) | impliedFlags;
    this.name = header.word();
    this.thisClass = this.pool.class(this.name);
    this.superclass = this.pool.class("java/lang/Object");
  }

  add(keyword: string, statement: Statement): void {
    const { pool } = this;
    const classes = () => statement.rest(() => pool.operand(statement, "class"));
    switch (keyword) {
      case ".version":
        this.version = { major: statement.number(), minor: statement.more ? statement.number() : 0 };
        break;
      case ".super":
        this.superclass = pool.operand(statement, "class");
        break;
      case ".implements":
        this.interfaces.push(...classes());
        break;
      case ".permits": {
        const permitted = classes();
        this.attributes.push(pool.attribute("PermittedSubclasses", words(permitted.length, ...permitted)));
        break;
      }
      case ".source":
        this.attributes.push(pool.attribute("SourceFile", words(pool.operand(statement, "utf8"))));
        break;
      case ".const":
        pool.constant(statement);
        break;
      case ".bootstrap":
        pool.declareBootstrap(statement);
        break;
      case ".field":
        this.field(statement);
        break;
      case ".method":
        this.methods.push(parseMember(statement));
        break;
      case ".attribute":
        this.rawAttribute(statement);
        break;
      default:
        this.code().add(keyword, statement);
    }
  }

  finish(): Uint8Array {
    const { pool } = this;
    const attributes = [...this.attributes];
    if (pool.bootstrapMethods.length > 0) {
      attributes.push(pool.attribute("BootstrapMethods", new ByteWriter().table(pool.bootstrapMethods).finish()));
    }
    // The body comes first because it adds to the pool.
    const body = new ByteWriter()
      .raw(words(this.flags, this.thisClass, this.superclass, this.interfaces.length, ...this.interfaces))
      .table(this.fields.map((field) => this.memberBytes(field)))
      .table(this.methods.map((method) => this.memberBytes(method)))
      .table(attributes)
      .finish();
    const { major, minor } = this.version;
    return new ByteWriter().u4(0xcafebabe).u2(minor).u2(major).raw(pool.finish()).raw(body).finish();
  }

  private field(statement: Statement): void {
    const field = parseMember(statement);
    if (statement.accept("=")) {
      field.attributes.push(this.pool.attribute("ConstantValue", words(this.pool.constant(statement))));
    }
    this.fields.push(field);
  }

  private code(): CodeBuilder {
    const method = latest(this.methods, "method");
    method.code ??= new CodeBuilder(
      this.pool,
      argumentSlots(method.descriptor) + (method.flags & FLAGS.static ? 0 : 1),
    );
    return method.code;
  }

  private rawAttribute(statement: Statement): void {
    const attributes = this.attributesOf(statement.word());
    const name = this.pool.operand(statement, "utf8");
    const length = statement.accept("length") ? statement.number() : undefined;
    const content = this.pool.data(statement);
    attributes.push(
      new ByteWriter()
        .u2(name)
        .u4(length ?? content.length)
        .raw(content)
        .finish(),
    );
  }

  private attributesOf(owner: string): Uint8Array[] {
    if (owner === "class") return this.attributes;
    if (owner === "field") return latest(this.fields, owner).attributes;
    if (owner === "method") return latest(this.methods, owner).attributes;
    if (owner === "code") return this.code().attributes;
    throw new Error("expected class, field, method or code");
  }

  private memberBytes({ flags, name, descriptor, attributes, code }: Member): Uint8Array {
    const { pool } = this;
    const all = code ? [pool.attribute("Code", code.finish()), ...attributes] : attributes;
    return new ByteWriter().u2(flags).u2(pool.utf8(name)).u2(pool.utf8(descriptor)).table(all).finish();
  }
}
