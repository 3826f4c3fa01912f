// The board of the WASI build: the link is standard input and output. With no flash to keep code in, its store holds
// only what the card is provisioned with, and every region is paged.
//
//   0       ARENA            STORE    VECTOR                   END
//   | arena | message buffer | store  | address, length, result |
import { copyWords } from "../core/words";
import { CARD_BUFFER_SIZE, FAULTED } from "../format/card";
import { begin as beginChecker, step as stepChecker, takeFault } from "./checker";
import { fd_read, fd_write, proc_exit } from "./wasi_snapshot_preview1";

const ARENA = 2048;
const STORE = ARENA + CARD_BUFFER_SIZE;
const STORE_SIZE = 128;
const VECTOR = STORE + STORE_SIZE;
const RESULT = VECTOR + 8;
/** The end of the memory in use, to which a small runtime can shrink it. WAMR does so only at a multiple of 16. */
export const END = (RESULT + 4 + 15) & -16;

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;

export function job(): i32 {
  return JOB;
}

export function arenaSize(): i32 {
  return ARENA;
}

export function begin(ram: i32, options: i32, fuel: i32): i32 {
  beginChecker(ram, options, fuel);
  return takeFault() ? FAULTED : 0;
}

export function step(): i32 {
  const result = stepChecker();
  return takeFault() ? FAULTED : result;
}

/** The end of the input is the card leaving the reader. */
function transfer(descriptor: i32, address: i32, length: i32): void {
  for (const end = address + length; address < end; address += load<i32>(RESULT)) {
    store<i32>(VECTOR, address);
    store<i32>(VECTOR + 4, end - address);
    const error =
      descriptor === STANDARD_INPUT ? fd_read(descriptor, VECTOR, 1, RESULT) : fd_write(descriptor, VECTOR, 1, RESULT);
    if (error !== 0 || load<i32>(RESULT) === 0) proc_exit(error);
  }
}

export function receive(destination: i32, length: i32): void {
  transfer(STANDARD_INPUT, destination, length);
}

export function send(source: i32, length: i32): void {
  transfer(STANDARD_OUTPUT, source, length);
}

export function storeSize(): i32 {
  return STORE_SIZE;
}

export function sectorSize(): i32 {
  return STORE_SIZE;
}

/** RAM can be written without erasing. */
export function eraseSector(_offset: i32): void {}

export function writeStore(offset: i32, length: i32, source: i32): void {
  copyWords(STORE + offset, source, length);
}

export function readStore(offset: i32, length: i32, destination: i32): void {
  copyWords(destination, STORE + offset, length);
}

/** A Wasm module cannot see its runtime's memory or instructions. */
export function startMeasuring(): void {}

export function measure(_destination: i32): bool {
  return false;
}
