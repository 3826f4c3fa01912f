// A small directory in most-recently-used order. An entry names the slot that holds its data, so only entries move.
//
//   31                8 7    0
//   |       key        | slot |

export const ENTRY_SIZE = 4;
const KEY_SHIFT = 8;
const SLOT_MASK = (1 << KEY_SHIFT) - 1;
/** No page has this key: it would lie past the end of the constants. */
const EMPTY = -1 << KEY_SHIFT;

export function keyOf(entry: i32): i32 {
  return load<i32>(entry) >>> KEY_SHIFT;
}

export function slotOf(entry: i32): i32 {
  return load<u8>(entry);
}

/** Writes a directory for `count` slots. It keeps those of the `oldCount` entries at `old` whose slots it has. */
export function moveEntries(directory: i32, count: i32, old: i32, oldCount: i32): void {
  for (let entry = old; entry < old + oldCount * ENTRY_SIZE; entry += ENTRY_SIZE) {
    if (slotOf(entry) >= count) continue;
    store<i32>(directory, load<i32>(entry));
    directory += ENTRY_SIZE;
  }
  for (; count > oldCount; directory += ENTRY_SIZE) store<i32>(directory, EMPTY | --count);
}

/** The address of the entry for `key`, or 0. */
export function findEntry(directory: i32, count: i32, key: i32): i32 {
  const end = directory + count * ENTRY_SIZE;
  for (let entry = directory; entry < end; entry += ENTRY_SIZE) {
    if (inline.always(keyOf(entry)) === key) return entry;
  }
  return 0;
}

/** Moves an entry to the front and returns its slot. */
export function promote(directory: i32, entry: i32): i32 {
  const moved = load<i32>(entry);
  for (; entry > directory; entry -= ENTRY_SIZE) store<i32>(entry, load<i32>(entry - ENTRY_SIZE));
  store<i32>(directory, moved);
  return moved & SLOT_MASK;
}

/** Gives the slot of the entry at this position to `key`, and returns it. */
export function recycle(directory: i32, position: i32, key: i32): i32 {
  const slot = promote(directory, directory + position * ENTRY_SIZE);
  store<i32>(directory, (key << KEY_SHIFT) | slot);
  return slot;
}
