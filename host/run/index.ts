export type { Json } from "./convert.js";
export { type Binding, DeviceException, type DeviceValue } from "./devices.js";
export type { Proof, ProofRequest, Prover } from "./proofs.js";
export type { ExceptionReport, MethodUse, Outcome as RunOutcome, RunReport } from "./report.js";
export { type RunOptions, run } from "./run.js";
export { formatRun } from "./text.js";
export { TypeFault } from "./values.js";
