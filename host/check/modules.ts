// The builds of each job's checker that run in this process.
import type { Job } from "../card/jobs.js";
import { CAP_CHECKER, CAP_REHEARSAL, CLASS_CHECKER, CLASS_CHECKER_FAST, CLASS_REHEARSAL } from "../generated/wasm.js";
import type { Embedded } from "./instance.js";

export const MODULES: Record<Job, Readonly<Record<"device" | "roomy" | "rehearsal", Embedded>>> = {
  class: { device: CLASS_CHECKER, roomy: CLASS_CHECKER_FAST, rehearsal: CLASS_REHEARSAL },
  cap: { device: CAP_CHECKER, roomy: CAP_CHECKER, rehearsal: CAP_REHEARSAL },
};
