// A device's resource policy, as data. docs/policies.md says what each part means.
import { Op } from "../../assembly/format/opcodes.js";
import type { Polynomial } from "./expression.js";
import type { MethodPattern } from "./method-pattern.js";
import type { Place } from "./place.js";

export const POLICY_VERSION = 1;
export const BUILT_IN_RESOURCES = ["instructions", "heap", "stack"] as const;
export const SAFETY_PROPERTIES = ["no-null-dereference", "no-index-out-of-bounds", "no-division-by-zero"] as const;
export type SafetyProperty = (typeof SAFETY_PROPERTIES)[number];

export interface CostTable {
  /** Indexed by opcode. A `wide` instruction weighs what the opcode that it modifies does. */
  readonly weights: readonly number[];
  readonly objectHeader: number;
  readonly arrayHeader: number;
  readonly reference: number;
  /** An object's size is rounded up to a multiple of this. An array's is not rounded. */
  readonly align: number;
  readonly frame: number;
  readonly slot: number;
  /** Heap bytes for each exception that the VM or a platform method raises; 0 if they are preallocated. */
  readonly exception: number;
  readonly preallocatedExceptions: boolean;
}

/** What a call of a method that has no bytecode costs. Amounts are linear, with no negative coefficient. */
export interface MethodCost {
  readonly method: MethodPattern;
  readonly instructions: Polynomial;
  readonly heap: Polynomial;
  readonly throws: boolean;
}

export interface Consumer {
  readonly method: MethodPattern;
  /** Linear, with no negative coefficient. */
  readonly amount: Polynomial;
  /** The argument that says what the units are for, such as a telephone number. */
  readonly key?: number;
  /** Exceptions by which a device method says that it certainly had no effect. */
  readonly refundOn: readonly string[];
}

export interface Granter {
  readonly method: MethodPattern;
  /** Linear, with no negative coefficient. */
  readonly request: Polynomial;
  readonly key?: number;
}

export interface NamedResource {
  readonly name: string;
  readonly consume: readonly Consumer[];
  /** If there is any, the resource is booked: a unit must be granted before it is consumed. */
  readonly grant: readonly Granter[];
  /** The most that one run is granted. */
  readonly approve: number;
}

export interface Limit {
  readonly entry: MethodPattern;
  /** By resource. */
  readonly amounts: ReadonlyMap<string, Polynomial>;
  /** `either`: proved where possible, else metered. */
  readonly enforce: "proof" | "meter" | "either";
  readonly prove: readonly SafetyProperty[];
  readonly place: Place;
}

export interface LoadLimits {
  readonly codeBytes?: number;
  readonly fuel?: number;
  readonly linkBytes?: number;
}

export interface Policy {
  readonly cost: CostTable;
  /** The file's entries, those that its resources imply, and the built-in ones. */
  readonly methods: readonly MethodCost[];
  readonly resources: readonly NamedResource[];
  readonly limits: readonly Limit[];
  /** What the meter allows of a resource that no limit of the entry point names. */
  readonly defaults: ReadonlyMap<string, number>;
  readonly load: LoadLimits;
  readonly forbid: readonly MethodPattern[];
}

export const DEFAULT_COST: CostTable = {
  weights: new Array<number>(Op.Jsr_w + 1).fill(1),
  objectHeader: 8,
  arrayHeader: 12,
  reference: 4,
  align: 4,
  frame: 1,
  slot: 0,
  exception: 16,
  preallocatedExceptions: false,
};

export const DEFAULT_ALLOWANCES: ReadonlyMap<string, number> = new Map([
  ["instructions", 1_000_000_000],
  ["heap", 64 * 1024 * 1024],
  ["stack", 100_000],
]);

const FREE_CONSTRUCTORS = [
  "Throwable",
  "Exception",
  "RuntimeException",
  "IllegalArgumentException",
  "IllegalStateException",
];

function free(owner: string, descriptor: string): MethodCost {
  const method = { owner: `java/lang/${owner}`, name: "<init>", descriptor };
  return { method, instructions: [], heap: [], throws: false };
}

/** Without these, no code that makes an object or throws an exception would have a bound. */
export const BUILT_IN_METHODS: readonly MethodCost[] = [
  free("Object", "()V"),
  ...FREE_CONSTRUCTORS.flatMap((owner) => [free(owner, "()V"), free(owner, "(Ljava/lang/String;)V")]),
];

/** The same as an empty file. */
export const DEFAULT_POLICY: Policy = {
  cost: DEFAULT_COST,
  methods: BUILT_IN_METHODS,
  resources: [],
  limits: [],
  defaults: DEFAULT_ALLOWANCES,
  load: {},
  forbid: [],
};

export function resourceNames(policy: Pick<Policy, "resources">): string[] {
  return [...BUILT_IN_RESOURCES, ...policy.resources.map(({ name }) => name)];
}

/** Whether the code is refused unless something of this limit is proved. */
export function needsProof({ enforce, prove }: Limit): boolean {
  return enforce === "proof" || prove.length > 0;
}
