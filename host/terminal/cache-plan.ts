// The terminal knows the future: it has rehearsed the session. So it, not the device, chooses what stays cached.
// The advice is one more hint. Wrong advice costs link bytes and cannot change a verdict.
import { NodePlanner } from "./node-plan.js";
import { type Fetches, planPages } from "./page-plan.js";

const NO_ADVICE = new Uint8Array();

export class CachePlan {
  private readonly fetches: Fetches;
  private readonly nodes: NodePlanner;
  private position = 0;

  /** `isPaged` and `depths` are by region. */
  constructor(trace: Int32Array, isPaged: readonly boolean[], depths: readonly number[]) {
    this.fetches = planPages(trace, isPaged);
    this.nodes = new NodePlanner(this.fetches.keys, depths);
  }

  /** The advice for the page with this key. There is none for a request that the rehearsal did not foresee. */
  next(key: number): Uint8Array {
    const { keys, evictions, nodeResets } = this.fetches;
    if (keys[this.position] !== key) return NO_ADVICE;
    const nodeCount = nodeResets.get(this.position);
    if (nodeCount !== undefined) this.nodes.reset(nodeCount);
    const advice = Uint8Array.of(evictions[this.position] ?? 0, ...this.nodes.advise(this.position));
    this.position++;
    return advice;
  }
}
