// Commands in and responses out, through one buffer. Data starts on a word boundary in both directions.
//
//             0        2   3     4     5    6    7    8                  264
//   command   | length |   | CLA | INS | P1 | P2 | Lc | data | Le |
//   response                                | length  | data | SW1 SW2 |
import { swapBytes } from "../core/words";
import { AID_HIGH, AID_LOW, CARD_BUFFER_SIZE, Control, FRAME_HEADER_SIZE, Status } from "../format/card";
import { arenaSize, receive, send } from "./board";

const COMMAND = 3;
const HEADER_SIZE = 4;
const DATA = 8;
const STATUS_SIZE = 2;
const MAX_COMMAND_SIZE = CARD_BUFFER_SIZE - COMMAND;
export const MAX_RESPONSE_DATA = CARD_BUFFER_SIZE - DATA - STATUS_SIZE;

/** In place of an instruction: power went off or on, or the reset line was pulled. */
export const RESET = -1;
/** In place of an instruction: the lengths of the message do not add up. */
export const MALFORMED = -2;

export class Command {
  static instruction: i32 = 0;
  /** P1 << 8 | P2 */
  static parameters: i32 = 0;
  static length: i32 = 0;
}

/** Where the data of a command is, and where that of a response goes. */
export function data(): i32 {
  return arenaSize() + DATA;
}

export function getWord(offset: i32): i32 {
  return swapBytes(load<i32>(data() + offset));
}

export function putWord(offset: i32, value: i32): void {
  store<i32>(data() + offset, swapBytes(value));
}

export function putU16(offset: i32, value: i32): void {
  store<u8>(data() + offset, value >> 8);
  store<u8>(data() + offset + 1, value);
}

function u16At(address: i32): i32 {
  return ((<i32>load<u8>(address)) << 8) | <i32>load<u8>(address + 1);
}

function sendFrame(length: i32): void {
  putU16(-FRAME_HEADER_SIZE, length);
  send(data() - FRAME_HEADER_SIZE, FRAME_HEADER_SIZE + length);
}

export function respond(length: i32, status: Status): void {
  putU16(length, status);
  sendFrame(length + STATUS_SIZE);
}

/** ISO 7816-3: direct convention, T=1, the historical bytes "PINHOLE", and the check byte. */
function sendAtr(): void {
  putWord(0, 0x3b870100 | ((AID_HIGH >> 16) & 0xff));
  putWord(4, (AID_HIGH << 16) | (AID_LOW >>> 16));
  putWord(8, (AID_LOW << 16) | 0xdf00);
  sendFrame(11);
}

/** Returns the message's length. One that is too long is read to its end, so that the next is still found. */
function receiveFrame(): i32 {
  receive(arenaSize(), FRAME_HEADER_SIZE);
  const length = u16At(arenaSize());
  for (let left = length; left > 0; left -= MAX_COMMAND_SIZE) {
    receive(arenaSize() + COMMAND, min(left, MAX_COMMAND_SIZE));
  }
  return length;
}

/** The length of a command's data, or -1. The four cases of ISO 7816-4 are taken; Le, if present, must be 00. */
function dataLength(apdu: i32, size: i32): i32 {
  if (size === HEADER_SIZE) return 0;
  if (size < HEADER_SIZE || size > MAX_COMMAND_SIZE) return -1;
  const length = <i32>load<u8>(apdu + HEADER_SIZE);
  const rest = size - (HEADER_SIZE + 1) - length;
  return rest === 0 || (rest === 1 && length > 0 && load<u8>(apdu + size - 1) === 0) ? length : -1;
}

/** Waits for the next command or reset, and describes it in `Command`. */
export function receiveCommand(): void {
  const apdu = arenaSize() + COMMAND;
  let size = receiveFrame();
  for (; size === 1 && <i32>load<u8>(apdu) === Control.GetAtr; size = receiveFrame()) sendAtr();
  Command.length = dataLength(apdu, size);
  Command.parameters = u16At(apdu + 2);
  if (size === 1 && <i32>load<u8>(apdu) <= Control.Reset) Command.instruction = RESET;
  else Command.instruction = Command.length < 0 ? MALFORMED : u16At(apdu);
}
