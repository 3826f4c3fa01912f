// The terminal's end of the wire to a card.
import { type Control, FRAME_HEADER_SIZE } from "../../assembly/format/card.js";
import { InputError } from "../errors.js";
import { viewOf } from "../load/bytes.js";

/** A device is missing, died, stalled, refused a command or cannot do what was asked. There is no verdict. */
export class DeviceError extends InputError {}

/** Carries APDUs to a card, one at a time. */
export interface CardLink {
  /** Returns the response: its data, then its status word. */
  exchange(command: Uint8Array): Promise<Uint8Array>;
}

/** A link that also has the reader's power and reset wires. */
export interface Device extends CardLink {
  signal(control: Control.PowerOff | Control.PowerOn | Control.Reset): void;
  /** Stops the device. It may be called more than once. */
  close(): Promise<void>;
}

export function concatenate(...parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function frame(message: Uint8Array): Uint8Array {
  return concatenate(Uint8Array.of(message.length >> 8, message.length), message);
}

/** Finds the messages in a byte stream. */
export class FrameReader {
  private buffered: Uint8Array = new Uint8Array();

  /** The length that the next message claims, once that has arrived. */
  get announced(): number | undefined {
    return this.buffered.length < FRAME_HEADER_SIZE ? undefined : viewOf(this.buffered).getUint16(0);
  }

  get isEmpty(): boolean {
    return this.buffered.length === 0;
  }

  add(bytes: Uint8Array): void {
    this.buffered = concatenate(this.buffered, bytes);
  }

  next(): Uint8Array | undefined {
    const end = FRAME_HEADER_SIZE + (this.announced ?? 0);
    if (this.buffered.length < end) return undefined;
    const message = this.buffered.subarray(FRAME_HEADER_SIZE, end);
    this.buffered = this.buffered.subarray(end);
    return message;
  }
}
