// The exports of the class checker's build with IN_PLACE. The producer borrows `classify` from an instance of its own,
// which spares a short run the compiling of a second module.
export { enterStep, openSession } from "../core/session";
export { begin, step } from "./steps";
export { classify } from "./strings";
