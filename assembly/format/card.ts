// The card protocol: ISO 7816-4 short APDUs. docs/card-protocol.md describes it. Numbers are big-endian.

export const PROTOCOL_VERSION = 1;

/** On a byte stream each message follows its u16 length. A message of one byte stands for the reader's wires. */
export const FRAME_HEADER_SIZE = 2;
export enum Control {
  PowerOff = 0,
  PowerOn = 1,
  Reset = 2,
  /** The only one that is answered, and that leaves a session running: readers poll with it. */
  GetAtr = 4,
}

/** The application identifier, F0 "PINHOLE". A first digit of F marks it as not registered. */
export const AID_HIGH = 0xf050494e;
export const AID_LOW = 0x484f4c45;
export const AID_SIZE = 8;

/** CLA << 8 | INS */
export enum Instruction {
  Select = 0x00a4,
  GetResponse = 0x00c0,
  Provision = 0x8010,
  Load = 0x8012,
  Begin = 0x8014,
  Serve = 0x8016,
  GetReceipt = 0x8018,
  GetMeasures = 0x801a,
}

/** P1 << 8 | P2 of SELECT. */
export const SELECT_BY_NAME = 0x0400;
export const SELECT_QUIETLY = 0x040c;
/** P1 << 8 | P2 of LOAD is the block's number, which wraps from this to 1. Block 0 starts afresh. */
export const LAST_BLOCK_NUMBER = 0xffff;
/** The most data in a LOAD or SERVE: the largest whole number of words that a short APDU holds. */
export const CHUNK_SIZE = 252;

export enum Status {
  Done = 0x9000,
  MoreEvents = 0x6100,
  WrongLength = 0x6700,
  AlreadyProvisioned = 0x6982,
  NotProvisioned = 0x6984,
  OutOfOrder = 0x6985,
  WrongData = 0x6a80,
  UnknownApplication = 0x6a82,
  NoRoom = 0x6a84,
  WrongParameters = 0x6a86,
  UnknownInstruction = 0x6d00,
  UnknownClass = 0x6e00,
}

/** The answer to SELECT: a file control template (tag 6F) around one proprietary object (tag 85). */
export enum CardInfo {
  Version = 4,
  PageShift = 5,
  /** As in the code region's header. */
  Job = 6,
  ArenaSize = 8,
  /** Bytes that LOAD can take. */
  Room = 12,
  /** The data of PROVISION. Absent on a blank card. */
  Provisioning = 16,
}

/** The data of PROVISION. */
export enum Provisioning {
  /** `Option.ClassPath`, `Option.ResidentPlatform` and `Option.Policy`. */
  Options = 0,
  PlatformLength = 4,
  PlatformRoot = 8,
  Size = 40,
  /** Only with `Option.Policy`. */
  PolicyDigest = 40,
  SizeWithPolicy = 72,
}

/** The data of BEGIN, whose P2 holds the options. */
export enum BeginField {
  Ram = 0,
  Fuel = 4,
  /** Of the code, then of the certificate. */
  Lengths = 8,
  /** Of those of the two that are paged. */
  Roots = 16,
}

/** The answers to BEGIN and SERVE form one stream of events. The bytes 0 to 3 are events too: each is a `Step`. */
export enum CardEvent {
  /** The record at `Arena.Fault`, little-endian as it stands there. */
  Fault = 4,
  /** u8 depth */
  ResetSwap = 5,
  /** u8 siblings, u24 page, the page's bytes. The terminal serves the siblings. */
  WriteSwap = 6,
  /** The bits 1rrsssss hold region and siblings; then u24 page. The terminal serves the page and the siblings. */
  ReadPage = 0x80,
}
export const EVENT_REGION_SHIFT = 5;
/**
 * What the terminal serves is a list of pieces: a page, or a sibling. Each has a byte of advice. Those of four pieces
 * come together before the first of them, which keeps the pieces on word boundaries.
 */
export const ADVICE_GROUP = 4;

/** The answer to GET MEASURES, about the time since SELECT. Only a board that can measure itself sends all of it. */
export enum Measure {
  ArenaBytes = 0,
  /** Static data and the deepest stack since power-up. */
  RamBytes = 4,
  FlashBytes = 8,
  /** What the instruction counter reads for a loop of CALIBRATION_INSTRUCTIONS. */
  Calibration = 12,
  /** u64 */
  Instructions = 16,
  Size = 24,
}
export const CALIBRATION_INSTRUCTIONS = 100000;

/** The card's one message buffer, which follows the arena in linear memory. */
export const CARD_BUFFER_SIZE = 264;
/** What a board's `begin` and `step` return when the checker stopped at a fault. */
export const FAULTED = -1;
