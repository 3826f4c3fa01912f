export { forbiddenCalls, loadFaults } from "./admission.js";
export { ClassView, type DeclaredMethod } from "./class-view.js";
export { arrayBytes, frameCharge, objectBytes, valueBytes } from "./costs.js";
export {
  evaluate,
  formatPolynomial,
  type Polynomial,
  parseExpression,
  type Term,
  type Variable,
} from "./expression.js";
export { entriesOf, linkPolicy } from "./link.js";
export { fitsSignature, formatMethod, type MethodPattern, parseMethodPattern } from "./method-pattern.js";
export { parsePolicy } from "./parse.js";
export { PolicyError } from "./place.js";
export {
  type Consumer,
  type CostTable,
  DEFAULT_POLICY,
  type Granter,
  type Limit,
  type LoadLimits,
  type MethodCost,
  type NamedResource,
  type Policy,
  resourceNames,
  type SafetyProperty,
} from "./policy.js";
