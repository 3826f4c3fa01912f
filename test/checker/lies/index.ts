import { programFor } from "../../../host/jobs/class.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import { Forgery, type Lie } from "../support/forgery.js";
import { inputOf, platform } from "../support/run.js";
import { FRAME_LIES } from "./frames.js";
import { POOL_LIES } from "./pool.js";
import { RECORD_LIES } from "./records.js";

export const LIES: readonly Lie[] = [...RECORD_LIES, ...POOL_LIES, ...FRAME_LIES];

export function forge({ source, library, tell }: Pick<Lie, "source" | "library" | "tell">): Regions {
  const forgery = new Forgery(programFor(inputOf(source, library), { platform }));
  tell(forgery);
  return forgery.regions;
}
