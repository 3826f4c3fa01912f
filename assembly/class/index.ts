// The class checker's exports. docs/embedding.md says how to call them.
export { scratchLimit } from "../core/pages";
export { begin, step } from "./steps";
