// The interpreter's own limits. They hold whatever a policy allows, so that no run meets the host's.
import { PolicyStop } from "../meter/stop.js";

export const CEILINGS = {
  frames: 1_000_000,
  "stack slots": 2 ** 24,
  /** An estimate of the host's bytes for all that was allocated. */
  "bytes of host memory": 2 ** 30,
  "characters in a string": 2 ** 26,
  "characters of output": 2 ** 24,
  /** Elements and characters that library methods went through, and handlers that were tried. */
  "steps of library work": 2 ** 32,
} as const;

export function requireWithin(ceiling: keyof typeof CEILINGS, amount: number): void {
  if (amount <= CEILINGS[ceiling]) return;
  throw new PolicyStop("interpreter-limit", `the interpreter allows a run ${CEILINGS[ceiling]} ${ceiling}`);
}
