// Everything that a checker imports. The module name of each import is "embedder".

/** Copies bytes from trusted storage. Called only for regions that `begin` was told are resident. */
export declare function readResident(region: i32, offset: i32, length: i32, destination: i32): void;

// The terminal may advise on what to keep cached. Advice is a byte that changes the cost of a session and nothing
// else; 0 is none.

/**
 * Asks the terminal for a page, which may be a lie. `siblings` calls of `nextSibling` follow.
 * Returns advice: the page to evict at the next such call, counted from the least recently used.
 */
export declare function requestPage(region: i32, page: i32, length: i32, siblings: i32, destination: i32): i32;

/**
 * Copies the next digest of the Merkle path last asked for, from the leaf upwards.
 * Returns advice: the slot, counted from 1, in which to keep that digest's parent.
 */
export declare function nextSibling(destination: i32): i32;

/** Starts a new swap region of 2^depth zeroed pages. */
export declare function resetSwap(depth: i32): void;

/** Hands a page of the swap region to the terminal. `siblings` calls of `nextSibling` follow. */
export declare function writeSwap(page: i32, siblings: i32, source: i32): void;

/** Only in builds with EXTERNAL_HASH: one SHA-256 block into eight native words of state. May overwrite the block. */
export declare function sha256Block(state: i32, block: i32): void;

/** Only in builds with IN_PLACE: the SHA-256 of bytes in the checker's memory. */
export declare function sha256(source: i32, length: i32, digest: i32): void;

/** Only in builds with DIRECT: where resident code or a resident certificate starts in trusted storage. Below 2^30. */
export declare function residentPlace(region: i32): i32;

/** Only in builds with DIRECT: a byte of a resident region, by its place in trusted storage. */
export declare function residentByte(place: i32): i32;
