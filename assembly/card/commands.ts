// The card's main loop. Every refusal and every reset drops the receipt and whatever was loaded.
import { copyWords } from "../core/words";
import { Arena, ReceiptField } from "../format/abi";
import {
  AID_HIGH,
  AID_LOW,
  AID_SIZE,
  CardInfo,
  Instruction,
  Measure,
  PROTOCOL_VERSION,
  Provisioning,
  SELECT_BY_NAME,
  SELECT_QUIETLY,
  Status,
} from "../format/card";
import { PAGE_SHIFT } from "../format/regions";
import { Command, data, getWord, MALFORMED, putU16, putWord, RESET, receiveCommand, respond } from "./apdu";
import { arenaSize, job, measure, readStore, startMeasuring } from "./board";
import { judgeBegin, paintArena, runSession, touchedBytes } from "./session";
import { forgetLoaded, loadBlock, openStore, provision, provisioningSize, room, Store } from "./store";
import { Stream } from "./stream";

class Card {
  static isSelected: bool = false;
  static hasReceipt: bool = false;
  /** Bytes of data in the response to the command in hand. */
  static replied: i32 = 0;
}

function forgetSession(): void {
  Card.hasReceipt = false;
  forgetLoaded();
}

function describeCard(): void {
  const size = CardInfo.Provisioning + (Store.isProvisioned ? provisioningSize(Store.options) : 0);
  putWord(0, 0x6f008500 | ((size - 2) << 16) | (size - 4));
  putU16(CardInfo.Version, (PROTOCOL_VERSION << 8) | PAGE_SHIFT);
  putU16(CardInfo.Job, job());
  putWord(CardInfo.ArenaSize, arenaSize());
  putWord(CardInfo.Room, room());
  readStore(0, Provisioning.SizeWithPolicy, data() + CardInfo.Provisioning);
  Card.replied = size;
}

function selectApplication(): Status {
  if (Command.parameters !== SELECT_BY_NAME && Command.parameters !== SELECT_QUIETLY) return Status.WrongParameters;
  if (Command.length !== AID_SIZE || getWord(0) !== <i32>AID_HIGH || getWord(4) !== AID_LOW) {
    return Status.UnknownApplication;
  }
  Card.isSelected = true;
  forgetSession();
  startMeasuring();
  if (Command.parameters === SELECT_BY_NAME) describeCard();
  return Status.Done;
}

function check(): Status {
  const status = judgeBegin();
  if (status !== Status.Done) return status;
  Card.hasReceipt = runSession();
  forgetLoaded();
  Card.replied = Stream.written;
  return Status.Done;
}

function getReceipt(): Status {
  if (!Card.hasReceipt) return Status.OutOfOrder;
  copyWords(data(), Arena.Receipt, ReceiptField.Size);
  Card.replied = ReceiptField.Size;
  return Status.Done;
}

function getMeasures(): Status {
  Card.replied = measure(data()) ? Measure.Size : Measure.RamBytes;
  putWord(Measure.ArenaBytes, touchedBytes());
  return Status.Done;
}

function execute(instruction: i32): Status {
  if (instruction === MALFORMED) return Status.WrongLength;
  switch (instruction) {
    case Instruction.Select:
      return selectApplication();
    case Instruction.Provision:
      return Card.isSelected ? provision() : Status.OutOfOrder;
    case Instruction.Load:
      Card.hasReceipt = false;
      return Card.isSelected ? loadBlock() : Status.OutOfOrder;
    case Instruction.Begin:
      return Card.isSelected ? check() : Status.OutOfOrder;
    case Instruction.GetReceipt:
    case Instruction.GetMeasures:
      if (!Card.isSelected) return Status.OutOfOrder;
      if (Command.parameters !== 0) return Status.WrongParameters;
      if (Command.length !== 0) return Status.WrongLength;
      return instruction === Instruction.GetReceipt ? getReceipt() : getMeasures();
    // A running session takes these itself.
    case Instruction.Serve:
    case Instruction.GetResponse:
      return Status.OutOfOrder;
  }
  return instruction & 0x7f00 ? Status.UnknownClass : Status.UnknownInstruction;
}

/** Answers commands for ever. */
export function serve(): void {
  openStore();
  paintArena();
  while (true) {
    // The command that interrupted a session is still in the buffer.
    if (!Stream.isInterrupted) receiveCommand();
    Stream.isInterrupted = false;
    if (Command.instruction === RESET) {
      Card.isSelected = false;
      forgetSession();
      continue;
    }
    Card.replied = 0;
    const status = execute(Command.instruction);
    if (status !== Status.Done) forgetSession();
    if (!Stream.isInterrupted) respond(Card.replied, status);
  }
}
