// Decodes the stream of events that a card sends during a session.
import { FaultField, Step } from "../../assembly/format/abi.js";
import { CardEvent, EVENT_REGION_SHIFT } from "../../assembly/format/card.js";
import { Fault } from "../../assembly/format/faults.js";
import { PAGE_SIZE, type Region } from "../../assembly/format/regions.js";
import { type RawFault, readFault } from "../check/instance.js";
import { readUint } from "../format/records.js";
import { DeviceError } from "./link.js";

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

export function* decodeEvents(stream: Uint8Array): Generator<SessionEvent> {
  let at = 0;
  const take = (size: number) => {
    at += size;
    if (at > stream.length) throw brokenProtocol("an event is cut short");
    return stream.subarray(at - size, at);
  };
  const number = (size: number) => readUint(take(size), 0, size);
  while (at < stream.length) {
    const tag = number(1);
    if (tag >= CardEvent.ReadPage) {
      const region = (tag - CardEvent.ReadPage) >> EVENT_REGION_SHIFT;
      yield { kind: "read-page", region, siblings: tag & SIBLINGS_MASK, page: number(PAGE_NUMBER_SIZE) };
    } else if (tag === CardEvent.WriteSwap) {
      yield { kind: "write-swap", siblings: number(1), page: number(PAGE_NUMBER_SIZE), bytes: take(PAGE_SIZE) };
    } else if (tag === CardEvent.ResetSwap) {
      yield { kind: "reset-swap", depth: number(1) };
    } else if (tag === CardEvent.Fault) {
      const fault = readFault(take(FaultField.Size));
      if (fault.code === Fault.None || !(fault.code in Fault)) throw brokenProtocol(`there is no fault ${fault.code}`);
      yield { kind: "fault", fault };
    } else if (tag in Step) {
      yield { kind: "step", step: tag };
    } else {
      throw brokenProtocol(`there is no event ${tag}`);
    }
  }
}
