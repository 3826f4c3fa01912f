// Decides which loops are translated, and runs them.
import { Op } from "../../assembly/format/opcodes.js";
import type { Gauge, Meter } from "../meter/meter.js";
import type { Frame, SlotStack } from "./stack.js";
import { type Body, SLICE, type Step } from "./steps.js";
import { type Translation, translate } from "./translate.js";

export const DEFAULT_HOT_LAPS = 500;
/** No instruction pays for translating, so a run gets only so much of it. */
const MAX_TRANSLATIONS = 1000;

export class Loops {
  private readonly translated = new Map<Step, Translation>();
  private attempts = 0;

  constructor(
    private readonly stack: SlotStack,
    private readonly meter: Meter,
    private readonly instructions: Gauge,
    private readonly hotLaps: number,
  ) {}

  /** The frame is at a loop's marker. Its `operand` says whether it was seen before, and `amount` counts laps down. */
  enter(frame: Frame): void {
    const marker = frame.step;
    const body = frame.body as Body;
    frame.step = marker.next;
    if (marker.operand === 0) marker.amount = Math.min(this.hotLaps, SLICE);
    marker.operand = 1;
    if (marker.amount > 0 || frame.top !== frame.base + body.maxLocals) return;
    const loop = this.translated.get(marker) ?? this.translate(body, marker);
    if (loop === undefined) {
      marker.op = Op.Nop;
      return;
    }
    const fuel = Math.min(this.instructions.left, SLICE) | 0;
    this.meter.charge(this.instructions, fuel - loop(frame, this.stack, fuel));
  }

  private translate(body: Body, marker: Step): Translation | undefined {
    const isAllowed = this.attempts++ < MAX_TRANSLATIONS && this.hotLaps !== Infinity;
    const loop = isAllowed ? translate(body, marker.next) : undefined;
    if (loop) this.translated.set(marker, loop);
    return loop;
  }
}
