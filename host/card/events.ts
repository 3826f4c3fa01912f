// Decodes the stream of events that a card sends during a session.
import { FaultField, Step } from "../../assembly/format/abi.js";
import { CardEvent, EVENT_REGION_SHIFT, Status } from "../../assembly/format/card.js";
import { Fault } from "../../assembly/format/faults.js";
import { PAGE_SIZE, type Region } from "../../assembly/format/regions.js";
import { type RawFault, readFault } from "../check/instance.js";
import { readUint } from "../format/records.js";
import type { Response } from "./card.js";
import { concatenate, DeviceError } from "./link.js";

export type SessionEvent =
  | { readonly kind: "step"; readonly step: Step }
  | { readonly kind: "fault"; readonly fault: RawFault }
  | { readonly kind: "reset-swap"; readonly depth: number }
  | { readonly kind: "write-swap"; readonly page: number; readonly siblings: number; readonly bytes: Uint8Array }
  | { readonly kind: "read-page"; readonly region: Region; readonly page: number; readonly siblings: number };

const PAGE_NUMBER_SIZE = 3;
const SIBLINGS_MASK = (1 << EVENT_REGION_SHIFT) - 1;

export function brokenProtocol(how: string): DeviceError {
  return new DeviceError(`the device broke the card protocol: ${how}`);
}

function sizeOf(tag: number): number {
  if (tag >= CardEvent.ReadPage) return 1 + PAGE_NUMBER_SIZE;
  if (tag === CardEvent.WriteSwap) return 2 + PAGE_NUMBER_SIZE + PAGE_SIZE;
  if (tag === CardEvent.ResetSwap) return 2;
  if (tag === CardEvent.Fault) return 1 + FaultField.Size;
  if (tag in Step) return 1;
  throw brokenProtocol(`there is no event ${tag}`);
}

function decode(tag: number, body: Uint8Array): SessionEvent {
  if (tag >= CardEvent.ReadPage) {
    const region = (tag - CardEvent.ReadPage) >> EVENT_REGION_SHIFT;
    return { kind: "read-page", region, siblings: tag & SIBLINGS_MASK, page: readUint(body, 0, PAGE_NUMBER_SIZE) };
  }
  if (tag === CardEvent.WriteSwap) {
    const page = readUint(body, 1, PAGE_NUMBER_SIZE);
    return { kind: "write-swap", siblings: readUint(body, 0, 1), page, bytes: body.subarray(-PAGE_SIZE) };
  }
  if (tag === CardEvent.ResetSwap) return { kind: "reset-swap", depth: readUint(body, 0, 1) };
  if (tag !== CardEvent.Fault) return { kind: "step", step: tag };
  const fault = readFault(body);
  if (fault.code === Fault.None || !(fault.code in Fault)) throw brokenProtocol(`there is no fault ${fault.code}`);
  return { kind: "fault", fault };
}

export class EventReader {
  /** The start of an event that goes on in the next response. */
  private unread: Uint8Array = new Uint8Array();

  /** The events that this response completes. */
  *read({ data, status }: Response): Generator<SessionEvent> {
    if (status === Status.MoreEvents && data.length === 0) throw brokenProtocol("it has more events, and sends none");
    let stream = this.unread.length > 0 ? concatenate(this.unread, data) : data;
    for (let tag = stream[0]; tag !== undefined && sizeOf(tag) <= stream.length; tag = stream[0]) {
      yield decode(tag, stream.subarray(1, sizeOf(tag)));
      stream = stream.subarray(sizeOf(tag));
    }
    if (status === Status.Done && stream.length > 0) throw brokenProtocol("an event is cut short");
    this.unread = stream;
  }
}
