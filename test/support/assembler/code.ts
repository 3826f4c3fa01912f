import { ByteWriter, words } from "./bytes.js";
import { cldcStackMap, type Frame, parseFrame, slotCount, stackMapTable } from "./frames.js";
import { opcodeOf, shapeOf } from "./opcodes.js";
import { argumentSlots, type Pool, splitSignature } from "./pool.js";
import type { Statement } from "./tokens.js";

const DEFAULT_MAX_STACK = 8;
/** JVMS 6.5 newarray, from code 4. */
const ARRAY_TYPES = ["boolean", "char", "float", "double", "byte", "short", "int", "long"];

/** A branch offset, filled in once every label is known. */
interface Jump {
  readonly from: number;
  readonly to: string;
  readonly field: number;
  readonly far: boolean;
}

/** A row of a table that names places. */
type PendingRow = () => Uint8Array;

/** The Code attribute of one method. */
export class CodeBuilder {
  readonly attributes: Uint8Array[] = [];
  private readonly out = new ByteWriter();
  private readonly labels = new Map<string, number>();
  private readonly jumps: Jump[] = [];
  private readonly frames: Frame[] = [];
  private readonly handlers: PendingRow[] = [];
  private readonly debugTables = new Map<string, PendingRow[]>();
  private readonly limits: { stack?: number; locals?: number } = {};
  private stackUsed = DEFAULT_MAX_STACK;
  private cldc = false;

  constructor(
    private readonly pool: Pool,
    private localsUsed: number,
  ) {}

  add(keyword: string, statement: Statement): void {
    if (keyword.endsWith(":")) this.label(keyword.slice(0, -1));
    else if (keyword.startsWith(".")) this.directive(keyword, statement);
    else if (keyword === "wide") this.instruction(statement.word(), statement, true);
    else this.instruction(keyword, statement, false);
  }

  finish(): Uint8Array {
    const code = this.out.finish();
    const view = new DataView(code.buffer);
    for (const { from, to, field, far } of this.jumps) {
      const offset = this.resolve(to) - from;
      if (far) view.setInt32(field, offset);
      else if (offset === (offset << 16) >> 16) view.setInt16(field, offset);
      else throw new Error(`${to} is too far for the branch at ${from}`);
    }
    const attributes = [...this.debugTables].map(([name, rows]) =>
      this.pool.attribute(name, new ByteWriter().table(rows.map((row) => row())).finish()),
    );
    if (this.frames.length > 0) {
      const content = (this.cldc ? cldcStackMap : stackMapTable)(this.frames, (place) => this.resolve(place));
      attributes.push(this.pool.attribute(this.cldc ? "StackMap" : "StackMapTable", content));
    }
    return new ByteWriter()
      .u2(this.limits.stack ?? this.stackUsed)
      .u2(this.limits.locals ?? Math.min(this.localsUsed, 0xffff))
      .u4(code.length)
      .raw(code)
      .table(this.handlers.map((row) => row()))
      .table([...attributes, ...this.attributes])
      .finish();
  }

  private label(name: string): void {
    if (this.labels.has(name)) throw new Error(`the label ${name} is defined twice`);
    this.labels.set(name, this.out.length);
  }

  private resolve(place: string): number {
    if (/^-?\d+$/.test(place)) return Number(place);
    const [, label = "", offset = 0] = /^(.*?)([+-]\d+)?$/.exec(place) ?? [];
    const pc = this.labels.get(label);
    if (pc === undefined) throw new Error(`the label ${label} is not defined`);
    return pc + Number(offset);
  }

  private directive(keyword: string, statement: Statement): void {
    if (keyword === ".limit") this.limit(statement);
    else if (keyword === ".bytes") this.out.raw(this.pool.data(statement));
    else if (keyword === ".frame") this.frame(statement);
    else if (keyword === ".cldc") this.cldc = true;
    else if (keyword === ".catch") this.handler(statement);
    else if (keyword === ".line") this.line(statement);
    else if (keyword === ".var") this.variable("LocalVariableTable", statement);
    else if (keyword === ".vartype") this.variable("LocalVariableTypeTable", statement);
    else throw new Error(`unknown directive ${keyword}`);
  }

  private limit(statement: Statement): void {
    const which = statement.word();
    if (which !== "stack" && which !== "locals") throw new Error("expected stack or locals");
    this.limits[which] = statement.number();
  }

  private frame(statement: Statement): void {
    const frame = parseFrame(statement, this.pool, this.out.length);
    this.frames.push(frame);
    this.localsUsed = Math.max(this.localsUsed, slotCount(frame.locals));
    this.stackUsed = Math.max(this.stackUsed, slotCount(frame.stack));
  }

