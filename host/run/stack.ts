// The slots of all frames. A frame is its locals, one untagged guard slot, and its operands; a callee's first locals
// are its caller's last operands.
//
// An operand's tag word also holds the tags beneath it, so one comparison checks all of an instruction's operands.
// The guard slot's word is 0, so reaching below the operands fails that comparison too.
//
//   ... | third from the top: 4 | second: 4 | its own Slot: 4
import { Op } from "../../assembly/format/opcodes.js";
import { requireWithin } from "./ceilings.js";
import type { Method } from "./classes.js";
import { TAG_BITS, TAG_MASK } from "./operands.js";
import { type Body, FAILING, Step } from "./steps.js";
import { type Reference, Slot, TypeFault, type Value, widthOf } from "./values.js";

/** Room for an instruction to overflow the operand stack before the next one notices. */
const SLACK = 4;
const NO_STEP = new Step(FAILING, -1);

export class Frame {
  step: Step;
  /** The topmost operand, or the guard slot. */
  top: number;
  readonly limit: number;
  readonly depth: number;
  /** Whether `step` is paid for and still to be carried out, after a class initialiser. */
  pending = false;

  constructor(
    readonly parent: Frame | undefined,
    /** Absent in a host frame that is not a method's. */
    readonly method: Method | undefined,
    /** Absent in a host frame. */
    readonly body: Body | undefined,
    /** Local 0. */
    readonly base: number,
  ) {
    this.step = body ? body.first : NO_STEP;
    this.top = base + (body ? body.maxLocals : 0);
    this.limit = this.top + (body ? body.maxStack : 0);
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

/** How many slots each `dup` copies, and beneath how many others it puts them. */
const DUPLICATIONS: Partial<Record<Op, readonly [count: number, beneath: number]>> = {
  [Op.Dup_x1]: [1, 1],
  [Op.Dup_x2]: [1, 2],
  [Op.Dup2]: [2, 0],
  [Op.Dup2_x1]: [2, 1],
  [Op.Dup2_x2]: [2, 2],
};

export class SlotStack {
  tags = new Int32Array(1024);
  /** `floats` is a view of `ints`, and `doubles` of `longs`, so a move keeps every bit of a NaN. */
  ints = new Int32Array(this.tags.length);
  floats = new Float32Array(this.ints.buffer);
  longs = new BigInt64Array(this.tags.length);
  doubles = new Float64Array(this.longs.buffer);
  readonly refs: Reference[] = new Array(this.tags.length).fill(null);

  reserve(highest: number): void {
    if (highest + SLACK >= this.tags.length) this.grow(highest + SLACK + 1);
  }

  private grow(needed: number): void {
    requireWithin("stack slots", needed);
    const size = 2 ** Math.ceil(Math.log2(needed));
    const { tags, ints, longs } = this;
    this.tags = new Int32Array(size);
    this.ints = new Int32Array(size);
    this.longs = new BigInt64Array(size);
    this.tags.set(tags);
    this.ints.set(ints);
    this.longs.set(longs);
    this.floats = new Float32Array(this.ints.buffer);
    this.doubles = new Float64Array(this.longs.buffer);
    while (this.refs.length < size) this.refs.push(null);
  }

  tagAt(at: number): Slot {
    return (this.tags[at] as number) & TAG_MASK;
  }

  /** Tags an operand, and returns its last slot. */
  tag(at: number, slot: Slot): number {
    const word = ((this.tags[at - 1] as number) << TAG_BITS) | slot;
    this.tags[at] = word;
    if (slot !== Slot.Long && slot !== Slot.Double) return at;
    this.tags[at + 1] = (word << TAG_BITS) | Slot.High;
    return at + 1;
  }

  /** Checks that a value of this kind, and no uninitialised object, starts at a slot. */
  require(at: number, slot: Slot): void {
    const found = this.tagAt(at);
    if (found !== slot) throw new TypeFault(`expected ${Slot[slot]}, found ${Slot[found]}`);
    if (slot === Slot.Reference && this.refs[at]?.ready === false) throw new TypeFault("an object is not initialised");
  }

  read(at: number, slot: Slot): Value {
    if (slot === Slot.Int) return this.ints[at] as number;
    if (slot === Slot.Reference) return this.refs[at] as Reference;
    return (slot === Slot.Long ? this.longs[at] : slot === Slot.Float ? this.floats[at] : this.doubles[at]) as Value;
  }

  /** Puts an operand at a slot, and returns its last slot. */
  write(at: number, slot: Slot, value: Value): number {
    if (slot === Slot.Int) this.ints[at] = value as number;
    else if (slot === Slot.Reference) this.refs[at] = value as Reference;
    else if (slot === Slot.Long) this.longs[at] = value as bigint;
    else if (slot === Slot.Float) this.floats[at] = value as number;
    else this.doubles[at] = value as number;
    return this.tag(at, slot);
  }

  push(frame: Frame, slot: Slot, value: Value): void {
    frame.top = this.write(frame.top + 1, slot, value);
  }

  pop(frame: Frame, slot: Slot): Value {
    frame.top -= widthOf(slot);
    this.require(frame.top + 1, slot);
    return this.read(frame.top + 1, slot);
  }

  /** Copies one slot's value, whatever it is, and returns its tag. */
  copy(from: number, to: number): Slot {
    const slot = this.tagAt(from);
    if (slot === Slot.Reference) this.refs[to] = this.refs[from] as Reference;
    else if (slot === Slot.Long || slot === Slot.Double) this.longs[to] = this.longs[from] as bigint;
    else this.ints[to] = this.ints[from] as number;
    return slot;
  }

  /** Checks that the top `count` slots are operands and do not split a long or a double. */
  private requireWhole(top: number, count: number): void {
    for (let at = top; at > top - count; at--) if (this.tagAt(at) === Slot.None) throw new TypeFault("stack underflow");
    if (this.tagAt(top - count + 1) === Slot.High) throw new TypeFault("half of a long or a double is moved");
  }

  /** `pop2`, `swap` and the `dup` family beyond `dup` itself. Returns the new top. */
  shuffle(op: Op, top: number): number {
    if (op === Op.Swap) return this.shuffle(Op.Dup_x1, top) - 1;
    const [count, beneath] = DUPLICATIONS[op] ?? [2, 0];
    this.requireWhole(top, count);
    if (op === Op.Pop2) return top - count;
    this.requireWhole(top, count + beneath);
    const { tags } = this;
    const bottom = top - count - beneath + 1;
    for (let at = top; at >= bottom; at--) tags[at + count] = this.copy(at, at + count);
    for (let at = 0; at < count; at++) tags[bottom + at] = this.copy(top + 1 + at, bottom + at);
    for (let at = bottom; at <= top + count; at++) tags[at] = ((tags[at - 1] as number) << TAG_BITS) | this.tagAt(at);
    return top + count;
  }
}
