// The call stack: calls, returns and exceptions. Frames are on the heap, so Java recursion never uses the host's stack.
import type { Account, Gauge, Meter } from "../meter/meter.js";
import { CEILINGS, requireWithin } from "./ceilings.js";
import type { Method, Task } from "./classes.js";
import { execute } from "./execute.js";
import { Loops } from "./loops.js";
import type { Machine } from "./machine.js";
import { perform } from "./perform.js";
import { asSeenBy, payToll, type Toll } from "./rules.js";
import { Frame, SlotStack } from "./stack.js";
import type { Body } from "./steps.js";
import { JavaObject, narrow, Raise, Slot, Thrown, TypeFault, type Value, widthOf } from "./values.js";

const MAX_FRAMES = CEILINGS.frames;
/** A call has at most 255 argument slots. */
const HOST_FRAME_SLOTS = 256;
/** A call from host code takes about as long as this many steps of library work. */
const HOST_CALL_WORK = 32;

/** The frame of a task. Its operands are the arguments, and then the result, of the call that the task asks for. */
class HostFrame extends Frame {
  awaited: Slot = Slot.None;
  /** The nearest method with bytecode beneath it, which is charged for what the task does. */
  readonly payer: Method | undefined;

  constructor(
    parent: Frame | undefined,
    method: Method | undefined,
    readonly task: Task,
    readonly toll: Toll | undefined,
  ) {
    super(parent, method, undefined, parent ? parent.top + 1 : 0);
    this.payer = parent?.body ? parent.method : (parent as HostFrame | undefined)?.payer;
  }
}

export class Thread {
  readonly stack = new SlotStack();
  readonly loops: Loops;
  frame: Frame | undefined = undefined;
  /** The exception that is looking for a handler. */
  thrown: JavaObject | undefined = undefined;
  /** Where the newest exception was thrown. */
  thrower: { readonly method: Method; readonly pc: number } | undefined = undefined;
  private result: Value | undefined = undefined;
  private readonly instructions: Gauge;
  private readonly depth: Gauge;

  constructor(
    readonly machine: Machine,
    readonly meter: Meter,
    hotLaps: number,
  ) {
    this.instructions = meter.gauge("instructions");
    this.depth = meter.gauge("stack");
    this.loops = new Loops(this.stack, meter, this.instructions, hotLaps);
  }

  /** The innermost frame that has bytecode, and its pc. */
  get place(): { readonly method: Method; readonly pc: number } | undefined {
    let { frame } = this;
    while (frame && !frame.body) frame = frame.parent;
    return frame && { method: frame.method as Method, pc: frame.step.pc };
  }

  /** Runs a task to its end. An exception that nothing catches comes out as a Thrown. */
  complete(task: Task): Value | undefined {
    this.start(task);
    while (this.frame) {
      try {
        this.proceed();
      } catch (error) {
        if (error instanceof Raise) this.throw(this.machine.heap.exception(error));
        else if (error instanceof Thrown) this.thrown = error.exception;
        else throw error;
      }
    }
    if (this.thrown) throw new Thrown(this.thrown);
    return this.result;
  }

  private proceed(): void {
    for (let { frame } = this; frame !== undefined; frame = this.frame) {
      if (frame.body === undefined) this.resume(frame as HostFrame);
      else if (this.thrown !== undefined) this.unwind(frame, frame.body, this.thrown);
      else if (frame.pending || execute(frame, this.stack, this.meter, this.instructions)) perform(this, frame);
    }
  }

  throw(exception: JavaObject): void {
    this.thrown = exception;
    this.thrower = this.place;
  }

  /** Pushes a host frame. With a `method`, the task's result is that call's. */
  start(task: Task, method?: Method, toll?: Toll): void {
    const frame = new HostFrame(this.frame, method, task, toll);
    requireWithin("frames", frame.depth);
    this.stack.reserve(frame.base + HOST_FRAME_SLOTS);
    this.stack.tags[frame.base] = Slot.None;
    this.frame = frame;
  }

  /** Calls a method with the caller's topmost operands. */
  call(caller: Frame, method: Method): void {
    const { stack } = this;
    const base = caller.top - method.width + 1;
    let at = base;
    for (const slot of method.parameterSlots) {
      if (at > base || !method.isConstructor) stack.require(at, slot);
      at += widthOf(slot);
    }
    caller.top = base - 1;
    if (method.body !== undefined && method.rules === undefined) this.enter(caller, method, method.body, base);
    else this.callWithValues(caller, method, base);
  }

  private enter(caller: Frame, method: Method, body: Body, base: number): void {
    const frame = new Frame(caller, method, body, base);
    if (frame.depth > MAX_FRAMES) requireWithin("frames", frame.depth);
    this.stack.reserve(frame.limit);
    this.meter.charge(this.depth, body.charge);
    const { tags } = this.stack;
    for (let at = base + method.width; at <= frame.top; at++) tags[at] = 0;
    method.account ??= this.meter.account(String(method), `${method.owner.name}.${method.id}`);
    method.account.calls++;
    this.meter.payer = method.account;
    this.frame = frame;
  }

