export { type Budget, budgetsFor } from "./allowances.js";
export { Grants } from "./grants.js";
export { type Approver, ResourceManager } from "./manager.js";
export { type Account, type Allowance, type Approval, type Gauge, Meter } from "./meter.js";
export { PolicyStop } from "./stop.js";
