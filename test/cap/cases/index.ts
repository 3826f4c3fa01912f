import { CODE_CASES } from "./code.js";
import { COMPONENT_CASES } from "./components.js";

export const CAP_CASES = [...CODE_CASES, ...COMPONENT_CASES];