  private callWithValues(caller: Frame, method: Method, base: number): void {
    const args: Value[] = [];
    let at = base;
    for (const slot of method.parameterSlots) {
      const value = this.stack.read(at, slot);
      args.push(slot === Slot.Int ? asSeenBy(method, args.length, value as number) : value);
      at += widthOf(slot);
    }
    const toll = method.rules && payToll(this.meter, method, args);
    const { body, native } = method;
    if (body && toll?.answer === undefined) {
      this.enter(caller, method, body, base);
      return;
    }
    if (toll?.answer instanceof Raise) throw toll.answer;
    if (!native && toll?.answer === undefined) throw new Raise("UnsatisfiedLinkError", String(method));
    method.account ??= this.meter.account(String(method), `${method.owner.name}.${method.id}`);
    method.account.calls++;
    const result = toll?.answer ?? this.onPlatform(toll, () => native?.(args));
    this.settle(caller, method, result, toll);
    if (method.isConstructor) (args[0] as JavaObject).ready = true;
  }

  /** Runs part of a platform method, holding it to what the policy states of it. */
  private onPlatform<T>(toll: Toll | undefined, action: () => T): T {
    const { heap } = this.machine;
    heap.free = toll?.stated ?? false;
    try {
      return action();
    } catch (error) {
      if (error instanceof Raise) toll?.settleFailure(error.className, true);
      if (error instanceof Thrown) toll?.settleFailure(error.exception.type.name, false);
      throw error;
    } finally {
      heap.free = false;
    }
  }

  private deliver(caller: Frame, { resultSlot }: Method, result: Value | undefined): void {
    if (resultSlot !== Slot.None) this.stack.push(caller, resultSlot, result ?? null);
    caller.step = caller.step.next;
  }

  private leave(frame: Frame, body: Body): Frame {
    this.meter.release(this.depth, body.charge);
    const parent = frame.parent as Frame;
    this.frame = parent;
    const payer = parent.body ? parent.method : (parent as HostFrame).payer;
    if (payer) this.meter.payer = payer.account as Account;
    return parent;
  }

  /** Carries out a return instruction. */
  finish(frame: Frame): void {
    const { stack } = this;
    const method = frame.method as Method;
    const { slot } = frame.step;
    if (slot !== method.resultSlot) throw new TypeFault(`${method} returns ${Slot[slot]}`);
    const caller = this.leave(frame, frame.body as Body);
    caller.step = caller.step.next;
    if (slot === Slot.None) return;
    const from = frame.top - widthOf(slot) + 1;
    stack.require(from, slot);
    if (slot === Slot.Int) stack.ints[frame.base] = narrow(method.result, stack.ints[from] as number);
    else stack.copy(from, frame.base);
    caller.top = stack.tag(frame.base, slot);
  }

  /** JVMS 2.10. */
  private unwind(frame: Frame, body: Body, exception: JavaObject): void {
    const { pc } = frame.step;
    this.machine.work(body.catches.length);
    const handler = body.catches.find(
      ({ start, end, className }) =>
        pc >= start && pc < end && (!className || exception.type.supertypes.has(className)),
    );
    if (handler === undefined) {
      this.leave(frame, body);
      return;
    }
    this.thrown = undefined;
    frame.pending = false;
    frame.step = handler.target;
    frame.top = this.stack.write(frame.base + body.maxLocals + 1, Slot.Reference, exception);
  }

  private resume(frame: HostFrame): void {
    const { task, awaited, toll, parent } = frame;
    const { thrown, stack } = this;
    const sent = thrown || awaited === Slot.None ? null : stack.read(frame.base + 1, awaited);
    // If the task throws, its frame is already gone.
    this.frame = parent;
    this.thrown = undefined;
    const next = this.onPlatform(toll, () => (thrown ? task.throw(new Thrown(thrown)) : task.next(sent)));
    if (next.done) {
      if (parent && frame.method) this.deliver(parent, frame.method, next.value);
      this.result = next.value;
      return;
    }
    this.frame = frame;
    const [method, ...args] = next.value;
    if (toll?.stated && method.code) toll.breach(`runs none of the applet's code, and it calls ${method}`);
    frame.top = frame.base;
    frame.awaited = method.resultSlot;
    for (const [index, slot] of method.parameterSlots.entries()) stack.push(frame, slot, args[index] as Value);
    this.machine.work(HOST_CALL_WORK);
    if (toll?.stated) this.callCovered(frame, method, args, toll);
    else this.call(frame, method);
  }

  /** One platform method calls another, and the stated cost of the first covers both. */
  private callCovered(frame: HostFrame, method: Method, args: Value[], toll: Toll): void {
    toll.requireCovered(method, args);
    frame.top = frame.base;
    this.settle(
      frame,
      method,
      this.onPlatform(toll, () => method.native?.(args)),
      toll,
    );
  }

  private settle(caller: Frame, method: Method, result: Value | undefined | Task, toll: Toll | undefined): void {
    if (typeof result === "object" && result !== null && !(result instanceof JavaObject))
      this.start(result, method, toll);
    else this.deliver(caller, method, result);
  }
}
