// The checkers that a device can be built with.
import { CAP_CODE_VERSION, CLASS_CODE_VERSION } from "../../assembly/format/regions.js";

/** Each job's name, which its modules in dist/wasm are named after, and its number in a code region's header. */
export const JOBS = { class: CLASS_CODE_VERSION & 0xffff, cap: CAP_CODE_VERSION & 0xffff } as const;

export type Job = keyof typeof JOBS;

export function jobNumbered(number: number): Job | undefined {
  return (Object.keys(JOBS) as Job[]).find((job) => JOBS[job] === number);
}

/** What a device can carry, and its job: one checker or, as `policy`, the class checker and the resource checker. */
export const FIRMWARES = { ...JOBS, policy: JOBS.class } as const;

export type Firmware = keyof typeof FIRMWARES;
