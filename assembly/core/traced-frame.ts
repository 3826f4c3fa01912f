// Only in the producer's builds: the host's view of the live frame, whose slots it reads at `Arena.Scratch`.
import { Frame } from "./frame";

export function frameLocals(): i32 {
  return Frame.locals;
}

export function frameDepth(): i32 {
  return Frame.depth;
}

export function frameThisUninitialized(): bool {
  return Frame.thisUninitialized;
}

export function setFrame(locals: i32, depth: i32, thisUninitialized: bool): void {
  Frame.locals = locals;
  Frame.depth = depth;
  Frame.thisUninitialized = thisUninitialized;
  Frame.changed = true;
}
