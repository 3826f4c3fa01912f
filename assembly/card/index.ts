// The card protocol, written once for every device. It shares a checker's memory and supplies that checker's imports.
export { serve } from "./commands";
export { nextSibling, readResident, requestPage, resetSwap, residentPlace, writeSwap } from "./session";
