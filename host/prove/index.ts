export { type BoundsReport, type Finding, formatBounds, type MethodBounds } from "./bounds.js";
export { type ProvedRunOptions, runWithProofs } from "./for-run.js";
export {
  type BoundsOptions,
  bounds,
  certifyWithPolicy,
  checkWithPolicy,
  type PolicyOptions,
  policyDigest,
  verifyWithPolicy,
} from "./operations.js";
export type { InferenceOptions } from "./session.js";
