// The CAP checker's exports. They are called as the class checker's are.
export { scratchLimit } from "../core/pages";
export { begin, step } from "./steps";
