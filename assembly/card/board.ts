// Everything that the card imports. The module name of each import is "board".
// Offsets into the store, and the addresses that go with them, are multiples of four.

/** The job of the checker on this board, as a code region's header names it. */
export declare function job(): i32;

/** A multiple of four. The memory holds this much and CARD_BUFFER_SIZE more. */
export declare function arenaSize(): i32;

/** The checker's `begin`. Returns FAULTED in place of a trap. */
export declare function begin(ram: i32, options: i32, fuel: i32): i32;

/** The checker's `step`. Returns FAULTED in place of a trap. */
export declare function step(): i32;

/** Waits for exactly `length` bytes from the terminal. */
export declare function receive(destination: i32, length: i32): void;

export declare function send(source: i32, length: i32): void;

/** The store is memory that only the card can change, such as flash. Its size is a whole number of sectors. */
export declare function storeSize(): i32;

/** A power of two, at least 128. */
export declare function sectorSize(): i32;

export declare function eraseSector(offset: i32): void;

/** Writes whole words, each once after its sector was erased. */
export declare function writeStore(offset: i32, length: i32, source: i32): void;

export declare function readStore(offset: i32, length: i32, destination: i32): void;

export declare function startMeasuring(): void;

/** Fills in the board's fields of the `Measure` record at `destination`. False if it has none. */
export declare function measure(destination: i32): bool;
