// The two byte streams of a running session: events to the terminal, and what it serves in return.
//
// The checker's imports block, so the card waits here, deep inside the checker. Any command but the one that it
// waits for interrupts the session. From then on nothing is sent and only zeros are served, which the checker
// refuses, and once it has returned the command is handled as if no session had begun.
import { copyWords } from "../core/words";
import { ADVICE_GROUP, CHUNK_SIZE, Instruction, Status } from "../format/card";
import { Command, data, MALFORMED, MAX_RESPONSE_DATA, receiveCommand, respond } from "./apdu";

export class Stream {
  static isInterrupted: bool = false;
  /** Bytes of events in the buffer. */
  static written: i32 = 0;
  /** Served bytes in the buffer: where the next one is, and how many are left. */
  static next: i32 = 0;
  static unread: i32 = 0;
  /** Bytes that the terminal has yet to serve. */
  static owed: i32 = 0;
  static piecesTaken: i32 = 0;
  /** For the pieces of this group, the first in the lowest byte. */
  static advice: i32 = 0;
}

/** Sends the events so far and waits for one particular command. */
function exchange(status: Status, instruction: Instruction, length: i32): void {
  respond(Stream.written, status);
  Stream.written = 0;
  receiveCommand();
  const isAwaited = Command.instruction === instruction && Command.parameters === 0;
  if (isAwaited && Command.length !== length) Command.instruction = MALFORMED;
  Stream.isInterrupted = !isAwaited || Command.length !== length;
}

/** An event ends the answer before it, of which a fault may have left some unread. */
export function emit(byte: i32): void {
  Stream.unread = 0;
  if (Stream.written === MAX_RESPONSE_DATA) exchange(Status.MoreEvents, Instruction.GetResponse, 0);
  if (!Stream.isInterrupted) store<u8>(data() + Stream.written++, byte);
}

export function emitBytes(source: i32, length: i32): void {
  for (let at = 0; at < length; at++) emit(load<u8>(source + at));
}

function copy(to: i32, from: i32, size: i32): void {
  if (((to | from | size) & 3) === 0) copyWords(to, from, size);
  else for (let at = 0; at < size; at++) store<u8>(to + at, load<u8>(from + at));
}

/** Announces that the event just emitted is answered by `pieces` pieces, of `size` bytes in all. */
export function expectPieces(pieces: i32, size: i32): void {
  Stream.owed = size + ((pieces + ADVICE_GROUP - 1) & -ADVICE_GROUP);
  Stream.piecesTaken = 0;
}

/** Waits until there are served bytes in the buffer. False if the session was interrupted instead. */
function hasServed(): bool {
  if (Stream.unread === 0 && !Stream.isInterrupted) {
    Stream.unread = min(Stream.owed, CHUNK_SIZE);
    Stream.owed -= Stream.unread;
    Stream.next = data();
    exchange(Status.Done, Instruction.Serve, Stream.unread);
  }
  return !Stream.isInterrupted;
}

function takeAdvice(): i32 {
  const position = Stream.piecesTaken++ & (ADVICE_GROUP - 1);
  if (position === 0) {
    Stream.advice = 0;
    for (let at = 0; at < ADVICE_GROUP && hasServed(); at++) {
      Stream.advice |= (<i32>load<u8>(Stream.next++)) << (8 * at);
      Stream.unread--;
    }
  }
  return (Stream.advice >> (8 * position)) & 0xff;
}

/** Copies the next piece and returns its advice. */
export function takePiece(destination: i32, size: i32): i32 {
  const advice = takeAdvice();
  const end = destination + size;
  while (destination < end && hasServed()) {
    const run = min(end - destination, Stream.unread);
    copy(destination, Stream.next, run);
    destination += run;
    Stream.next += run;
    Stream.unread -= run;
  }
  for (; destination < end; destination++) store<u8>(destination, 0);
  return advice;
}
