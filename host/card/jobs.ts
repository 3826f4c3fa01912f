// The checkers that a device can be built with.
import { CAP_CODE_VERSION, CLASS_CODE_VERSION } from "../../assembly/format/regions.js";

/** Each job's name, which its modules in dist/wasm are named after, and its number in a code region's header. */
export const JOBS = { class: CLASS_CODE_VERSION & 0xffff, cap: CAP_CODE_VERSION & 0xffff } as const;

export type Job = keyof typeof JOBS;