  private handler(statement: Statement): void {
    const type = statement.accept("any") ? 0 : this.pool.operand(statement, "class");
    const places = ["from", "to", "using"].map((keyword) => placeAfter(keyword, statement));
    this.handlers.push(() => words(...places.map((place) => this.resolve(place)), type));
  }

  private line(statement: Statement): void {
    const line = statement.number();
    const place = statement.accept("at") ? statement.word() : String(this.out.length);
    this.debugRow("LineNumberTable", () => words(this.resolve(place), line));
  }

  private variable(table: string, statement: Statement): void {
    const local = statement.number();
    const nameAndType = splitSignature(statement.word()).map((text) => this.pool.utf8(text));
    const from = placeAfter("from", statement);
    const to = placeAfter("to", statement);
    this.debugRow(table, () => words(this.resolve(from), this.resolve(to) - this.resolve(from), ...nameAndType, local));
  }

  private debugRow(table: string, row: PendingRow): void {
    const rows = this.debugTables.get(table) ?? [];
    rows.push(row);
    this.debugTables.set(table, rows);
  }

  private instruction(mnemonic: string, statement: Statement, wide: boolean): void {
    const opcode = opcodeOf(mnemonic);
    const shape = shapeOf(opcode);
    if (shape === "local" || shape === "increment") {
      this.localInstruction(mnemonic, statement, wide);
      return;
    }
    const shortForm = /(?:load|store)_(\d)$/.exec(mnemonic);
    if (shortForm) this.useLocal(mnemonic, Number(shortForm[1]));
    if (wide) this.out.u1(opcodeOf("wide"));
    this.out.u1(opcode);
    this.operands(opcode, statement);
  }

  private localInstruction(mnemonic: string, statement: Statement, forceWide: boolean): void {
    const local = statement.number();
    const increment = mnemonic === "iinc" ? [statement.number()] : [];
    const wide = forceWide || local > 255 || increment.some((value) => value < -128 || value > 127);
    this.useLocal(mnemonic, local);
    if (wide) this.out.u1(opcodeOf("wide"));
    this.out.u1(opcodeOf(mnemonic)).raw(wide ? words(local, ...increment) : [local, ...increment]);
  }

  private useLocal(mnemonic: string, local: number): void {
    this.localsUsed = Math.max(this.localsUsed, local + (/^[ld]/.test(mnemonic) ? 2 : 1));
  }

  private operands(opcode: number, statement: Statement): void {
    const { out, pool } = this;
    const pc = out.length - 1;
    const shape = shapeOf(opcode);
    switch (shape) {
      case "byte":
        out.u1(statement.number());
        break;
      case "short":
        out.u2(statement.number());
        break;
      case "narrowConstant": {
        const index = pool.constant(statement);
        if (index > 255) throw new Error("the constant needs ldc_w");
        out.u1(index);
        break;
      }
      case "constant":
        out.u2(pool.constant(statement));
        break;
      case "branch":
      case "farBranch":
        this.jump(pc, statement.word(), shape === "farBranch");
        break;
      case "field":
      case "method":
      case "class":
        out.u2(pool.operand(statement, shape));
        break;
      case "interfaceMethod": {
        const descriptor = /\(.*/.exec(statement.peek())?.[0] ?? "()V";
        out.u2(pool.operand(statement, "imethod"));
        out.u1(statement.more ? statement.number() : argumentSlots(descriptor) + 1).u1(0);
        break;
      }
      case "callSite":
        out.u2(pool.operand(statement, "callsite")).u2(0);
        break;
      case "arrayType":
        out.u1(ARRAY_TYPES.includes(statement.peek()) ? ARRAY_TYPES.indexOf(statement.word()) + 4 : statement.number());
        break;
      case "dimensions":
        out.u2(pool.operand(statement, "class")).u1(statement.number());
        break;
      case "tableswitch":
      case "lookupswitch":
        this.switchTable(pc, statement, shape === "tableswitch");
        break;
    }
  }

  private switchTable(pc: number, statement: Statement, dense: boolean): void {
    const low = dense ? statement.number() : 0;
    const cases = statement.rest(() => statement.word(), "default");
    while (this.out.length % 4 !== 0) this.out.u1(0);
    this.jump(pc, placeAfter("default", statement), true);
    if (dense) this.out.u4(low).u4(low + cases.length - 1);
    else this.out.u4(cases.length);
    for (const entry of cases) {
      const colon = entry.indexOf(":");
      if (!dense) this.out.u4(Number(entry.slice(0, colon)));
      this.jump(pc, entry.slice(colon + 1), true);
    }
  }

  private jump(from: number, to: string, far: boolean): void {
    this.jumps.push({ from, to, field: this.out.length, far });
    this.out.raw(new Uint8Array(far ? 4 : 2));
  }
}

function placeAfter(keyword: string, statement: Statement): string {
  statement.expect(keyword);
  return statement.word();
}
