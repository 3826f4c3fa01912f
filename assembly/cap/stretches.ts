// Finds the frames that the certificate gives for a target. The sweep and the edges both come here, so they see
// the same frames, whatever the bytes are. format/cap-hints.ts draws the encoding.
import { fail } from "../core/fault";
import { byteAt, Hints, nextNumber } from "../core/read";
import { Fault } from "../format/faults";
import { PLATFORM } from "../format/regions";
import { Hint } from "./hints";

class Stretches {
  static first: i32 = 0;
  /** The last answer of `findStretch`, and the pc at which that stretch starts. Most edges lead forward. */
  static found: i32 = 0;
  static foundPc: i32 = 0;
}

/** Moves on to the stretches of the next method. */
export function nextStretches(): void {
  Hints.at = Hint.stretches;
  const size = nextNumber();
  Stretches.first = Hints.at;
  Stretches.found = 0;
  Hint.stretches = Hints.at + size;
  if (Hint.stretches >= PLATFORM) fail(Fault.BadHint);
}

/** The address of the first frame number of the stretch that holds `target`, or 0. */
export function findStretch(target: i32): i32 {
  if (Stretches.found !== 0 && Stretches.foundPc <= target) {
    Hints.at = Stretches.found;
    nextNumber();
  } else {
    Hints.at = Stretches.first;
    Stretches.found = 0;
    Stretches.foundPc = -1;
  }
  while (Hints.at < Hint.stretches) {
    const distance = nextNumber();
    if (Stretches.foundPc + distance > target) break;
    Stretches.foundPc += distance;
    if (distance > 0) Stretches.found = Hints.at;
    nextNumber();
  }
  return Stretches.found;
}

/** The address of the stretch's next frame number, or 0. */
export function nextVariant(variant: i32): i32 {
  if (variant === 0) return 0;
  Hints.at = variant;
  nextNumber();
  return Hints.at < Hint.stretches && byteAt(Hints.at) === 0 ? Hints.at + 1 : 0;
}

/** Puts `Hints.at` at the frame, if there is one. */
export function seekFrame(variant: i32): bool {
  if (variant === 0) return false;
  Hints.at = variant;
  const number = nextNumber();
  if (number > Stretches.first - Hint.frames) fail(Fault.BadHint);
  Hints.at = Hint.frames + number - 1;
  return number > 0;
}
