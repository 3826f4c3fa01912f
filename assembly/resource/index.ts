// The resource checker's exports. docs/proofs.md says how to call them.
export { begin, step } from "./steps";
